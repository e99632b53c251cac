"""The rate after a test has ended.

It starts from the measured end of the run and falls as t^(−b). The exponent starts near the run's own, as far as the
samples show one, and drifts to the usual one for that kind of source. No fitted curve is used: two days of data cannot
tell an exponential tail from a slow one, and the exponential is the one that flatters.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fitting.arrays import Floats, Mask
from fitting.course import AGES_H, NOTHING, Band, Course, emitted
from fitting.curve import Z_90

_SLOPES_FROM, _LEVEL_FROM, _JUDGED_FROM = (0.25, 0.5), 0.8, 0.92  # shares of the last sample's age
_USUAL_SCATTER, _USUAL_SCATTER_WORTH = 0.15, 3  # of ln(rate), and as how many samples it counts
_MOST_SAMPLES = 40  # a logger's readings are not independent
_OWN_SHARE = 0.85  # even an exact slope is only partly the next week's
_MEMORY, _SHORT_MEMORY, _WARINESS = 3.5, 1.5, 3.0  # e-folds of age
_STEEPEST_RISE = -1.0
_FURTHEST_UNDER_LAST = 1.25
_COLLAPSE = 5  # a last sample this many times under the steepest believable fall may be a failed tube
# Added to the bottom's exponent: always, and until it has settled, since real runs often drop on their second day.
_FASTER, _SUDDEN, _SETTLED_H = 0.15, 1.0, 72
_YEAR_H = 8760


@dataclass(frozen=True, kw_only=True)
class Decline:
    """How one kind of source is known to fade. Each figure is a b in t^(−b)."""

    usual: float
    spread: float  # the standard deviation of runs' own exponents
    steepest: float  # that a run's own is believed to be
    slow: float  # the top of the band's, once the run is forgotten
    running_out: float = 0.12  # what each e-fold of age adds to the bottom's
    after_a_year: tuple[float, float] = (0, 0)  # the least for the likely rate, and for the top


# Resin goes on making formaldehyde: boards were measured at 0.13 and 0.19, and homes halve in 8 to 44 months.
BOARD_FORMALDEHYDE = Decline(
    usual=0.2, spread=0.25, steepest=0.55, slow=0.11, running_out=0.05, after_a_year=(0.6, 0.3)
)
# Nothing was found for a coating's or a glue's formaldehyde. Some of them make it too, so the top is a board's.
FILM_FORMALDEHYDE = Decline(usual=0.5, spread=0.4, steepest=1.0, slow=0.11, after_a_year=(0.6, 0.3))
# Diffusion from a thick slab gives 0.5, and floorings were measured at 0.49 to 0.84.
DRY_SOLID = Decline(usual=0.5, spread=0.25, steepest=1.2, slow=0.35)
# Coatings lose about nine tenths in 28 days. Once dry, a film is a slab, so the top falls no faster than one.
WET_FILM = Decline(usual=0.9, spread=0.4, steepest=2.0, slow=0.45)
# A cover lets an adhesive's solvent out slowly and for longer. Nothing measured says how much longer.
COVERED_FILM = Decline(usual=0.5, spread=0.4, steepest=1.5, slow=0.2)


class End(NamedTuple):
    """What the last samples show. With too few for a slope, its error is infinite."""

    age_h: float
    level: float  # ln(rate)
    level_error: float
    exponent: float
    exponent_error: float
    is_flattening: bool = False


def end_of(age_h: Floats, rate: Floats) -> End:
    """Of detected samples, with positive ages and rates. A run that flattens is taken by its flatter end."""
    whole, late = (_line(age_h, rate, share) for share in _SLOPES_FROM)
    return late._replace(is_flattening=True) if late.exponent + late.exponent_error < whole.exponent else whole


def _line(age_h: Floats, rate: Floats, from_share: float) -> End:
    x, y = np.log(age_h / age_h[-1]), np.log(rate)
    first = min(int(np.searchsorted(age_h, from_share * age_h[-1])), max(age_h.size - 2, 0))
    x, y, count = x[first:], y[first:], age_h.size - first
    spread = float(np.var(x)) * min(count, _MOST_SAMPLES)
    if spread < 1e-6:
        return End(float(age_h[-1]), float(y.max()), _USUAL_SCATTER, 0, math.inf)
    slope = float(np.cov(x, y, bias=True)[0, 1] / np.var(x))
    misses = y - y.mean() - slope * (x - x.mean())
    squares = float(misses @ misses)
    scatter = math.sqrt((squares + _USUAL_SCATTER_WORTH * _USUAL_SCATTER**2) / (count - 2 + _USUAL_SCATTER_WORTH))
    lag = min(max(float(misses[1:] @ misses[:-1]) / (squares + 1e-4 * count), 0), 0.8)
    error = scatter * math.sqrt((1 + lag) / (1 - lag) / spread)
    is_late = x >= math.log(_LEVEL_FROM)
    late = (y - np.clip(slope, -3, 0) * x)[is_late]
    level_error = scatter / math.sqrt(min(1 + (late.size - 1) * (1 - lag), _MOST_SAMPLES))
    return End(float(age_h[-1]), float(np.median(late)), min(level_error, 0.5), -slope, error)


def _exponents(end: End, decline: Decline, ages: Floats) -> Band:
    """For the bottom, the likely rate and the top."""
    e_folds = np.log(ages / end.age_h)
    trust = 1 / (1 + (end.exponent_error / decline.spread) ** 2)
    own = decline.usual + trust * (end.exponent - decline.usual)
    doubt = Z_90 * decline.spread * math.sqrt(1 - trust)
    memory = np.exp(-((e_folds / _MEMORY) ** 2))
    start = decline.usual + _OWN_SHARE * (min(max(own, 0), decline.steepest) - decline.usual)
    likely = decline.usual + (start - decline.usual) * memory
    # The top gets no credit for a fall that was not seen, nor for one faster than the usual.
    seen = 0 if end.is_flattening else min(max((own - doubt) / decline.usual, 0), 1)
    high = decline.slow * (1 - (1 - seen) * np.exp(-((e_folds / _WARINESS) ** 4)))
    low = (
        likely
        + memory * (doubt + max(own - start, 0))
        + _FASTER
        + decline.running_out * e_folds
        + _SUDDEN * (ages < _SETTLED_H)
    )
    if end.exponent + Z_90 * end.exponent_error < 0:
        at_first = np.exp(-((e_folds / _SHORT_MEMORY) ** 2))
        likely += at_first * (max(end.exponent, _STEEPEST_RISE) / 2 - start)
        high += at_first * max(end.exponent - Z_90 * end.exponent_error, _STEEPEST_RISE)
    is_old = ages > _YEAR_H
    likely, high = (
        np.where(is_old, np.maximum(b, least), b) for b, least in zip((likely, high), decline.after_a_year, strict=True)
    )
    return Band(np.maximum(low, likely + _FASTER), likely, np.minimum(high, likely))


def look_ahead(
    age_h: ArrayLike, rate: ArrayLike, detected: ArrayLike, decline: Decline, *, uncertainty: float = 0.15
) -> Course:
    """From the last sample on. Ages increase, and a non-detect stands at its limit.

    `uncertainty` is the test's expanded one, as a share. No number of samples averages it away.
    """
    ages, rates, found = np.asarray(age_h, dtype=float), np.asarray(rate, dtype=float), np.asarray(detected, dtype=bool)
    ages, found = np.maximum(ages, AGES_H[0]), found & (rates > 0)
    end, (low, likely, top) = _start(ages, rates, found, uncertainty)
    start = (low, likely, max(top, _despite_a_collapse(ages, rates, found, decline)))
    later = np.append(end.age_h, AGES_H[end.age_h * (1 + 1e-9) < AGES_H])
    steps, exponents = np.diff(np.log(later)), _exponents(end, decline, np.sqrt(later[1:] * later[:-1]))
    falls = (np.exp(-np.append(0, np.cumsum(b * steps))) for b in exponents)
    return Course(later, Band(*(level * fall for level, fall in zip(start, falls, strict=True))))


def _start(ages: Floats, rates: Floats, detected: Mask, uncertainty: float) -> tuple[End, tuple[float, float, float]]:
    if not detected[-1]:
        # One empty tube does not end a source that was there just before it.
        recent = detected & (ages >= _LEVEL_FROM * ages[-1])
        limit = float(rates[-1]) if rates[-1] > 0 else min(rates[rates > 0].tolist(), default=0)  # zero is no result
        top = max(limit, float(rates[recent].max(initial=0)))
        return End(float(ages[-1]), 0, 0, 0, math.inf), (0, top / 2, top)
    end, last = end_of(ages[detected], rates[detected]), float(rates[-1])
    likely = max(math.exp(end.level), last / _FURTHEST_UNDER_LAST)
    factor = math.exp(Z_90 * math.hypot(end.level_error, uncertainty / 2))
    return end, (
        min(likely / factor, last),
        likely,
        max(likely * factor, *rates[detected & (ages >= _JUDGED_FROM * ages[-1])]),
    )


def _despite_a_collapse(ages: Floats, rates: Floats, detected: Mask, decline: Decline) -> float:
    """Where the source could still be if its last sample alone is far too low, and otherwise zero."""
    if ages.size < 2 or not detected[-2]:
        return 0
    fall = decline.steepest * math.log(ages[-1] / ages[-2])
    if ages.size > 2 and detected[-3] and ages[-3] < ages[-2]:  # a source that is running out falls exponentially
        fall = max(fall, math.log(rates[-3] / rates[-2]) * (ages[-1] - ages[-2]) / (ages[-2] - ages[-3]))
    expected = float(rates[-2]) * math.exp(-fall)
    return expected if _COLLAPSE * rates[-1] < expected else 0


def within_stock(course: Course, stock_mg_m2: float) -> Course:
    """For a source with only this much left.

    The likely rate fades once half is gone, so that it never gives more than the stock. The top is the most that a
    falling source could still emit at each age, which is the stock spread evenly up to then.
    """
    ages, (low, rate, high) = course.age_h, course.band
    most = stock_mg_m2 / np.maximum(ages - ages[0], NOTHING)
    left = np.minimum(np.exp(1 - 2 * emitted(ages, rate) / stock_mg_m2), 1)
    rate = np.minimum(rate * left, most)
    return Course(ages, Band(np.minimum(low * left, rate), rate, np.minimum(high, most)))
