"""Text cut into words, in the form in which it is compared."""

import re
from functools import lru_cache

from accounts.folding import fold

CHINESE = "\u3007\u3400-\u4dbf\u4e00-\u9fff\U00020000-\U0003ffff"
_RUN = re.compile(rf"[{CHINESE}]+|\d+|[^\W\d_{CHINESE}]+")
_SCRIPT = re.compile(rf"[{CHINESE}]+|[^{CHINESE}]+")
_IS_CHINESE = re.compile(f"[{CHINESE}]")
_GAP_IN_CHINESE = re.compile(rf"(?<=[{CHINESE}]) (?=[{CHINESE}])")
_TRADE_MARKS = str.maketrans("™℠", "  ")  # folding would spell them out
_SHORTEST_PLURAL = 4


def is_chinese(word: str) -> bool:
    return bool(_IS_CHINESE.match(word))


@lru_cache(maxsize=256)
def runs(text: str) -> tuple[str, ...]:
    """Each run of Chinese characters, of letters or of digits."""
    return tuple(_RUN.findall(fold(text.translate(_TRADE_MARKS))))


def joined(text: str) -> str:
    return "".join(runs(text))


def spaced(text: str) -> str:
    """With a space wherever a word starts or ends. Chinese has none inside."""
    return _GAP_IN_CHINESE.sub("", " ".join(runs(text)))


def by_script(text: str) -> list[str]:
    """3M接著劑 is two words."""
    return [part for part in _SCRIPT.findall(text) if runs(part)]


def pieces(word: str, length: int) -> list[str]:
    return [word[start : start + length] for start in range(len(word) - length + 1)]


def singulars(word: str) -> list[str]:
    """What an English word may be the plural of."""
    if len(word) < _SHORTEST_PLURAL or not word.isalpha() or not word.endswith("s") or word.endswith("ss"):
        return []
    endings = {"s": "", "ies": "y", "ves": "f"} | {f"{end}es": end for end in ("s", "x", "ch", "sh", "o")}
    return [word.removesuffix(plural) + single for plural, single in endings.items() if word.endswith(plural)]


def other_forms(word: str) -> list[str]:
    """Its singular, or a plural that does not simply start with it."""
    if len(word) >= _SHORTEST_PLURAL and word.isalpha() and word.endswith(("y", "f")):
        return [word[:-1] + ("ies" if word.endswith("y") else "ves")]
    return singulars(word)
