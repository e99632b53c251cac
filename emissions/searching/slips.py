"""What someone may have meant who made one slip. Nothing with a digit in it is ever mended."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from accounts.folding import fold, unmarked
from emissions.searching.entries import SHORTEST_MENDED, keys_within, slip_keys
from emissions.searching.queries import Way
from emissions.searching.trade_names import kind_called, spans, trade_names
from emissions.searching.words import CHINESE, is_chinese, runs, singulars

_WORD = re.compile(rf"[{CHINESE}]+|[^\s{CHINESE}]+")
_SHORTEST_CHINESE, _LONGEST_CHINESE = 3, 12


def is_one_slip(typed: str, meant: str) -> bool:
    """A letter missed, added, changed, or swapped with the next."""
    if typed == meant or abs(len(typed) - len(meant)) > 1:
        return False
    same = next((at for at, pair in enumerate(zip(typed, meant, strict=False)) if pair[0] != pair[1]), None)
    if same is None:
        return True
    one, other = typed[same:], meant[same:]
    return other in (one[1:], one[1::-1] + one[2:]) or other[1:] in (one, one[1:])


def mendable_words(text: str) -> Iterator[re.Match[str]]:
    for found in _WORD.finditer(text):
        word = fold(found[0])
        shortest = _SHORTEST_CHINESE if is_chinese(word) else SHORTEST_MENDED
        if word.isalpha() and len(word) >= shortest and len(word) == len(found[0]) and not kind_called(word):
            yield found


def _doubtful_places(word: str) -> list[int]:
    """A character of a trade name was meant: 地磚 is no slip for 地板."""
    sure = {place for start, end, _kind in spans(word) if end - start > 1 for place in range(start, end)}
    return [place for place in range(len(word)) if place not in sure]


def ways_to_neighbours(typed: str) -> list[Way]:
    """An entry with a word one slip away meets one of these."""
    word = fold(typed)
    if not is_chinese(word):
        return [Way((key,)) for key in sorted(slip_keys(word))]
    places = _doubtful_places(word) if len(word) <= _LONGEST_CHINESE else []
    sides = [tuple(filter(None, (word[:place], word[place + 1 :]))) for place in places]
    return [Way(tuple(key for side in both for key in keys_within(side)), both) for both in sides]


def _with_one_character_of(typed: str, names: Iterable[str]) -> Iterator[str]:
    """Wherever all but one character of a name are in the word."""
    word = fold(typed)
    places = _doubtful_places(word)
    for name in names:
        folded = fold(name)
        for start in range(len(word) - len(name) + 1):
            wrong = [at for at, character in enumerate(folded) if character != word[start + at]]
            if len(wrong) == 1 and (place := start + wrong[0]) in places:
                yield typed[:place] + name[wrong[0]] + typed[place + 1 :]


def meant_trade_names(typed: str) -> list[str]:
    """The longest first, since more of it was typed rightly."""
    names = sorted(trade_names().written.values(), key=len, reverse=True)
    if is_chinese(word := fold(typed)):
        long_enough = [name for name in names if len(name) >= _SHORTEST_CHINESE and all(map(is_chinese, name))]
        return list(dict.fromkeys(_with_one_character_of(typed, long_enough)))
    words = dict.fromkeys(one for name in names if name.isascii() for one in name.lower().split())
    if word in words:
        return []
    forms = (word, *singulars(word))
    return [one for one in words if len(one) >= SHORTEST_MENDED and any(is_one_slip(form, one) for form in forms)]


def meant_among(typed: str, names: Iterable[str]) -> list[str]:
    """The commonest first."""
    if is_chinese(word := fold(typed)):
        stretches = (run for name in names for run in _WORD.findall(unmarked(name)) if is_chinese(run))
        alike = (run[at : at + len(word)] for run in stretches for at in range(len(run) - len(word) + 1))
        found = Counter(_with_one_character_of(typed, alike))
    else:
        found = Counter(one for name in names for one in runs(name) if one.isalpha() and is_one_slip(word, one))
    return [one for one, _count in found.most_common()]
