"""A typical material of a kind, for someone who does not know the product."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from django.core.cache import cache

from emissions.analysis.outlooks import decline_of
from emissions.compounds import ANALYTES
from emissions.measurements import MaterialClass
from emissions.messages import Message, say
from emissions.models import Category, ListedRate
from fitting.course import Band, Course
from fitting.outlook import look_ahead
from rooms.evidence import Tested

FEWEST_TESTS = 3
_TESTED_H = 48
_KEPT_S = 600


@dataclass(frozen=True)
class Kind:
    name: Message
    category: str
    material_class: MaterialClass


KINDS = {
    "typical-flooring": Kind(say("Typical flooring"), Category.FLOORING, MaterialClass.DRY),
    "typical-paint": Kind(say("Typical paint"), Category.PAINT, MaterialClass.WET),
    "typical-board": Kind(say("Typical board"), Category.WALL, MaterialClass.DRY),
    "typical-ceiling": Kind(say("Typical ceiling panel"), Category.CEILING, MaterialClass.DRY),
    "typical-cabinet": Kind(say("Typical cabinet"), Category.FURNITURE, MaterialClass.DRY),
    "typical-adhesive": Kind(say("Typical adhesive"), Category.ADHESIVE, MaterialClass.WET),
}


class Spread(NamedTuple):
    """Of the listed rates. A non-detect is zero for the lowest, half its limit for the median, and else its limit."""

    tests: int
    lowest: float
    median: float
    highest: float


def _spreads() -> dict[tuple[str, str], Spread]:
    codes = {(kind.category, kind.material_class.value): code for code, kind in KINDS.items()}
    rows = ListedRate.objects.filter(compound__in=ANALYTES).values_list(
        "listing__material__category", "listing__material__material_class", "compound", "rate", "is_detected"
    )
    groups = defaultdict(list)
    for category, material_class, compound, rate, is_detected in rows.iterator(5000):
        if code := codes.get((category, material_class)):
            groups[code, compound].append((rate, rate, rate) if is_detected else (0, rate / 2, rate))
    return {
        key: Spread(len(rates), min(lows), median(middles), max(highs))
        for key, rates in groups.items()
        for lows, middles, highs in [zip(*rates, strict=True)]
    }


def typical_spreads() -> dict[str, dict[str, Spread]]:
    """For the kinds that have enough tests of both formaldehyde and TVOC. It reads every test, so it is cached."""
    found = cache.get_or_set("rooms:typical", _spreads, _KEPT_S) or {}
    return {
        code: {name: found[code, name] for name in ANALYTES}
        for code in KINDS
        if all((code, name) in found and found[code, name].tests >= FEWEST_TESTS for name in ANALYTES)
    }


def typical_emission(kind: Kind, compound: str, spread: Spread) -> Tested:
    """The outlook of a single result, with its bottom, middle and top started from the lowest, median and highest."""
    unit = look_ahead([_TESTED_H], [1], [True], decline_of(compound, kind.material_class))
    band = Band(*(rate * bound for rate, bound in zip(spread[1:], unit.band, strict=True)))
    return Tested(course=Course(unit.age_h, band), rate=spread.median, until_h=_TESTED_H)
