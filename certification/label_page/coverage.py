"""Whether a label covers the model that someone has in their hand."""

import unicodedata
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum

from certification.families.lists import LONGEST_NAME, spelling_in
from certification.models import Certificate

_MOST_SIMILAR = 5


class Outcome(StrEnum):
    COVERED = "covered"
    LISTED_BUT_NOT_VALID = "listed_but_not_valid"
    NOT_LISTED = "not_listed"
    NO_LIST = "no_list"


@dataclass(frozen=True)
class Coverage:
    outcome: Outcome
    model: str  # in the list's spelling, if it is on the list
    similar: list[str] = field(default_factory=list)  # other models, in case of a slip


def check_model(label: Certificate, typed: str) -> Coverage:
    """Only the whole name counts, since one character can tell two products apart."""
    names = label.product.model_list
    if not names:
        return Coverage(Outcome.NO_LIST, typed)
    if not (listed := spelling_in(names, typed)):
        return Coverage(Outcome.NOT_LISTED, typed, _similar(names, typed))
    return Coverage(Outcome.COVERED if label.status == label.Status.VALID else Outcome.LISTED_BUT_NOT_VALID, listed)


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def _similar(names: list[str], typed: str) -> list[str]:
    wanted = _bare(typed[:LONGEST_NAME])
    bare = {name: _bare(name) for name in names}
    found = [name for name, one in bare.items() if wanted and one and (wanted in one or one in wanted)]
    found.sort(key=lambda name: abs(len(bare[name]) - len(wanted)))
    if not found:
        close = get_close_matches(wanted, bare.values(), _MOST_SIMILAR, cutoff=0.7)
        found = sorted((name for name in names if bare[name] in close), key=lambda name: close.index(bare[name]))
    return found[:_MOST_SIMILAR]
