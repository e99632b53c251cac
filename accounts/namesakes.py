"""When two organisations' names are the same to a reader, or nearly."""

import re
import string
from difflib import SequenceMatcher
from functools import cache, lru_cache

from accounts.folding import fold, unmarked

_LEGAL_WORDS = (
    "co company corp corporation inc incorporated ltd limited llc llp plc pte pty pvt sdn bhd kk jsc "
    "gmbh ag kg sa sas sarl spa srl sro bv nv ab oy"
)
_LEGAL_FORMS = "股份有限公司 有限責任公司 有限公司 股份公司 股公司 無限公司 公司 株式會社 有限會社"
_LEADING_FORMS = "財團法人 社團法人 株式會社 有限會社"
_ALIKE_IN_ASCII = str.maketrans("i10", "llo")  # a capital I is a small l, and case is folded
_NEAR_RATIO = 0.85


@cache
def _lookalikes() -> dict[int, str]:
    """From Unicode's confusables: letters that pass for Latin ones, and kana that pass for Chinese characters."""
    from confusable_homoglyphs.confusables import confusables_data

    table = {}
    for character, others in confusables_data.items():
        if len(character) == 1 and character.isalnum() and not character.isascii():
            is_kana = "ぁ" <= character <= "ヿ"
            for other in (unmarked(one["c"]) for one in others):
                if len(other) == 1 and ("一" <= other <= "鿿" if is_kana else other in string.ascii_letters):
                    table[character] = other
    other_case = {one.swapcase(): latin for one, latin in table.items() if len(one.swapcase()) == 1}
    return {ord(one): latin for one, latin in (other_case | table).items() if not one.isascii()}


def _words(name: str) -> list[str]:
    plain = name if name.isascii() else unmarked(name).translate(_lookalikes())
    return re.findall(r"[a-z0-9]+|[^\W_a-z0-9]+", fold(plain).replace("&", " and ").translate(_ALIKE_IN_ASCII))


@cache
def _legal(forms: str) -> tuple[str, ...]:
    return tuple(_words(forms))


def _without_legal_words(words: list[str]) -> list[str]:
    """Up to four words may spell one form, as in "S.A.R.L."."""
    for count in (4, 3, 2, 1):
        ending = words[-count:]
        is_one_word = count == 1 or all(len(word) == 1 for word in ending)
        if len(words) > count and is_one_word and "".join(ending) in (*_legal(_LEGAL_WORDS), "and"):
            return _without_legal_words(words[:-count])
    return words[1:] if len(words) > 1 and words[0] == "the" else words


@lru_cache(maxsize=50_000)
def folded(name: str) -> str:
    """A key for comparing names: folded, and without lookalikes, spaces, punctuation or the legal form.

    It is empty only if the name has no letter or digit.
    """
    key = "".join(_without_legal_words(_words(name)))
    if key.isascii():
        return key
    key = next((key.removesuffix(form) for form in _legal(_LEGAL_FORMS) if key.endswith(form)), key) or key
    return next((key.removeprefix(form) for form in _legal(_LEADING_FORMS) if key.startswith(form)), key) or key


def are_near(one: str, other: str) -> bool:
    """Whether two folded names could be taken for each other: one holds the other, or they differ by a slip."""
    short, long = sorted((one, other), key=len)
    if len(short) < (5 if short.isascii() else 2):
        return False
    if long.startswith(short) or (len(short) >= (8 if short.isascii() else 4) and short in long):
        return True
    if len(short) == len(long) >= 4 and sum(a != b for a, b in zip(short, long, strict=True)) == 1:
        return True
    if len(set(short) ^ set(long)) > 4:  # spares nearly every pair the slow comparison
        return False
    return SequenceMatcher(None, short, long, autojunk=False).ratio() >= _NEAR_RATIO
