"""Both analytes against the scheme, before any check has had its say."""

from dataclasses import dataclass

from emissions.analysis.coverage import Coverage, coverage_of
from emissions.analysis.rates import Rates, measured_rates, reported_rates
from emissions.analysis.result import AnalyteResult, Verdict
from emissions.analysis.tvoc import judged_tvoc
from emissions.analysis.verdict import Judge
from emissions.compounds import ANALYTES, HCHO, TVOC
from emissions.measurements import Conditions, Measurements
from emissions.schemes import Limit, Scheme


@dataclass(frozen=True, kw_only=True)
class Judgement:
    measurements: Measurements
    conditions: Conditions
    scheme: Scheme
    measured: Rates
    reported: Rates
    coverage: Coverage
    judged: Rates  # the series of HCHO and TVOC as the verdict saw them
    analytes: dict[str, AnalyteResult]
    awarded: dict[str, Limit]  # the limits of the grade that the rates would earn, or else the pass mark
    guard_band_pct: float

    @property
    def passed(self) -> dict[str, float]:
        """The rate of each analyte that passes."""
        return _passed(self.analytes)


def _passed(analytes: dict[str, AnalyteResult]) -> dict[str, float]:
    return {name: one.rate for name, one in analytes.items() if one.verdict == Verdict.PASS and one.rate is not None}


def judge_run(measurements: Measurements, conditions: Conditions, scheme: Scheme) -> Judgement:
    """The pass mark finds the grade. Then whatever passed is judged again, with the guards set at that grade."""
    measured = measured_rates(measurements, conditions, scheme.rules)
    reported = reported_rates(measurements, conditions, scheme.rules)
    claims = [claim for claim in (conditions.tvoc_definition, measurements.stated.tvoc_definition) if claim]
    coverage = coverage_of(measured, reported, claims, scheme.rules)
    judged, singles = (
        {HCHO: rates.get(HCHO, []), TVOC: judged_tvoc(rates, coverage, scheme)} for rates in (measured, reported)
    )

    band = scheme.guard_band_pct(conditions.stated_uncertainty_pct)

    def result(name: str, awarded: Limit, guard_band_pct: float = 0) -> AnalyteResult:
        judge = Judge(name, scheme, conditions.uncertainty_pct, awarded, guard_band_pct)
        has_series = name in measured or any(rate.qualifier != "≥" for rate in judged[name])
        return judge.single(singles[name][0]) if singles[name] and not has_series else judge.series(judged[name])

    analytes = {name: result(name, scheme.limit(name)) for name in ANALYTES}
    passed, grade = _passed(analytes), scheme.grades[-1]
    if all(analyte.verdict != Verdict.FAIL for analyte in analytes.values()):
        grade = scheme.grades[max((scheme.rank(name, rate) for name, rate in passed.items()), default=-1)]
    return Judgement(
        measurements=measurements,
        conditions=conditions,
        scheme=scheme,
        measured=measured,
        reported=reported,
        coverage=coverage,
        judged=judged,
        analytes=analytes | {name: result(name, grade.limits[name], band) for name in passed},
        awarded={name: grade.limits[name] if name in passed else scheme.limit(name) for name in ANALYTES},
        guard_band_pct=band,
    )
