"""The late rate of an unfinished run.

A power law is put through the tail. Its slope is then blended with a steep one, because real runs fall
faster on their second day than on their first. The few constants are learned from whole runs by `learn`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from fitting.arrays import Floats

EARLIEST_CALL_H = 12.0
_FEWEST_SAMPLES = 3
_SMALLEST_SCATTER = 0.03
_LEVEL_SLOPE, _LEVEL_ERROR = 0.05, 0.06
_MOST_GROWTH = 10
# Student's t at 20 degrees of freedom, about the number of series that the spread was learned from.
_T_95, _T_99 = 1.725, 2.528


@dataclass(frozen=True)
class Habits:
    """What finished runs have taught."""

    tail_from: float  # the tail starts at this fraction of the last sample's time
    own_weight: float  # of the tail's own slope
    blended_slope: float  # of ln(rate) on ln(time)
    slope_spread: float  # the standard deviation of the slope's error


# `learn` on the ABRI runs. A test holds these figures to it.
ABRI_HABITS = Habits(tail_from=0.25, own_weight=0.9, blended_slope=-2.4, slope_spread=0.53)


class Tail(NamedTuple):
    last_h: float
    level: float  # ln(rate) of the line at the last sample
    slope: float
    level_error: float


class Outlook(NamedTuple):
    rate: float
    low: float  # with `high`, bounds 90 %
    high: float
    ceiling: float  # 99 % lie under it
    slope: float

    def falls_to_h(self, rate: float, at_h: float) -> float | None:
        """Where the forecast line crosses this rate, if within a year."""
        if self.slope > -1e-6 or (log_h := math.log(at_h) + math.log(rate / self.rate) / self.slope) > math.log(8760):
            return None
        return math.exp(log_h)


def fit_tail(time_h: Floats, rate: Floats, tail_from: float) -> Tail | None:
    usable = (time_h > 0) & (rate > 0)
    times, rates = time_h[usable], rate[usable]
    if times.size < _FEWEST_SAMPLES:
        return None
    count = max(int((times >= tail_from * times[-1]).sum()), _FEWEST_SAMPLES)
    x, y = np.log(times[-count:] / times[-1]), np.log(rates[-count:])
    spread = float(((x - x.mean()) ** 2).sum())
    slope = float((x - x.mean()) @ y) / spread
    level = float(y.mean() - slope * x.mean())
    scatter = max(math.sqrt(float(((y - level - slope * x) ** 2).sum()) / (count - 2)), _SMALLEST_SCATTER)
    return Tail(float(times[-1]), level, slope, scatter * math.sqrt(1 + 1 / count + x.mean() ** 2 / spread))


def continued_rise(time_h: Floats, rate: Floats, at_h: float) -> float | None:
    """Where the last three samples each rise, the rate that their growth would reach."""
    if rate.size < 3 or not 0 < rate[-3] < rate[-2] < rate[-1]:
        return None
    growth = math.log(rate[-1] / rate[-3]) * (at_h - time_h[-1]) / (time_h[-1] - time_h[-3])
    return float(rate[-1]) * math.exp(min(growth, math.log(_MOST_GROWTH)))


def _slope(tail: Tail, habits: Habits) -> float:
    if tail.slope > -_LEVEL_SLOPE and tail.level_error < _LEVEL_ERROR:  # plainly not falling
        return min(tail.slope, 0.0)
    return min(habits.own_weight * tail.slope + (1 - habits.own_weight) * habits.blended_slope, 0.0)


def outlook(tail: Tail, at_h: float, habits: Habits = ABRI_HABITS) -> Outlook:
    reach, slope = max(math.log(at_h / tail.last_h), 0), _slope(tail, habits)
    centre = tail.level + slope * reach
    error = math.hypot(habits.slope_spread * reach, tail.level_error)
    # A pass is the dangerous call, so the ceiling gives a flat or rising tail no credit for the usual decay.
    ceiling = max(centre + _T_99 * error, tail.level + tail.slope * reach + _T_95 * error)
    logs = (centre, centre - _T_95 * error, centre + _T_95 * error, ceiling)
    rate, low, high, top = (math.exp(min(max(value, -300), 300)) for value in logs)
    return Outlook(rate, low, high, top, slope)


def learn(runs: Sequence[tuple[Floats, Floats, float, float]]) -> Habits:
    """From (times so far, rates so far, later time, rate then): the constants with the least mean log error."""

    def errors(habits: Habits, tails: list[Tail]) -> Floats:
        return np.array(
            [
                math.log(outlook(tail, at_h, habits).rate / rate)
                for tail, (_, _, at_h, rate) in zip(tails, runs, strict=True)
            ]
        )

    tails = {share: [tail for t, y, _, _ in runs if (tail := fit_tail(t, y, share))] for share in (0.25, 1 / 3, 0.5)}
    grid = (
        Habits(share, weight / 10, -slope / 10, 0)
        for share, weight, slope in product(tails, range(11), range(0, 25, 3))
    )
    best = min(grid, key=lambda habits: np.abs(errors(habits, tails[habits.tail_from])).mean())
    chosen = tails[best.tail_from]
    reaches = np.log([at_h / tail.last_h for tail, (_, _, at_h, _) in zip(chosen, runs, strict=True)])
    spread = math.sqrt(np.mean((errors(best, chosen) / reaches) ** 2))
    return Habits(best.tail_from, best.own_weight, best.blended_slope, round(spread, 2))


def steady_from_h(time_h: Floats, rate: Floats, *, tolerance: float = 0.15, shortest_h: float = 8) -> float | None:
    """The earliest time after which three or more samples stay within the tolerance of one level."""
    highest, lowest = (bound.accumulate(rate[::-1])[::-1] for bound in (np.maximum, np.minimum))
    steady = (highest - lowest <= tolerance * (highest + lowest)) & (time_h <= time_h[-1] - shortest_h)
    steady[-2:] = False
    return float(time_h[steady.argmax()]) if steady.any() else None
