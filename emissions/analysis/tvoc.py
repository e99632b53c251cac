"""The TVOC that a scheme judges, from the reported column and the compounds it is made of."""

import math

from emissions.analysis.coverage import Coverage, is_narrower
from emissions.analysis.parts import least_sum, parts_in, sum_at, sums_of_parts
from emissions.analysis.rates import Moment, Rate, Rates, moments
from emissions.compounds import BEFORE_HEXANE, TVOC, TVOC_PARTS
from emissions.digits import settled
from emissions.schemes import Scheme


def is_well_under(rate: float, parts: float, scheme: Scheme) -> bool:
    return settled(rate) < settled(parts * (1 - scheme.rules.tvoc_shortfall_pct / 100))


def missed_by_window(coverage: Coverage, scheme: Scheme) -> list[str]:
    """The scheme's compounds that a c6-c16 TVOC does not hold, wide as it is."""
    listed = TVOC_PARTS.get(scheme.tvoc_definition, ())
    return [name for name in BEFORE_HEXANE if coverage.is_window and name in listed]


def least_tvoc(moment: Moment, coverage: Coverage, scheme: Scheme) -> float:
    """What the column and the named compounds show that TVOC is at least."""
    low, high = sum_at(moment, scheme.tvoc_definition)
    column = moment[TVOC].low if TVOC in moment else 0.0
    # Where all of the scheme's compounds are given, their sum already holds what the window misses.
    missed = sum(moment[name].low for name in missed_by_window(coverage, scheme) if name in moment and math.isinf(high))
    return max(low, least_sum(moment, coverage.claimed), column + missed, column)


def shortfalls(rates: Rates, coverage: Coverage, scheme: Scheme) -> dict[Rate, float]:
    """The column's samples that are too low to stand, each with the value that is judged instead.

    A small shortfall is rounding, unless it would win a better grade.
    """
    short, by_time = {}, moments(parts_in(rates, scheme.tvoc_definition) | parts_in(rates, coverage.claimed))
    for rate in rates.get(TVOC, []):
        if rate.time_h not in by_time:
            continue
        if is_narrower(coverage.claimed, scheme.tvoc_definition):
            least = least_sum(by_time[rate.time_h], coverage.claimed)
        else:
            least = least_tvoc(by_time[rate.time_h] | {TVOC: rate}, coverage, scheme)
        if least > max(rate.high, 0) and (
            is_well_under(rate.high, least, scheme) or scheme.rank(TVOC, least) > scheme.rank(TVOC, rate.high)
        ):
            short[rate] = least
    return short


def judged_tvoc(rates: Rates, coverage: Coverage, scheme: Scheme) -> list[Rate]:
    sums = sums_of_parts(rates, scheme.tvoc_definition)
    if TVOC not in rates:
        return sums
    limit, short = scheme.limit(TVOC), shortfalls(rates, coverage, scheme)
    # Between the column's own samples, a sum counts if it is whole or is already over the limit.
    judged = {total.time_h: total for total in sums if total.high < math.inf or not limit.admits(total.low)}
    scheme_parts = {total.time_h: total.low for total in sums}
    for rate in rates[TVOC]:
        if rate in short:
            rate = Rate(rate.time_h, short[rate], short[rate])
        if is_narrower(coverage.shown, scheme.tvoc_definition):
            rate = Rate(rate.time_h, max(rate.low, scheme_parts.get(rate.time_h, 0.0)), math.inf)
        judged[rate.time_h] = rate
    return sorted(judged.values())
