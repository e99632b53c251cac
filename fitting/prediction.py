"""The curve to predict with: every model is fitted and checked, and one is chosen, or none."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from fitting.arrays import Floats, Mask
from fitting.curve import Z_90, Curve
from fitting.decay import PARAMETERS
from fitting.relative_fit import RelativeFit, fit_relative, natural

SPARE_POINTS = 2  # detected samples needed beyond the number of parameters
TAIL_TOLERANCE = 1.25
CLOSE_BIC = 2.0
PROTECTIVE_AT_H = 672.0
_LARGEST_DOUBT = 1.0  # the standard error of ln(parameter), or of b
_MOST_POINTS = 150
_STEEPEST_TAIL = 1.0


class FitCheck(StrEnum):
    ENOUGH_POINTS = "enough_points"
    FOLLOWS_TAIL = "follows_tail"
    IDENTIFIABLE = "identifiable"
    RESIDUAL_PATTERN = "residual_pattern"  # widens the intervals, but does not rule the model out


@dataclass(frozen=True)
class Candidate:
    model: str
    failed: tuple[FitCheck, ...]
    curve: Curve | None = None
    bic: float | None = None
    tail_ratio: float | None = None  # measured over fitted

    @property
    def is_usable(self) -> bool:
        return set(self.failed) <= {FitCheck.RESIDUAL_PATTERN}


@dataclass(frozen=True)
class Prediction:
    candidates: tuple[Candidate, ...]
    model: str | None = None
    is_protective_choice: bool = False  # it was not the lowest BIC, but close, and higher at 28 days

    @property
    def curve(self) -> Curve | None:
        return next((candidate.curve for candidate in self.candidates if candidate.model == self.model), None)


def fit_prediction(
    time_h: ArrayLike, rate: ArrayLike, detected: ArrayLike, *, air_change_per_h: float | None
) -> Prediction:
    """`rate` is C·N/L, fitted through the chamber equation; or, with no air change, the emission factor.

    Times increase. A non-detect stands at its limit. A zero or negative value counts as under the smallest
    positive one.
    """
    times, rates, found = (
        np.asarray(time_h, dtype=float),
        np.asarray(rate, dtype=float),
        np.asarray(detected, dtype=bool),
    )
    kept = np.flatnonzero(times > 0)
    if kept.size > _MOST_POINTS:
        kept = kept[np.linspace(0, kept.size - 1, _MOST_POINTS).round().astype(int)]
    times, rates, found = times[kept], rates[kept], found[kept] & (rates[kept] > 0)
    logs = np.log(np.where(rates > 0, rates, rates[rates > 0].min(initial=math.inf)))
    candidates = tuple(_candidate(model, times, logs, found, air_change_per_h) for model in PARAMETERS)
    usable = {
        c.model: (c.bic, float(c.curve.rate(PROTECTIVE_AT_H)))
        for c in candidates
        if c.is_usable and c.curve and c.bic is not None
    }
    if not usable:
        return Prediction(candidates)
    lowest = min(bic for bic, _late in usable.values())
    chosen = max(
        (model for model in usable if usable[model][0] <= lowest + CLOSE_BIC), key=lambda model: usable[model][1]
    )
    return Prediction(candidates, chosen, usable[chosen][0] > lowest)


def _candidate(model: str, times: Floats, logs: Floats, detected: Mask, air_change_per_h: float | None) -> Candidate:
    count, size = int(detected.sum()), len(PARAMETERS[model])
    if count < size + SPARE_POINTS:
        return Candidate(model, (FitCheck.ENOUGH_POINTS,))
    fit = fit_relative(model, times, logs, detected, air_change_per_h)
    misses = np.where(detected, fit.residuals, np.minimum(fit.residuals, 0))
    tail_ratio, lag = _tail_ratio(misses, times), _lag_correlation(fit.residuals[detected])
    passed = {
        FitCheck.FOLLOWS_TAIL: 1 / TAIL_TOLERANCE <= tail_ratio <= TAIL_TOLERANCE,
        FitCheck.IDENTIFIABLE: _doubts(model, fit, times).max() <= _LARGEST_DOUBT**2,
        FitCheck.RESIDUAL_PATTERN: lag <= 2 / math.sqrt(count),
    }
    # Residuals that run together carry less information, and a short series needs Student's t.
    widening = (1 + lag) / (1 - lag) * count / (count - size) * (stdtrit(count - size, 0.95) / Z_90) ** 2
    curve = Curve(
        model=model,
        parameters=natural(model, fit.theta),
        covariance=(fit.covariance * widening).tolist(),
        first_h=float(times[0]),
        last_h=float(times[-1]),
    )
    lift = math.exp(min(max(0, misses[-1], misses[-3:].mean()), 50))
    curve = replace(curve, tail_power=_tail_power(curve, times, logs, detected), tail_lift=lift)
    bic = size * math.log(times.size) - 2 * fit.log_likelihood
    return Candidate(model, tuple(check for check, ok in passed.items() if not ok), curve, bic, tail_ratio)


def _doubts(model: str, fit: RelativeFit, times: Floats) -> Floats:
    """A second term that stays level throughout is a plateau. That is a finding, though its ln k2 is unknown."""
    variances = np.diag(fit.covariance).copy()
    if model == "double_exponential":
        variances[3] *= min(math.exp(fit.theta[3]) * times[-1], 1) ** 2
    return variances


def _late_count(times: Floats) -> int:
    """The samples in the last quarter of the run, and at least three."""
    return max(int((times >= 0.75 * times[-1]).sum()), 3)


def _tail_power(curve: Curve, times: Floats, logs: Floats, detected: Mask) -> float:
    """Half the gentlest of three slopes of ln(rate) on ln(time).

    Two days of data cannot tell an exponential tail from a slower one. The slopes are the curve's at its end, the
    curve's over the next fourteenfold of time, and that of the last quarter's own samples.
    """
    moments = curve.last_h * np.array([0.99, 1, 14])
    slopes = list(-np.diff(np.log(curve.rate(moments) + 1e-300)) / np.diff(np.log(moments)))
    late = _late_count(times)
    if detected[-late:].all():
        x = np.log(times[-late:]) - np.log(times[-late:]).mean()
        slopes.append(-(x @ logs[-late:]) / max(x @ x, 1e-12))
    return float(np.clip(min(slopes) / 2, 0, _STEEPEST_TAIL))


def _tail_ratio(misses: Floats, times: Floats) -> float:
    """The worse of two medians: over the last quarter of the run, and over the last three samples."""
    late = _late_count(times)
    return math.exp(min(max(np.median(misses[-late:]), np.median(misses[-3:]), key=abs), 300))


def _lag_correlation(residuals: Floats) -> float:
    """Of neighbouring residuals, from 0 to 0.9. Misses of under 1 % are no pattern."""
    centred = residuals - residuals.mean()
    return min(max(float(centred[1:] @ centred[:-1] / (centred @ centred + 1e-4 * centred.size)), 0), 0.9)
