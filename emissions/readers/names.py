"""Which compound a name means."""

import difflib
import re
import unicodedata
from functools import lru_cache

from emissions.compounds import COMPOUNDS, TVOC
from emissions.readers.vocabulary import COMPOUND_NAMES, VALUE, fold

_KEYS = {name: key for key, names in COMPOUND_NAMES.items() for name in names}
_BY_CAS = {compound.cas: compound.key for compound in COMPOUNDS.values()}
_CAS = re.compile(r"(?:cas\W*(?:no\W*)?)?\b(\d{2,7}-\d\d-\d)\b")
_REPLICATE = re.compile(r"(?:[\s_.#(-]+(?:(?:rep|replicate|dup|duplicate|run)\W*\d?|\d|[ab])\)?)$")
_TVOC_BASIS = re.compile(r"as toluene|toluene eq\w*|トルエン換算値?|以甲苯[計计]|btex|c6\W*c16")
_QUANTITY_WORDS = sorted((word for word in VALUE if word != "c"), key=len, reverse=True)


@lru_cache(maxsize=1024)
def known_compound(name: str) -> str | None:
    """Every part of the name must agree, so that `HCHO blank` or `HCHO (×1000)` is not taken for HCHO."""
    text = unicodedata.normalize("NFKC", name).casefold()
    keys = {_BY_CAS.get(number) for number in _CAS.findall(text)}
    text = _CAS.sub("", text).strip()
    if _look_up(bare := _TVOC_BASIS.sub("", text)) == TVOC:
        text = bare
    # A numbered xylene may be an isomer, to be added up, and not a replicate.
    replicated = _look_up(_REPLICATE.sub("", text))
    if whole := _look_up(text) or (replicated if replicated != "xylenes" else None):
        keys.add(whole)
    else:
        parts = [part for part in re.split(r"[()\[\]/\s]+", text) if fold(part) and fold(part) not in VALUE]
        keys.update(map(_look_up, parts))
    return keys.pop() if len(keys) == 1 else None


def _look_up(text: str) -> str | None:
    word = fold(text)
    spellings = (word, *(word.removesuffix(extra) for extra in _QUANTITY_WORDS))
    return next((_KEYS[spelling] for spelling in spellings if spelling in _KEYS), None)


def resembled_compound(name: str) -> str | None:
    """The known compound that an unknown name may be a misspelling or a variant of."""
    parts = (key for part in re.split(r"[()\[\]\s_]+", name) if (key := _look_up(part)))
    close = difflib.get_close_matches(fold(name), _KEYS, n=1, cutoff=0.85)
    return next(parts, _KEYS[close[0]] if close else None)
