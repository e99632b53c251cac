"""Zeros, empty cells and non-detects, which a spreadsheet adds up as though nothing had been emitted."""

from collections.abc import Iterator

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.parts import least_sum, parts_in
from emissions.analysis.rates import Moment, Rate, moment_near
from emissions.analysis.verdict import could_matter
from emissions.compounds import ANALYTES, TVOC
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say


def zero_analytes(evidence: Evidence) -> Iterator[Finding]:
    for name in ANALYTES:
        if name in evidence.measured and not any(rate.high for rate in evidence.measured[name]):
            message = say(
                "Every value of %(name)s is zero. If none was detected, write N.D. with its limit.", name=name
            )
            yield Finding("all_zero", Severity.WARNING, message)
        elif evidence.passed.get(name) == 0:
            yield _zero([name], Severity.WARNING)


def _zero(names: list[str], severity: Severity) -> Finding:
    message = say(
        "The deciding value is zero, which is not a measurement: %(names)s. Give the measured value, or N.D. with "
        "its detection limit.",
        names=", ".join(names),
    )
    return Finding("zero_value", severity, message)


def _deciding_parts(evidence: Evidence) -> Moment:
    measured = moment_near(evidence.parts, evidence.decided_h(TVOC), evidence.scheme.rules.window_h)
    reported = parts_in(evidence.reported, evidence.scheme.tvoc_definition)
    # A negative factor says no more than an empty cell does.
    given = {name: rate for name, (rate,) in reported.items()} | measured
    return {name: rate for name, rate in given.items() if rate.high >= 0}


def _last_values(evidence: Evidence) -> Moment:
    """Each part's latest value before the deciding sample, other than a zero."""
    decided_h = evidence.decided_h(TVOC)
    return {
        name: rate
        for name, rates in evidence.parts.items()
        for rate in rates
        if rate.time_h < decided_h and rate.high > 0
    }


def zero_parts(evidence: Evidence) -> Iterator[Finding]:
    """A part that stands at zero is put back at its last value, or else at the assumed detection limit."""
    if TVOC not in evidence.passed:
        return
    limit, definition = evidence.awarded[TVOC], evidence.scheme.tvoc_definition
    moment, last = _deciding_parts(evidence), _last_values(evidence)
    zeros = [name for name, rate in moment.items() if rate.high == 0]
    lost = {name: last[name] for name in zeros if name in last}
    if could_matter(least_sum(lost, definition), limit) or (
        lost and not limit.admits(least_sum(moment | lost, definition))
    ):
        yield _zero(list(lost), Severity.ERROR)
    elif zeros and TVOC not in (evidence.reported if evidence.analytes[TVOC].single_result else evidence.measured):
        assumed = len(zeros) * evidence.scheme.rules.assumed_limit_mg_m3 * evidence.conditions.flow_m_h
        yield _zero(zeros, Severity.WARNING if limit.admits(evidence.passed[TVOC] + assumed) else Severity.ERROR)


def missing_parts(evidence: Evidence) -> Iterator[Finding]:
    """A part with no deciding value is put back at its last one, since the total may have lost it too."""
    if TVOC not in evidence.passed:
        return
    moment = _deciding_parts(evidence)
    missing = {name: rate for name, rate in _last_values(evidence).items() if name not in moment}
    # Where no compound at all was identified at the end, they are taken to have fallen as the total did.
    totals = {} if moment else {rate.time_h: rate.high for rate in evidence.measured.get(TVOC, [])}
    carried = {}
    for name, rate in missing.items():
        low = rate.low * evidence.passed[TVOC] / total if (total := totals.get(rate.time_h)) else rate.low
        carried[name] = Rate(rate.time_h, low, low)
    if missing and not evidence.awarded[TVOC].admits(least_sum(moment | carried, evidence.scheme.tvoc_definition)):
        name = max(missing, key=lambda name: missing[name].low)
        message = say(
            "%(name)s was %(rate)s mg/m²·h at %(time)s h, and has no value at the deciding sample. TVOC may have "
            "lost it too: give its value there.",
            name=name,
            rate=significant(missing[name].low),
            time=significant(missing[name].time_h, 4),
        )
        yield Finding("missing_part", Severity.ERROR, message)


def unseen_parts(evidence: Evidence) -> Iterator[Finding]:
    """A total leaves out its non-detects, which is fair only where their detection limits are low."""
    if TVOC not in evidence.passed:
        return
    for name, rate in _deciding_parts(evidence).items():
        if rate.low == 0 and not evidence.awarded[TVOC].admits(rate.high):
            message = say(
                "%(name)s is given as under %(rate)s mg/m²·h. That detection limit is too high to show that TVOC "
                "meets %(limit)s.",
                name=name,
                rate=evidence.shown(TVOC, rate.high),
                limit=str(evidence.awarded[TVOC]),
            )
            is_over = not evidence.scheme.limit(TVOC).admits(rate.high)
            yield Finding("high_detection_limit", Severity.ERROR if is_over else Severity.WARNING, message)
