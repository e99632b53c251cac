"""Medians of groups of public tests. Research and labelled products are never pooled, nor two definitions of TVOC."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from django.db.models import QuerySet

from emissions.compounds import TVOC
from emissions.measurements import MaterialClass, TvocDefinition
from emissions.models import Category, ListedRate
from emissions.summary.fading import DAY_H, TWO_DAYS_H

FEWEST_TESTS = 3  # a smaller group is shown, but no sentence rests on it

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Median:
    """It lies from `low` to `high`, which differ only where it falls among non-detects or partial sums."""

    tests: int
    not_detected: int
    low: float
    high: float | None  # none: nothing bounds it

    @property
    def is_exact(self) -> bool:
        return self.low == self.high


def median_of(values: Sequence[Bounds]) -> Median:
    """A median rises with each value, so those of the lower and the upper bounds hold it."""
    lows, highs = zip(*values, strict=True)
    high = median(highs)
    not_detected = sum(low == 0 < top for low, top in values)
    return Median(len(values), not_detected, median(lows), high if math.isfinite(high) else None)


@dataclass(frozen=True)
class Level:
    """Final rates, in mg/m²·h."""

    is_reference: bool
    category: str
    median: Median
    highest_detected: float | None


@dataclass(frozen=True)
class Fading:
    """The share of the rate at 6 h that was left."""

    is_reference: bool
    material_class: str
    age_h: int
    median: Median


@dataclass(frozen=True)
class Summary:
    compound: str
    tvoc_definition: str
    levels: list[Level]
    fading: list[Fading]


def _bounds(rate: float, is_detected: bool, is_lower_bound: bool | None) -> Bounds:
    has_no_ceiling = is_lower_bound or (not is_detected and rate <= 0)
    return rate if is_detected else 0, math.inf if has_no_ceiling else rate


def _summary(rates: QuerySet[ListedRate], compound: str, definition: str) -> Summary:
    levels: dict[tuple[bool, str], list[Bounds]] = defaultdict(list)
    shares: dict[tuple[bool, str, int], list[Bounds]] = defaultdict(list)
    rows = rates.filter(compound=compound, tvoc_definition=definition).values_list(
        *("listing__is_reference", "listing__material__category", "listing__material__material_class"),
        *("rate", "is_detected", "is_lower_bound"),
        *("left_at_24_h", "left_at_24_h_is_upper_bound", "left_at_48_h", "left_at_48_h_is_upper_bound"),
    )
    for is_reference, category, material_class, rate, is_detected, is_lower_bound, *left in rows.iterator(5000):
        levels[is_reference, category].append(_bounds(rate, is_detected, is_lower_bound))
        for age_h, share, is_upper_bound in ((DAY_H, *left[:2]), (TWO_DAYS_H, *left[2:])):
            if share is not None:
                shares[is_reference, material_class, age_h].append((0 if is_upper_bound else share, share))
    return Summary(
        compound,
        definition,
        [
            Level(is_reference, category, median_of(values), max(low for low, _high in values) or None)
            for category in Category.values
            for is_reference in (True, False)
            if (values := levels.get((is_reference, category)))
        ],
        [
            Fading(is_reference, material_class.value, age_h, median_of(values))
            for material_class in MaterialClass
            for is_reference in (True, False)
            for age_h in (DAY_H, TWO_DAYS_H)
            if (values := shares.get((is_reference, material_class, age_h)))
        ],
    )


def summarise(rates: QuerySet[ListedRate], compounds: Sequence[str]) -> list[Summary]:
    """One for each compound that was measured, and for each definition of TVOC."""
    summaries = (
        _summary(rates, compound, definition)
        for compound in compounds
        for definition in ([one.value for one in TvocDefinition] if compound == TVOC else [""])
    )
    return [summary for summary in summaries if summary.levels]
