"""What a finished test says that each compound will emit. A compound that it lacks is unknown, never zero."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from emissions.analysis.judgement import judge_run
from emissions.analysis.rates import reported_rates
from emissions.analysis.result import AnalysisResult, SeriesResult
from emissions.compounds import TVOC
from emissions.findings import TVOC_IS_BTEX
from emissions.measurements import TvocDefinition
from emissions.models import Analysis
from fitting.course import AGES_H, Band, Course
from fitting.curve import Curve

_CLEAR_RISE = 1.3
_CURVE_SHORTFALL = 1.5  # a curve further than this under the judged rate is not used


@dataclass(frozen=True, kw_only=True)
class Emission:
    rate: float  # the judged or last rate in mg/m²·h, or a later, higher one; a non-detect's limit
    is_detected: bool
    was_ever_detected: bool
    uncertainty: float
    outlook: Course  # from the end of the test
    run: SeriesResult | None = None
    curve: Curve | None = None  # describes the run, and nothing after it
    is_rising: bool = False  # at the end of the test, so nothing bounds it from above
    is_partial: bool = False  # a sum that lacks some of its parts, so only a lower bound

    @property
    def tested_until_h(self) -> float:
        return self.outlook.from_h

    @property
    def known_from_h(self) -> float:
        """Its first measurement. A fresh material may emit hundreds of times as much before that."""
        return next((age for age in (self.run.time_h if self.run else ()) if age > 0), self.tested_until_h)

    @cached_property
    def course(self) -> Course:
        """The run and then the outlook, from the first measurement on."""
        during = self._during_the_run()
        if during is None:
            return self.outlook
        joined = (np.append(before, after) for before, after in zip(during.band, self.outlook.band, strict=True))
        return Course(np.append(during.age_h, self.outlook.age_h), Band(*joined))

    def _during_the_run(self) -> Course | None:
        first_h, last_h = self.known_from_h, self.tested_until_h * (1 - 1e-3)
        if self.run is None or first_h >= last_h:
            return None
        ages = np.concatenate([[first_h], AGES_H[(first_h < AGES_H) & (last_h > AGES_H)], [last_h]])
        if self.curve:
            low, high = self.curve.band(ages)
            rate = self.curve.rate(ages)
            return Course(ages, Band(low, rate, np.maximum(high, rate * (1 + self.uncertainty))))
        # The chamber lags its source, so the higher of the two formulas is taken. A peak counts for its neighbours.
        found = np.array(self.run.detected)
        rates = np.maximum(np.maximum(self.run.rate, self.run.emission_factor), 0)
        rate = np.interp(ages, self.run.time_h, np.where(found, rates, rates / 2))
        high = np.interp(ages, self.run.time_h, rates)
        np.maximum.at(high, np.minimum(np.searchsorted(ages, self.run.time_h), ages.size - 1), rates)
        low = np.interp(ages, self.run.time_h, found * np.maximum(self.run.rate, 0))
        return Course(ages, Band(np.minimum(low, rate) / (1 + self.uncertainty), rate, high * (1 + self.uncertainty)))

    def at(self, time_h: float) -> tuple[float, float, float]:
        """The lowest, likeliest and highest rate at this age, or at the first measurement if that is later."""
        low, rate, high = (self.outlook if time_h >= self.tested_until_h else self.course).at(time_h)
        return float(low), float(rate), float(high)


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
            uncertainty=test.uncertainty_pct / 100,
            outlook=result.outlooks[compound],
            run=run,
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
