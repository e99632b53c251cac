"""The whole analysis of one run."""

from collections.abc import Iterable
from dataclasses import replace

from emissions.analysis.checks import run_checks
from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.forecasts import forecast
from emissions.analysis.judgement import judge_run
from emissions.analysis.outlooks import Prospect, applied_mg_m2
from emissions.analysis.result import AnalysisResult, AnalyteResult, Verdict
from emissions.analysis.series import describe_run
from emissions.compounds import HCHO
from emissions.findings import TVOC_IS_BTEX, Finding, Severity
from emissions.measurements import Conditions, Measurements, TvocDefinition
from emissions.messages import Message, say
from emissions.schemes import Scheme

# Raise it with any change that can alter a result.
ENGINE_VERSION = "2"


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
    judgement = judge_run(measurements, conditions, scheme)
    analytes, judged = judgement.analytes, judgement.judged
    series = describe_run(judgement, with_fits=with_fits)
    found += run_checks(Evidence(**vars(judgement), series=series))
    found.sort(key=lambda finding: list(Severity).index(finding.severity), reverse=True)
    error = next((finding for finding in found if finding.severity == Severity.ERROR), None)
    if error:
        analytes = {name: _without_pass(analyte, error) for name, analyte in analytes.items()}
    verdict, reason = _overall(analytes, error)
    rates = {name: analyte.rate for name, analyte in analytes.items() if analyte.rate is not None}
    forecasts = {
        name: forecast(
            rates, scheme.limit(name), scheme.rules, can_pass=error is None, guard_band_pct=judgement.guard_band_pct
        )
        for name, rates in judged.items()
    }
    result = AnalysisResult(
        scheme=scheme.key,
        scheme_version=scheme.version,
        engine_version=ENGINE_VERSION,
        verdict=verdict,
        grade=scheme.grade_of(rates) if verdict == Verdict.PASS else None,
        reason=reason,
        analytes=analytes,
        series=tuple(replace(one, forecast=forecasts.get(one.compound)) for one in series),
        findings=tuple(found),
        prospect=Prospect(measurements, conditions, scheme.rules, applied_mg_m2(conditions)),
    )
    if not with_fits:
        return result
    timed = (one.with_time_to_limit(result.reaches_limit_h(one.compound)) for one in result.series)
    return replace(result, series=tuple(timed))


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
