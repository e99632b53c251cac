"""What a file states that someone would otherwise have to type."""

from datetime import date
from typing import Any, NamedTuple

from emissions.measurements import CONDITION_RANGES, Stated

REPORT_NUMBER_LENGTH = 60


class Found(NamedTuple):
    value: float | str
    place: str | None = None


def found_in(stated: Stated) -> dict[str, Found]:
    """By the names of a test's settings. Of several values the most typical is taken."""
    found: dict[str, Found] = {}
    for one in stated.conditions:
        if one.name in CONDITION_RANGES and CONDITION_RANGES[one.name][0] <= one.value <= CONDITION_RANGES[one.name][1]:
            found.setdefault(one.name, Found(float(f"{one.value:.6g}"), one.place))
    if stated.tvoc_definition:
        found["tvoc_definition"] = Found(stated.tvoc_definition.value)
    if 0 < len(stated.report_number) <= REPORT_NUMBER_LENGTH:
        found["report_number"] = Found(stated.report_number)
    if started := start_date(stated):
        found["started_on"] = Found(started.isoformat())
    return found


def start_date(stated: Stated) -> date | None:
    return date.fromisoformat(stated.started[:10]) if stated.started else None


def prefill_json(stated: Stated) -> dict[str, Any]:
    return {name: found._asdict() for name, found in found_in(stated).items()}
