"""What a reader of the verdict should know about it."""

import math
from collections.abc import Iterator

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.checks.sampling import OUTLIER_RATIO
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say


def contradicted_pass(evidence: Evidence) -> Iterator[Finding]:
    """The rule passes on one sample. Others from the same hours, or later, may say otherwise."""
    for name, passed in evidence.passed.items():
        limit, analyte = evidence.awarded[name], evidence.analytes[name]
        since = evidence.decided_h(name) - evidence.scheme.rules.window_h
        over = [rate for rate in evidence.samples_of(name) if rate.time_h >= since and not limit.admits(rate.low)]
        if not over:
            continue
        worst = max(over, key=lambda rate: rate.low)
        facts = {"analyte": name, "time": significant(worst.time_h, 4), "rate": evidence.shown(name, worst.low)}
        if analyte.limit.admits(worst.low):
            message = say(
                "%(analyte)s earns its grade on the deciding value, but the samples at %(time)s h give %(rate)s "
                "mg/m²·h, which does not meet that grade's limit of %(limit)s.",
                limit=str(limit),
                **facts,
            )
        else:
            message = say(
                "%(analyte)s passes on the deciding value, but the samples at %(time)s h give %(rate)s mg/m²·h, "
                "which is over the limit.",
                **facts,
            )
        # Scatter explains neither a threefold difference nor parts that are over the limit without the rest.
        bars = worst.low > OUTLIER_RATIO * passed or any(math.isinf(rate.high) for rate in over)
        yield Finding("contradicted_pass", Severity.ERROR if bars else Severity.WARNING, message)


def unfit(evidence: Evidence) -> Iterator[Finding]:
    """A run that ends without a verdict is judged by where it had got to."""
    for name, analyte in evidence.analytes.items():
        last = max(evidence.judged[name], default=None)
        times = analyte.times_limit or (last.low / analyte.limit.value if last else 0)
        if times <= evidence.scheme.rules.unfit_times_limit:
            continue
        if last and not analyte.times_limit:
            message = say(
                "%(analyte)s was still %(times)s times the limit when the run ended, at %(time)s h. In that state "
                "this material is unfit for indoor use.",
                analyte=name,
                times=significant(times),
                time=significant(last.time_h, 4),
            )
        else:
            message = say(
                "%(analyte)s is %(times)s times the limit. This material is unfit for indoor use.",
                analyte=name,
                times=significant(times),
            )
        yield Finding("unfit_for_indoor_use", Severity.WARNING, message)
