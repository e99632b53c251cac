"""What an analysis gives: stored whole, and shown as the command line's JSON."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from emissions.findings import Finding
from emissions.messages import Message
from emissions.schemes import Limit
from emissions.stored import to_stored
from fitting.prediction import Prediction
from fitting.published import Fit


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"


@dataclass(frozen=True, kw_only=True)
class AnalyteResult:
    verdict: Verdict
    reason: Message
    limit: Limit
    rate: float | None = None
    qualifier: str = ""  # "<" for a non-detect, "≥" for a sum that lacks some of its parts
    rate_text: str = ""
    time_h: float | None = None
    grade: str | None = None
    marginal: bool = False
    single_result: bool = False

    @property
    def times_limit(self) -> float | None:
        return self.rate / self.limit.value if self.rate and self.verdict == Verdict.FAIL else None

    def to_json(self) -> dict[str, Any]:
        return {
            **to_stored(self),
            "reason": str(self.reason),
            "limit": self.limit.value,
            "comparison": self.limit.comparison,
            "times_limit": self.times_limit,
        }


class Call(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    CONTINUE = "continue"


@dataclass(frozen=True)
class Forecast:
    time_h: float
    rate: float
    low: float  # with `high`, bounds 90 %
    high: float
    call: Call
    advice: Message
    reaches_limit_h: float | None = None


@dataclass(frozen=True, kw_only=True)
class SeriesResult:
    """One value for each time. A non-detect stands at its limit, but at half of it in `emission_factor`."""

    compound: str
    time_h: list[float]
    detected: list[bool]
    concentration: list[float] | None  # None where the laboratory gave emission factors
    rate: list[float]  # C·N/L, or the emission factor as given: what the verdict uses
    emission_factor: list[float]  # by the time-series formula: what the published method fits
    fits: dict[str, Fit]
    prediction: Prediction
    summed: bool = False  # TVOC added up here from its parts
    steady_from_h: float | None = None
    reaches_limit_h: float | None = None  # by the prediction curve
    forecast: Forecast | None = None

    def to_json(self) -> dict[str, Any]:
        shown = {key: value for key, value in to_stored(self).items() if key not in ("compound", "forecast")}
        curve = self.prediction.curve
        shown["prediction"] = {
            "model": self.prediction.model,
            "parameters": curve.parameters if curve else {},
            "intervals": to_stored(curve.intervals()) if curve else {},
            "candidates": {
                one.model: {"failed_checks": to_stored(one.failed), "bic": one.bic, "tail_ratio": one.tail_ratio}
                for one in self.prediction.candidates
            },
        }
        if self.forecast:
            shown["forecast"] = to_stored(self.forecast) | {"advice": str(self.forecast.advice)}
        return shown


@dataclass(frozen=True, kw_only=True)
class AnalysisResult:
    scheme: str
    scheme_version: int
    engine_version: str
    verdict: Verdict
    grade: str | None
    reason: Message
    analytes: dict[str, AnalyteResult]
    series: tuple[SeriesResult, ...]
    findings: tuple[Finding, ...]

    def series_of(self, compound: str) -> SeriesResult | None:
        return next((series for series in self.series if series.compound == compound), None)

    def to_json(self) -> dict[str, Any]:
        return {
            "scheme": self.scheme,
            "scheme_version": self.scheme_version,
            "engine_version": self.engine_version,
            "verdict": self.verdict.value,
            "grade": self.grade,
            "reason": str(self.reason),
            "analytes": {name: analyte.to_json() for name, analyte in self.analytes.items()},
            "series": {series.compound: series.to_json() for series in self.series},
            "findings": [finding.to_json() for finding in self.findings],
        }
