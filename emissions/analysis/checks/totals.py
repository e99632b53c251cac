"""Does the reported TVOC hold what it is said to hold?"""

from collections.abc import Iterator

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.coverage import is_narrower
from emissions.analysis.parts import least_sum
from emissions.analysis.rates import moment_near, moments
from emissions.analysis.tvoc import is_well_under, missed_by_window, shortfalls
from emissions.compounds import COMPOUNDS, TVOC, compound_name
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say


def _has_total(evidence: Evidence) -> bool:
    return TVOC in evidence.measured or TVOC in evidence.reported


def below_parts(evidence: Evidence) -> Iterator[Finding]:
    for rates in (evidence.measured, evidence.reported):
        if not (short := shortfalls(rates, evidence.coverage, evidence.scheme)):
            continue
        rate = max(short)
        facts = {
            "time": significant(rate.time_h, 4),
            "rate": evidence.shown(TVOC, rate.high),
            "parts": evidence.shown(TVOC, short[rate]),
        }
        if is_well_under(rate.high, least_sum(moments(rates)[rate.time_h], evidence.coverage.claimed), evidence.scheme):
            message = say(
                "TVOC is well under the sum of its own compounds in %(count)s of %(total)s samples. At %(time)s h it "
                "gives %(rate)s mg/m²·h and they give %(parts)s. The higher value is judged.",
                count=len(short),
                total=len(rates[TVOC]),
                **facts,
            )
        else:
            message = say(
                "At %(time)s h TVOC is given as %(rate)s mg/m²·h, but the compounds that this scheme counts bring it "
                "to %(parts)s. The higher value is judged.",
                **facts,
            )
        # At trace levels rounding alone does this, and it cannot come near the verdict or the grade.
        is_trace = max(short.values()) < evidence.awarded[TVOC].value / 10
        yield Finding("tvoc_below_parts", Severity.INFO if is_trace else Severity.WARNING, message)


def other_definition(evidence: Evidence) -> Iterator[Finding]:
    """A warning where the narrower definition is what keeps the run from passing."""
    if not _has_total(evidence):
        return
    declared, stated = evidence.conditions.tvoc_definition, evidence.measurements.stated.tvoc_definition
    coverage = evidence.coverage
    severity = Severity.WARNING if is_narrower(coverage.shown, evidence.scheme.tvoc_definition) else Severity.INFO
    if stated and stated != declared:
        message = say(
            "TVOC is declared as %(declared)s, but the file says that it is %(stated)s. The narrower holds.",
            declared=declared.label,
            stated=stated.label,
        )
        yield Finding("tvoc_definition", severity, message)
    if coverage.shown != coverage.claimed:
        message = say(
            "TVOC is declared as %(declared)s, but it is no more than the sum of the compounds listed beside it. It "
            "is taken as %(shown)s. If others were measured, list each one, as N.D. if need be.",
            declared=coverage.claimed.label,
            shown=coverage.shown.label,
        )
        yield Finding("tvoc_definition", severity, message)


def wider_tvoc(evidence: Evidence) -> Iterator[Finding]:
    shown, wanted = evidence.coverage.shown, evidence.scheme.tvoc_definition
    if _has_total(evidence) and is_narrower(wanted, shown):
        message = say(
            "The reported TVOC (%(declared)s) covers more than this scheme's (%(wanted)s), and is judged as it "
            "stands. To be judged on the scheme's compounds alone, leave the TVOC column out.",
            declared=shown.label,
            wanted=wanted.label,
        )
        yield Finding("wider_tvoc", Severity.INFO, message)


def outside_the_window(evidence: Evidence) -> Iterator[Finding]:
    """What a pass on a c6-c16 TVOC leaves open."""
    if TVOC not in evidence.passed or not evidence.coverage.is_window or not _has_total(evidence):
        return
    moment = moment_near(evidence.measured, evidence.decided_h(TVOC), evidence.scheme.rules.window_h)
    moment |= {name: rate for name, (rate,) in evidence.reported.items()}
    for name in missed_by_window(evidence.coverage, evidence.scheme):
        rate = moment.get(name)
        if not rate or not evidence.awarded[TVOC].admits(evidence.passed[TVOC] + rate.high - rate.low):
            message = say(
                "%(name)s is one of this scheme's compounds, but it elutes before n-hexane, so the reported TVOC does "
                "not hold it. Confirm that it was not found.",
                name=compound_name(name),
            )
            yield Finding("outside_tvoc", Severity.WARNING, message)
    # Where these elute is not known here, so they cannot be added to it.
    unknown = {name: rate.low for name, rate in moment.items() if name not in COMPOUNDS}
    if is_well_under(evidence.passed[TVOC], sum(unknown.values()), evidence.scheme):
        message = say(
            "TVOC is well under the %(sum)s mg/m²·h of other compounds that it may have to hold: %(names)s.",
            sum=significant(sum(unknown.values())),
            names=", ".join(list(unknown)[:10]),
        )
        yield Finding("tvoc_below_parts", Severity.WARNING, message)
