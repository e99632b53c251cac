"""The published method (ABRI 2005): unweighted least squares on emission factors, compared by R².

The first hours rule such a fit. It is kept because laboratories compare with it, and must not be used to
read off a late rate.
"""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from fitting.arrays import Floats
from fitting.one_exponential import Exponential, best_exponential
from fitting.two_exponentials import best_pair

MODELS = ("power_law", "first_order", "double_exponential")
# A term that falls by e^14 between two samples already fits one sample alone: faster gains nothing.
_FASTEST_FALL = 14.0
_LARGEST_EXPONENT = 300.0  # keeps an amplitude at time zero within floating point


class FitNote(StrEnum):
    TOO_FEW_POINTS = "too_few_points"
    NO_VARIATION = "no_variation"
    NO_POSITIVE_FIT = "no_positive_fit"
    SINGLE_EXPONENTIAL = "single_exponential"


@dataclass(frozen=True)
class Fit:
    """`parameters` is empty where no fit can be made, and `note` then says why."""

    parameters: dict[str, float]
    r_squared: float | None
    note: FitNote | None = None


class _Problem:
    """A series scaled to x from 0 to 1 and |y| up to 1, so that units cannot change the fit."""

    def __init__(self, x: Floats, y: Floats) -> None:
        distinct = x[1:][x[1:] > x[:-1]]
        self.points = distinct.size + 1
        self.note = None
        if self.points < 3:
            self.note = FitNote.TOO_FEW_POINTS
            return
        lowest, highest = float(y.min()), float(y.max())
        self.scale = max(highest, -lowest)
        if highest - lowest <= 1e-9 * self.scale:
            self.note = FitNote.NO_VARIATION
            return
        self.first, self.last = float(x[0]), float(x[-1])
        self.span = self.last - self.first
        self.u, self.y = (x - self.first) / self.span, y / self.scale
        self.high = self._fastest(float(distinct[0]) - self.first, self.first)
        self.low = -self._fastest(self.last - float(distinct[-2]), self.last)
        deviations = self.y - self.y.sum() / y.size
        self.variation = float(deviations.dot(deviations))

    def _fastest(self, gap: float, anchor: float) -> float:
        return self.span / max(gap / _FASTEST_FALL, abs(anchor) / _LARGEST_EXPONENT, 1e-9 * self.span)

    def fit(self, names: tuple[str, ...], *terms: tuple[float, float], note: FitNote | None = None) -> Fit:
        values, residuals = [], self.y
        for rate, amplitude in terms:
            k = rate / self.span
            values += [self.scale * amplitude * math.exp(k * (self.first if rate >= 0 else self.last)), k]
            residuals = residuals - amplitude * np.exp(min(rate, 0) - rate * self.u)
        r_squared = 1 - float(residuals.dot(residuals)) / self.variation
        return Fit(dict(zip(names, values, strict=True)), r_squared, note)

    def single(self, names: tuple[str, str]) -> tuple[Fit, Exponential | None]:
        if self.note:
            return Fit({}, None, self.note), None
        best = best_exponential(self.u, self.y, self.low, self.high)
        return self.fit(names, (best.rate, best.amplitude)), best

    def double(self, single: Exponential | None) -> Fit:
        if single is None or self.points < 5:
            return Fit({}, None, self.note or FitNote.TOO_FEW_POINTS)
        if single.rate < 0 or single.amplitude <= 0:
            single = best_exponential(self.u, self.y, 0, self.high, positive=True)
        if single.amplitude <= 0:
            return Fit({}, None, FitNote.NO_POSITIVE_FIT)
        names = ("ef1", "k1", "ef2", "k2")
        if pair := best_pair(self.u, self.y, self.high, single):
            terms = sorted([(pair.rate1, pair.amplitude1), (pair.rate2, pair.amplitude2)], reverse=True)
            return self.fit(names, *terms)
        return self.fit(names, (single.rate, single.amplitude), (single.rate, 0), note=FitNote.SINGLE_EXPONENTIAL)


def fit_published(time_h: ArrayLike, emission_factor: ArrayLike) -> dict[str, Fit]:
    """The global optimum of each model, with no starting values.

    The power law and the first-order model are unbounded; the double exponential has no negative
    parameter. The power law leaves out a sample at 0 h, where it is not defined.
    """
    times, values = np.asarray(time_h, dtype=float), np.asarray(emission_factor, dtype=float)
    if times.shape != values.shape or not math.isfinite(times.sum() + values.sum()) or (times < 0).any():
        raise ValueError("Give one finite emission factor for each time, from 0 h on.")
    order = times.argsort(kind="stable")
    times, values = times[order], values[order]
    start = times.searchsorted(0, side="right")
    power_law, _ = _Problem(np.log(times[start:]), values[start:]).single(("a", "b"))
    linear = _Problem(times, values)
    first_order, single = linear.single(("ef0", "k"))
    return dict(zip(MODELS, (power_law, first_order, linear.double(single)), strict=True))
