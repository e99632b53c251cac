"""What a few samples say of the way that a rate is going. Tubes taken minutes apart say nothing."""

import math
from itertools import pairwise
from statistics import linear_regression

from emissions.analysis.rates import Rate, hours_between
from emissions.digits import settled
from emissions.schemes import Limit, Rules

# As shares of the scheme's span for a trend. Of 12 h they are 4 h, and the 45 minutes of ABRI's densest runs.
_SHORTEST_SPAN = 1 / 3
_CLOSEST_STEP = 1 / 16


def spaced(rates: list[Rate], rules: Rules) -> list[Rate]:
    """The samples that count as separate, picked from the last backwards."""
    kept = rates[-1:]
    for rate in reversed(rates):
        if hours_between(rate.time_h, kept[-1].time_h) >= _CLOSEST_STEP * rules.trend_span_h:
            kept.append(rate)
    return kept[::-1]


def hours_before(rates: list[Rate], rules: Rules) -> Rate | None:
    """The latest sample that lies far enough before the last to make a trend with it."""
    shortest_h = _SHORTEST_SPAN * rules.trend_span_h
    return max((rate for rate in rates if hours_between(rate.time_h, rates[-1].time_h) >= shortest_h), default=None)


def recent(rates: list[Rate], end: Rate, rules: Rules) -> list[Rate]:
    return [rate for rate in rates if 0 <= hours_between(rate.time_h, end.time_h) <= rules.trend_span_h]


def is_trend(rates: list[Rate], rules: Rules) -> bool:
    return len(spaced(rates, rules)) >= rules.trend_samples and hours_before(rates, rules) is not None


def rises(rates: list[Rate]) -> bool:
    return any(settled(after.high) > settled(before.high) for before, after in pairwise(rates))


def stays_over(rates: list[Rate], deciding: Rate, limit: Limit, rules: Rules) -> bool:
    """Whether the log-linear trend up to the deciding sample is still over the limit when an extended run ends."""
    detected = [rate for rate in recent(rates, deciding, rules) if rate.low > 0]
    if limit.admits(deciding.low) or not is_trend(detected, rules):
        return False
    # Logarithms of the ratio to the limit keep a flat series exactly at the limit exactly there.
    logs = [math.log(settled(rate.low) / limit.value) for rate in detected]
    at_extended = linear_regression([rate.time_h - rules.extended_h for rate in detected], logs).intercept
    return not limit.admits(limit.value * math.exp(min(at_extended, 1)))
