"""Labels to offer someone who asked to verify what is no label's number. None of them vouches for what was typed."""

import re
from dataclasses import dataclass
from string import ascii_uppercase, digits

from certification.matching import answering, best_first, read_for_labels
from certification.models import Certificate
from certification.numbers import plain_number
from emissions.searching.queries import is_code

_MOST = 5
_LONGEST_NUMBER = 30
_SERIAL = re.compile(r"\d{5}")


@dataclass(frozen=True)
class Suggestions:
    labels: list[Certificate]
    has_more: bool
    corrected: str
    is_for_a_name: bool


def _one_slip_from(number: str) -> set[str]:
    cuts = [(number[:at], number[at:]) for at in range(len(number) + 1)]
    added = ["", *digits, *ascii_uppercase, "-"]
    changed = {start + new + rest for start, end in cuts for new in added for rest in (end, end[1:])}
    return changed | {start + end[1::-1] + end[2:] for start, end in cuts}


def suggestions_for(typed: str) -> Suggestions:
    reading, labels = read_for_labels(typed), Certificate.objects.with_status().select_related("product", "holder")
    found = list(answering(labels, reading.query).order_by(*best_first(reading.query), "-pk")[: _MOST + 1])
    if is_code(reading.query.text) and len(number := plain_number(typed)) <= _LONGEST_NUMBER:
        # Numbers are given in order. Where many are as near, a few of them would only mislead.
        near = list(labels.filter(number__in=_one_slip_from(number)).order_by("number"))
        found = list(dict.fromkeys([*found, *near])) if len({*found, *near}) <= _MOST else found
    is_name = not is_code(reading.query.text) and not _SERIAL.search(typed)
    return Suggestions(found[:_MOST], len(found) > _MOST, reading.corrected, is_name)
