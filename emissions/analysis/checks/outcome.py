"""What a reader of the verdict should know about it."""

from collections.abc import Iterator

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.result import Verdict
from emissions.analysis.tvoc import sums_of_parts
from emissions.compounds import TVOC
from emissions.digits import beside_limits, significant
from emissions.findings import Finding, Severity
from emissions.messages import say

_DISAGREEING_RATIO = 1.5


def reported_disagrees(evidence: Evidence) -> Iterator[Finding]:
    for name, analyte in evidence.analytes.items():
        if name not in evidence.reported or analyte.single_result or analyte.rate is None:
            continue
        reported = evidence.reported[name][0]
        contradicts = analyte.verdict == Verdict.PASS and not analyte.limit.admits(reported.low)
        if contradicts or not reported.low / _DISAGREEING_RATIO <= analyte.rate <= reported.high * _DISAGREEING_RATIO:
            message = say(
                "%(analyte)s: the laboratory reports %(reported)s mg/m²·h, but the samples give %(rate)s. Check the "
                "units, the loading and the air change.",
                analyte=name,
                reported=beside_limits(reported.value, [analyte.limit.value]),
                rate=analyte.rate_text,
            )
            yield Finding("reported_disagrees", Severity.ERROR if contradicts else Severity.WARNING, message)


def contradicted_pass(evidence: Evidence) -> Iterator[Finding]:
    """The rule passes on one sample. Others from the same hours, or later, may say otherwise."""
    rules = evidence.scheme.rules
    for name, analyte in evidence.analytes.items():
        if analyte.verdict != Verdict.PASS:
            continue
        rates = evidence.judged[name]
        if name == TVOC:
            rates = rates + sums_of_parts(evidence.measured, evidence.scheme.tvoc_definition)
        since = (analyte.time_h or rules.deciding_h) - rules.window_h
        if over := [rate for rate in rates if rate.time_h >= since and not analyte.limit.admits(rate.low)]:
            message = say(
                "%(analyte)s passes on the deciding value, but the samples at %(time)s h give %(rate)s mg/m²·h, "
                "which is over the limit.",
                analyte=name,
                time=significant(max(over).time_h, 4),
                rate=beside_limits(max(over).low, [analyte.limit.value]),
            )
            # A typed result must not outvote the laboratory's own samples.
            severity = Severity.ERROR if analyte.single_result else Severity.WARNING
            yield Finding("contradicted_pass", severity, message)


def marginal(evidence: Evidence) -> Iterator[Finding]:
    for name, analyte in evidence.analytes.items():
        if analyte.marginal:
            message = say(
                "%(analyte)s is marginal: it is within the test's uncertainty (%(uncertainty)s %%) of the limit.",
                analyte=name,
                uncertainty=significant(evidence.conditions.uncertainty_pct),
            )
            yield Finding("marginal", Severity.WARNING, message)


def unfit(evidence: Evidence) -> Iterator[Finding]:
    for name, analyte in evidence.analytes.items():
        if analyte.times_limit and analyte.times_limit > evidence.scheme.rules.unfit_times_limit:
            message = say(
                "%(analyte)s is %(times)s times the limit. This material is unfit for indoor use.",
                analyte=name,
                times=significant(analyte.times_limit),
            )
            yield Finding("unfit_for_indoor_use", Severity.WARNING, message)
