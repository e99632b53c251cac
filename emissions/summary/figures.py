"""Medians of groups of public tests. Research and labelled products are never pooled, nor two definitions of TVOC."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Case, Count, F, FloatField, Max, Q, QuerySet, Value, When

from emissions.compounds import TVOC
from emissions.measurements import MaterialClass, TvocDefinition
from emissions.models import Category, ListedRate
from emissions.summary.fading import DAY_H, TWO_DAYS_H
from emissions.summary.median_sql import MedianOf

FEWEST_TESTS = 3  # a smaller group is shown, but no sentence rests on it
_NO_CEILING = 1e300  # not infinity, which PostgreSQL cannot interpolate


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


def _bounded(name: str, field: str, is_upper_bound: Q, has_no_ceiling: Q | None = None) -> dict[str, Any]:
    """A median rises with each value, so those of the lower and of the upper bounds hold it."""
    low = Case(When(is_upper_bound, then=Value(0.0)), default=F(field), output_field=FloatField())
    high = Case(When(has_no_ceiling, then=Value(_NO_CEILING)), default=F(field)) if has_no_ceiling else F(field)
    return {
        f"{name}_tests": Count(field),
        f"{name}_not_detected": Count(field, filter=is_upper_bound),
        f"{name}_low": MedianOf(low),
        f"{name}_high": MedianOf(high),
    }


def _median(row: dict[str, Any], name: str) -> Median:
    tests, not_detected, low, high = (row[f"{name}_{part}"] for part in ("tests", "not_detected", "low", "high"))
    return Median(tests, not_detected, low, high if high < _NO_CEILING / 4 else None)


def _grouped(rates: QuerySet[ListedRate], by: str, **figures: Any) -> dict[tuple[str, str, str, bool], Any]:
    names = ("compound", "tvoc_definition", f"listing__material__{by}", "listing__is_reference")
    rows: Any = rates.values(*names).annotate(**figures)
    return {(row[names[0]], row[names[1]], row[names[2]], row[names[3]]): row for row in rows}


def summarise(rates: QuerySet[ListedRate], compounds: Sequence[str]) -> list[Summary]:
    """One for each compound that was measured, and for each definition of TVOC."""
    rates = rates.filter(compound__in=compounds)
    has_no_ceiling = Q(is_lower_bound=True) | Q(is_detected=False, rate__lte=0)
    levels = _grouped(
        rates,
        "category",
        highest=Max("rate", filter=Q(is_detected=True)),
        **_bounded("rate", "rate", Q(is_detected=False), has_no_ceiling),
    )
    shares = _grouped(
        rates,
        "material_class",
        **_bounded("day", "left_at_24_h", Q(left_at_24_h_is_upper_bound=True)),
        **_bounded("two_days", "left_at_48_h", Q(left_at_48_h_is_upper_bound=True)),
    )
    summaries = (
        Summary(
            compound,
            definition,
            [
                Level(is_reference, category, _median(row, "rate"), row["highest"])
                for category in Category.values
                for is_reference in (True, False)
                if (row := levels.get((compound, definition, category, is_reference)))
            ],
            [
                Fading(is_reference, kind.value, age_h, _median(row, name))
                for kind in MaterialClass
                for is_reference in (True, False)
                for name, age_h in (("day", DAY_H), ("two_days", TWO_DAYS_H))
                if (row := shares.get((compound, definition, kind, is_reference))) and row[f"{name}_tests"]
            ],
        )
        for compound in compounds
        for definition in ([one.value for one in TvocDefinition] if compound == TVOC else [""])
    )
    return [summary for summary in summaries if summary.levels]
