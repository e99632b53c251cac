"""The key under which a compound is kept."""

import difflib
import unicodedata

from emissions.compounds import COMPOUNDS
from emissions.readers.errors import excerpt
from emissions.readers.language.labels import Use, label_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import fold
from emissions.readers.language.words import COMPOUND_KEYS
from emissions.readers.limits import MAX_NAME_LENGTH


def compound_key(name: str) -> str:
    """Every part of the name must agree, so that `HCHO blank` or `HCHO (×1000)` is not taken for HCHO."""
    label = label_of(name[:300])
    if label.compound in COMPOUNDS and label.use == Use.RESULT and not (label.is_doubtful or label.times):
        return label.compound
    return name_as_given(name)


def name_as_given(name: str) -> str:
    return excerpt(" ".join(unicodedata.normalize("NFC", name[:1000]).split()), MAX_NAME_LENGTH)


def resembled_compound(name: str) -> str | None:
    """The known compound that an unknown name may be a misspelling or a variant of."""
    parts = (token.value for token in label_of(name).of(Kind.COMPOUND))
    close = difflib.get_close_matches(fold(name), COMPOUND_KEYS, n=1, cutoff=0.85)
    return next(parts, COMPOUND_KEYS[close[0]] if close else None)
