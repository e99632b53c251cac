"""What a peak's name says."""

import re
from functools import lru_cache

from emissions.compounds import COMPOUNDS, HCHO, TVOC
from emissions.phthalates import phthalate_named
from emissions.readers.language.labels import BTEX, label_of
from emissions.readers.language.vocabulary import fold
from emissions.readers.language.words import COMPOUND_KEYS
from emissions.readers.names import compound_key, name_as_given

# The free aldehyde's share of the mass of its 2,4-dinitrophenylhydrazone.
DNPH_FACTORS = {HCHO: 0.1429, "acetaldehyde": 0.1965}

_DNPH = re.compile(
    r"[-_,\s(]*(?:\(?2[,.]4[-\s]*)?(?:dnph|di?nitrophenyl\)?\s?hydrazon?e?|二硝基苯腙)"
    r"(?:[-_\s]*(?:derivative|deriv\.?|衍生物))?[-_\s)]*",
    re.IGNORECASE,
)
_ADDED = re.compile(
    r"(?<![a-z])(?:istd|i\.?s\.?|surr(?:ogate)?|internal standard)(?![a-z])|[內内][標标]"
    r"|(?:[-_\s(]|(?<=ene)|(?<=苯))d-?\d{1,2}\)?$|^d\d{1,2}[-\s]|13c\d?(?!\d)",
    re.IGNORECASE,
)
_SILOXANE = re.compile(r"silox|^d\d$", re.IGNORECASE)  # D4 and D5 name rings, and not deuterium
_INVERTED = re.compile(r"([^\W\d]{4,}), (.+)-")
_ALDEHYDES = {"fa": HCHO, "form": HCHO}


def names_a_derivative(peak: str) -> bool:
    return _DNPH.search(peak) is not None


def is_added(peak: str) -> bool:
    """An internal standard, a surrogate or the reagent: put there by the laboratory, and not by the specimen."""
    is_reagent = names_a_derivative(peak) and fold(_DNPH.sub("", peak)) in ("", "reagent", "unreacted", "excess")
    return is_reagent or (_ADDED.search(peak) is not None and not _SILOXANE.search(peak))


@lru_cache(maxsize=4096)
def compound_of(peak: str) -> str:
    """A library writes m-xylene as `Benzene, 1,3-dimethyl-`, which must not be taken for benzene."""
    name = name_as_given(peak)
    if names_a_derivative(name):
        parent = _DNPH.sub(" ", name).strip()
        key = _ALDEHYDES.get(fold(parent)) or compound_key(parent)
        return key if key in DNPH_FACTORS else name
    if inverted := _INVERTED.fullmatch(name):
        upright = f"{inverted[2]}{inverted[1].lower()}"
        return COMPOUND_KEYS.get(fold(upright), upright)
    if other := phthalate_named(name):
        return other.key
    key = TVOC if label_of(name).compound == BTEX else COMPOUND_KEYS.get(fold(name)) or compound_key(name)
    return key if key in COMPOUNDS else name
