"""A scheme is versioned data: its limits, its grades and the numbers of its verdict rules."""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path

from django.apps import apps
from django.utils.translation import get_language

from emissions.compounds import ANALYTES
from emissions.digits import settled, significant
from emissions.measurements import TvocDefinition
from emissions.stored import STORED_IF_SET, from_stored


@dataclass(frozen=True)
class Limit:
    comparison: str  # "<" or "≤"
    value: float  # mg/m²·h

    def __post_init__(self) -> None:
        if self.comparison not in ("<", "≤") or not 0 < self.value < math.inf:
            raise ValueError("A limit is < or ≤ a rate above zero.")

    def __str__(self) -> str:
        return f"{self.comparison}\N{NO-BREAK SPACE}{significant(self.value, 12)}"

    def admits(self, rate: float) -> bool:
        return settled(rate) < self.value or (self.comparison == "≤" and settled(rate) == self.value)

    def less(self, pct: float) -> "Limit":
        """The acceptance limit L − U. U is taken at the limit, where a false pass is likeliest."""
        return Limit(self.comparison, settled(self.value * (100 - pct) / 100)) if pct else self


@dataclass(frozen=True)
class Grade:
    name: str  # empty in a scheme without grades
    limits: dict[str, Limit]


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The methods page explains each."""

    deciding_h: float
    extended_h: float
    window_h: float
    trend_span_h: float
    trend_samples: int
    early_pass_from_h: float
    early_pass_samples: int
    tvoc_shortfall_pct: float
    assumed_limit_mg_m3: float
    assumed_tvoc_limit_mg_m3: float
    temperature_c: float
    temperature_tolerance_c: float
    relative_humidity_pct: float
    relative_humidity_tolerance_pct: float
    air_change_per_h: float
    air_change_tolerance_pct: float
    unfit_times_limit: float

    def __post_init__(self) -> None:
        for name, (low, high) in RULE_RANGES.items():
            if not low <= getattr(self, name) <= high:
                raise ValueError(f"{name} must be from {low:g} to {high:g}.")
        if not self.window_h < self.early_pass_from_h <= self.deciding_h <= self.extended_h:
            raise ValueError("The window, the early pass, the deciding sample and the extension must be in that order.")
        if not all(isinstance(count, int) for count in (self.trend_samples, self.early_pass_samples)):
            raise ValueError("A number of samples is a whole number.")


RULE_RANGES = {
    "deciding_h": (1, 2000),
    "extended_h": (1, 2000),
    "window_h": (0, 48),
    "trend_span_h": (1, 2000),
    "trend_samples": (2, 100),
    "early_pass_from_h": (1, 2000),
    "early_pass_samples": (2, 100),
    "tvoc_shortfall_pct": (0, 99),
    "assumed_limit_mg_m3": (1e-6, 1),
    "assumed_tvoc_limit_mg_m3": (1e-6, 1),
    "temperature_c": (0, 100),
    "temperature_tolerance_c": (0, 50),
    "relative_humidity_pct": (0, 100),
    "relative_humidity_tolerance_pct": (0, 50),
    "air_change_per_h": (0.001, 100),
    "air_change_tolerance_pct": (0, 100),
    "unfit_times_limit": (1, 1e6),
}


@dataclass(frozen=True, kw_only=True)
class Scheme:
    key: str
    version: int
    name_en: str
    name_zh: str
    source: str
    note_en: str = ""  # the notes are for operators
    note_zh: str = ""
    tvoc_definition: TvocDefinition
    grades: tuple[Grade, ...]  # best first; the last is the pass mark
    rules: Rules
    # ILAC G8: a rate passes only if it is under the limit by the test's expanded uncertainty.
    guarded_acceptance: bool = field(default=False, metadata=STORED_IF_SET)

    def __post_init__(self) -> None:
        if not self.grades or any(set(grade.limits) != set(ANALYTES) for grade in self.grades):
            raise ValueError("Every grade needs a limit for HCHO and for TVOC.")
        if any(values != sorted(values) for values in map(self.limit_values, ANALYTES)):
            raise ValueError("Grades go from the strictest to the most lenient.")

    @property
    def name(self) -> str:
        return self.name_zh if _reads_chinese() else self.name_en

    @property
    def note(self) -> str:
        return self.note_zh if _reads_chinese() else self.note_en

    def has_limits_of(self, other: "Scheme") -> bool:
        """A limit on TVOC means nothing without what is summed."""
        return (self.grades, self.tvoc_definition) == (other.grades, other.tvoc_definition)

    def limit(self, analyte: str) -> Limit:
        return self.grades[-1].limits[analyte]

    def limit_values(self, analyte: str) -> list[float]:
        return [grade.limits[analyte].value for grade in self.grades]

    def rank(self, analyte: str, rate: float) -> int:
        """How many grades this rate misses: 0 is the best grade, and all of them is over the pass mark."""
        return sum(not grade.limits[analyte].admits(rate) for grade in self.grades)

    def guard_band_pct(self, stated_uncertainty_pct: float | None) -> float:
        """Zero under simple acceptance, and where there is no uncertainty that could make a band."""
        pct = stated_uncertainty_pct or 0.0
        return pct if self.guarded_acceptance and pct < 100 else 0.0

    def grade_of(self, rates: dict[str, float], guard_band_pct: float = 0) -> str | None:
        """The best grade that all these rates meet, so the worse analyte sets it."""
        met = (
            grade
            for grade in self.grades
            if all(grade.limits[analyte].less(guard_band_pct).admits(rate) for analyte, rate in rates.items())
        )
        return next((grade.name for grade in met), "") or None


def _reads_chinese() -> bool:
    return apps.ready and (get_language() or "").startswith("zh")


FROM_SECONDARY_SOURCES = ("tw-graded",)
BUILT_IN = {
    path.stem: from_stored(Scheme, json.loads(path.read_text(encoding="utf-8")))
    for path in sorted(Path(__file__).parent.glob("*.json"))
}
