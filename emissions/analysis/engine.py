"""The whole analysis of one run."""

from collections.abc import Iterable
from dataclasses import replace

from emissions.analysis.checks import run_checks
from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.forecasts import forecast
from emissions.analysis.rates import Rates, measured_rates, reported_rates
from emissions.analysis.result import AnalysisResult, AnalyteResult, SeriesResult, Verdict
from emissions.analysis.series import describe_series
from emissions.analysis.tvoc import judged_tvoc
from emissions.analysis.verdict import Judge
from emissions.compounds import ANALYTES, HCHO, TVOC
from emissions.findings import TVOC_IS_BTEX, Finding, Severity
from emissions.measurements import Conditions, Measurements, Quantity, TvocDefinition
from emissions.messages import Message, say
from emissions.schemes import Scheme

# Raise it with any change that can alter a result.
ENGINE_VERSION = "1"


def analyse(
    measurements: Measurements,
    conditions: Conditions,
    scheme: Scheme,
    *,
    findings: Iterable[Finding] = (),
    with_fits: bool = True,
) -> AnalysisResult:
    """`findings` are those made elsewhere, such as the reader's. Any error among them bars a pass.

    Fits never bear on the verdict, so leaving them out only saves time.
    """
    found = list(findings)
    if any(finding.code == TVOC_IS_BTEX for finding in found):
        conditions = replace(conditions, tvoc_definition=TvocDefinition.BTEX)
    measured = measured_rates(measurements, conditions, scheme.rules)
    reported = reported_rates(measurements, conditions, scheme.rules)
    judged, singles = (
        {HCHO: rates.get(HCHO, []), TVOC: judged_tvoc(rates, conditions.tvoc_definition, scheme, found)}
        for rates in (measured, reported)
    )
    analytes = {}
    for name in ANALYTES:
        judge = Judge(name, scheme, conditions.uncertainty_pct)
        has_series = name in measured or any(rate.qualifier != "≥" for rate in judged[name])
        use_single = singles[name] and not has_series
        analytes[name] = judge.single(singles[name][0]) if use_single else judge.series(judged[name])
    series = _all_series(measurements, conditions, measured, judged, with_fits)
    found += run_checks(
        Evidence(
            measurements=measurements,
            conditions=conditions,
            scheme=scheme,
            measured=measured,
            reported=reported,
            judged=judged,
            analytes=analytes,
            series=series,
        )
    )
    found.sort(key=lambda finding: list(Severity).index(finding.severity), reverse=True)
    error = next((finding for finding in found if finding.severity == Severity.ERROR), None)
    if error:
        analytes = {name: _without_pass(analyte, error) for name, analyte in analytes.items()}
    verdict, reason = _overall(analytes, error)
    rates = {name: analyte.rate for name, analyte in analytes.items() if analyte.rate is not None}
    return AnalysisResult(
        scheme=scheme.key,
        scheme_version=scheme.version,
        engine_version=ENGINE_VERSION,
        verdict=verdict,
        grade=scheme.grade_of(rates) if verdict == Verdict.PASS else None,
        reason=reason,
        analytes=analytes,
        series=tuple(_with_outlook(one, judged, analytes, scheme, can_pass=error is None) for one in series),
        findings=tuple(found),
    )


def _all_series(
    measurements: Measurements, conditions: Conditions, measured: Rates, judged: Rates, with_fits: bool
) -> tuple[SeriesResult, ...]:
    quantities = {series.compound: series.quantity for series in measurements.series}
    described = [
        describe_series(name, rates, quantities[name], conditions, with_fits=with_fits)
        for name, rates in measured.items()
    ]
    if judged[TVOC] and TVOC not in measured:
        quantity = next((q for name, q in quantities.items() if name != HCHO), Quantity.CONCENTRATION)
        described.append(describe_series(TVOC, judged[TVOC], quantity, conditions, summed=True, with_fits=with_fits))
    return tuple(described)


def _with_outlook(
    series: SeriesResult, judged: Rates, analytes: dict[str, AnalyteResult], scheme: Scheme, *, can_pass: bool
) -> SeriesResult:
    if series.compound not in judged:
        return series
    limit, curve = scheme.limit(series.compound), series.prediction.curve
    reaches_h = curve.falls_to_h(limit.value) if curve else None
    if analytes[series.compound].verdict == Verdict.FAIL and (reaches_h or 0) < scheme.rules.extended_h:
        reaches_h = None  # the samples themselves say otherwise
    return replace(
        series,
        forecast=forecast(judged[series.compound], limit, scheme.rules, can_pass=can_pass),
        reaches_limit_h=reaches_h,
    )


def _without_pass(analyte: AnalyteResult, error: Finding) -> AnalyteResult:
    if analyte.verdict != Verdict.PASS:
        return analyte
    reason = say("%(reason)s But this test cannot give a pass. %(error)s", reason=analyte.reason, error=error.message)
    return replace(analyte, verdict=Verdict.INCONCLUSIVE, grade=None, reason=reason)


def _overall(analytes: dict[str, AnalyteResult], error: Finding | None) -> tuple[Verdict, Message]:
    def those(verdict: Verdict) -> Message | None:
        names = [name for name, analyte in analytes.items() if analyte.verdict == verdict]
        if len(names) == 2:
            return say("formaldehyde and TVOC")
        return (say("formaldehyde") if names == [HCHO] else say("TVOC")) if names else None

    if failed := those(Verdict.FAIL):
        return Verdict.FAIL, say("The material does not meet the limit for %(names)s.", names=failed)
    if error:
        return Verdict.INCONCLUSIVE, say("This test cannot give a pass. %(error)s", error=error.message)
    if unsettled := those(Verdict.INCONCLUSIVE):
        return Verdict.INCONCLUSIVE, say("This test does not settle %(names)s.", names=unsettled)
    return Verdict.PASS, say("The material meets the limits for formaldehyde and TVOC.")
