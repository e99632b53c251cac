"""A pass, or its grade, must not rest on a fall that the samples before it do not lead to."""

from collections.abc import Iterator

from emissions.analysis import trends
from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.checks.mistakes import is_change_of_unit
from emissions.analysis.checks.sampling import OUTLIER_RATIO
from emissions.analysis.rates import Rate, nearest
from emissions.analysis.verdict import could_matter
from emissions.compounds import ANALYTES, TVOC
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.schemes import Limit, Rules

_STEEPEST_POWER = 2  # diffusion from a slab has about 0.5
_UNBELIEVABLE_RATIO = 10
_DRYING_H = 12  # until then a wet film may really stop emitting all at once


def sudden_drop(evidence: Evidence) -> Iterator[Finding]:
    for name in evidence.passed:
        if found := list(_drops(evidence, name)):
            yield next((one for one in found if one.severity == Severity.ERROR), found[0])


def _drops(evidence: Evidence, name: str) -> Iterator[Finding]:
    rules, limit = evidence.scheme.rules, evidence.awarded[name]
    decided_h, rate = evidence.decided_h(name), evidence.passed[name]
    deciding = Rate(decided_h, 0.0 if evidence.analytes[name].qualifier else rate, rate)
    yield from _drop(name, evidence.samples_of(name), deciding, 0.0, limit, rules)
    for part, rates in evidence.parts.items() if name == TVOC else ():
        if own := nearest(rates, decided_h, rules.window_h):
            yield from _drop(part, rates, own, max(rate - own.high, 0.0), limit, rules)


def _drop(name: str, rates: list[Rate], deciding: Rate, rest: float, limit: Limit, rules: Rules) -> Iterator[Finding]:
    """The step by which it came under the limit for good. `rest` is what the other parts of TVOC add to it."""
    earlier = [rate for rate in rates if rate.time_h < deciding.time_h]
    over = [rate for rate in earlier if could_matter(rate.low, limit) and not limit.admits(rate.low + rest)]
    if not over:
        return
    before = over[-1]
    since = [rate for rate in earlier if rate.time_h > before.time_h and limit.admits(rate.high)] + [deciding]
    after, is_late = since[0], before.time_h >= _DRYING_H
    if not (is_late or after == deciding):
        return
    lead = [rate for rate in earlier if rate.time_h < before.time_h and rate.low > 0]
    expected = _lowest_expected(lead, before, after.time_h, rules)
    is_abrupt = after.low == 0 or (after == deciding and after.time_h - before.time_h <= rules.trend_span_h)
    if (before.low if is_abrupt else expected) <= OUTLIER_RATIO * after.high:
        return
    is_borne_out = trends.is_trend([rate for rate in since if rate.low > 0], rules)
    is_spike = lead and before.low > OUTLIER_RATIO * lead[-1].low
    if is_borne_out and name in ANALYTES and (is_spike or is_change_of_unit(before, after)):
        return  # other checks name these better
    is_unbelievable = expected > _UNBELIEVABLE_RATIO * after.high and not limit.admits(expected + rest)
    facts = {
        "name": name,
        "before": significant(before.low),
        "rate": f"{after.qualifier} {significant(after.high)}".strip(),
    }
    if after == deciding:
        message = say(
            "%(name)s passes only through a sudden drop, from %(before)s to %(rate)s mg/m²·h at the deciding "
            "sample. Confirm that sample.",
            **facts,
        )
    else:
        message = say(
            "%(name)s passes only through a sudden drop, from %(before)s to %(rate)s mg/m²·h at %(time)s h. Confirm "
            "the samples from then on.",
            time=significant(after.time_h, 4),
            **facts,
        )
    bars = lead and is_late and is_unbelievable and not is_borne_out
    yield Finding("sudden_drop", Severity.ERROR if bars else Severity.WARNING, message)


def _lowest_expected(lead: list[Rate], start: Rate, time_h: float, rules: Rules) -> float:
    """By a steep power law, or by the run's own decay up to `start` if that is faster."""
    share = (max(start.time_h, 0) / time_h) ** _STEEPEST_POWER
    if lead:
        first = (trends.recent(lead, start, rules) or lead[-1:])[0]
        steps = (time_h - start.time_h) / (start.time_h - first.time_h)
        share = min(share, min(start.low / first.low, 1) ** steps)
    return start.low * share
