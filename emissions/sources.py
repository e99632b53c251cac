"""What a finished test says that each compound will emit. A compound that it lacks is unknown, never zero."""

from dataclasses import dataclass

from emissions.analysis.judgement import judge_run
from emissions.analysis.rates import reported_rates
from emissions.analysis.result import AnalysisResult, SeriesResult
from emissions.compounds import TVOC
from emissions.findings import TVOC_IS_BTEX
from emissions.measurements import TvocDefinition
from emissions.models import Analysis
from fitting.curve import Curve

_CLEAR_RISE = 1.3
_CURVE_SHORTFALL = 1.5  # a curve further than this under the judged rate is not used


@dataclass(frozen=True, kw_only=True)
class Emission:
    """With no curve, the rate is taken to go on for ever."""

    rate: float  # the judged or last rate in mg/m²·h, or a later, higher one; a non-detect's limit
    is_detected: bool
    was_ever_detected: bool
    tested_until_h: float
    uncertainty: float
    curve: Curve | None = None
    is_rising: bool = False  # at the end of the test, so nothing bounds it from above
    is_partial: bool = False  # a sum that lacks some of its parts, so only a lower bound

    @property
    def steady_rate(self) -> float:
        return self.rate if self.is_detected else self.rate / 2

    @property
    def highest_steady_rate(self) -> float:
        return self.rate * (1 + self.uncertainty) if self.is_detected else self.rate

    def at(self, time_h: float) -> tuple[float, float, float]:
        """The lowest, likeliest and highest rate at this age."""
        if self.curve:
            low, high = self.curve.band([time_h])
            return float(low[0]), float(self.curve.rate(time_h)), float(high[0])
        # A rate measured once can only be expected to fall, by an amount that nothing tells.
        is_later = time_h > 1.1 * self.tested_until_h or not self.is_detected
        return 0 if is_later else self.rate * (1 - self.uncertainty), self.steady_rate, self.highest_steady_rate


def _is_rising(series: SeriesResult, result: AnalysisResult) -> bool:
    """Clearly, and at a level that matters."""
    analyte, end = result.analytes.get(series.compound), series.rate[-3:]
    if analyte is None or len(end) < 3 or not series.detected[-1]:
        return False
    return end[0] < end[1] < end[2] and end[2] > max(_CLEAR_RISE * end[0], analyte.limit.value / 4)


def emissions_of(analysis: Analysis) -> dict[str, Emission]:
    result, test, rules = analysis.result, analysis.test, analysis.scheme_version.scheme.rules
    if result is None:
        return {}
    last = {
        compound: (rate.time_h, rate.value, rate.qualifier != "<")
        for compound, (rate,) in reported_rates(test.measurements, test.conditions, rules).items()
    }
    for series in result.series:
        last[series.compound] = (series.time_h[-1], series.rate[-1], series.detected[-1])
    for name, analyte in result.analytes.items():
        if analyte.rate is not None:
            last[name] = (analyte.time_h or rules.deciding_h, analyte.rate, analyte.qualifier != "<")
            if judged := result.series_of(name):
                samples = zip(judged.time_h, judged.rate, judged.detected, strict=True)
                later = [sample for sample in samples if sample[0] > last[name][0] and sample[2]]
                last[name] = max([last[name], *later], key=lambda sample: sample[1])
    found = {}
    for compound, (time_h, rate, is_detected) in last.items():
        run = result.series_of(compound)
        curve = run.prediction.curve if run else None
        if curve and is_detected and _CURVE_SHORTFALL * curve.band([time_h])[1][0] < rate:
            curve = None
        found[compound] = Emission(
            rate=max(rate, 0),
            is_detected=is_detected,
            was_ever_detected=any(run.detected) if run else is_detected,
            tested_until_h=curve.last_h if curve else time_h,
            uncertainty=test.uncertainty_pct / 100,
            curve=curve,
            is_rising=run is not None and _is_rising(run, result),
            is_partial=compound in result.analytes and result.analytes[compound].qualifier == "≥",
        )
    return found


def tvoc_covered(analysis: Analysis) -> TvocDefinition:
    """No wider than the file and its numbers show, whatever the test declares."""
    test = analysis.test
    measured = {one.compound for one in test.measurements.series} | {one.compound for one in test.measurements.reported}
    if TVOC not in measured or any(finding.code == TVOC_IS_BTEX for finding in test.findings):
        return TvocDefinition.BTEX
    return judge_run(test.measurements, test.conditions, analysis.scheme_version.scheme).coverage.shown
