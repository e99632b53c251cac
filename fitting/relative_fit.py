"""One decay model fitted to measured values on relative error.

The errors of ln(value) are taken as logistic. Its tails are heavy enough that one outlier barely moves the
fit, and its distribution function gives a non-detect its exact likelihood: that of lying under its limit.
The parameters are searched as θ: the logarithms of amplitudes and rate constants, and b itself.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from fitting.arrays import Floats, Mask
from fitting.decay import PARAMETERS, first_order_response, power_law_response

Shape = Callable[[Floats], Floats]  # rows of θ → rows of ln(value)
_TINY = 1e-300
_SMALLEST_SCALE = 0.01  # no instrument is perfect, so no interval has zero width
_NUDGE = 1e-5
_STEEPEST_POWER = 8.0


def log_shape(model: str, time_h: Floats, hold_until_h: float, air_change_per_h: float | None = None) -> Shape:
    """Of the emission factor or, given an air change, of C·N/L through the chamber equation."""

    def decay(log_k: Floats | float) -> Floats:
        k = np.exp(log_k)
        if air_change_per_h is None:
            return np.exp(-k * time_h)
        return air_change_per_h * first_order_response(k, time_h, air_change_per_h)

    def power(b: Floats) -> Floats:
        if air_change_per_h is None:
            return np.maximum(time_h, hold_until_h) ** -b
        return air_change_per_h * power_law_response(b, time_h, air_change_per_h, hold_until_h)

    def shape(theta: Floats) -> Floats:
        first, *rest = theta.T[:, :, None]
        if model == "double_exponential":
            values = decay(rest[0]) + np.exp(rest[1] - first) * decay(rest[2])
        else:
            values = power(rest[0]) if model == "power_law" else decay(rest[0] if rest else -np.inf)
        return first + np.log(values + _TINY)

    return shape


def value_and_gradient(shape: Shape, theta: Floats) -> tuple[Floats, Floats]:
    values = shape(theta + _NUDGE * np.eye(theta.size + 1, theta.size, -1))
    return values[0], (values[1:] - values[0]) / _NUDGE


def natural(model: str, theta: Floats) -> dict[str, float]:
    return {
        name: value if name == "b" else math.exp(min(value, 300))
        for name, value in zip(PARAMETERS[model], theta.tolist(), strict=True)
    }


@dataclass(frozen=True)
class RelativeFit:
    theta: Floats
    covariance: Floats
    residuals: Floats  # ln(measured or limit / fitted)
    log_likelihood: float


def _misfit(residuals: Floats, detected: Mask, scale: float) -> float:
    z = residuals / scale
    return float(np.logaddexp(0, -z).sum() + (np.logaddexp(0, z[detected]) + math.log(scale)).sum())


def _starts(model: str, time_h: Floats) -> tuple[Floats, Floats, Floats]:
    """A grid of shapes to start from, and the bounds of θ."""
    slowest, fastest = math.log(0.003 / time_h[-1]), math.log(8 / time_h[0])
    rates = np.linspace(slowest + 3, fastest - 1, 10)
    grid: list[tuple[float, ...]] = {
        "constant": [(0.0,)],
        "power_law": [(0.0, b) for b in (0.1, 0.5, 1, 2, 3)],
        "first_order": [(0.0, k) for k in rates],
        "double_exponential": [
            (0.0, fast, share, slow)
            for i, slow in enumerate(rates[:6])
            for fast in rates[i + 2 :]
            for share in (-0.5, -2, -4)
        ],
    }[model]  # type: ignore[assignment]
    bounds = {"b": (0, _STEEPEST_POWER), "k": (slowest, fastest)}
    low, high = np.array([bounds.get(name[0], (-200, 200)) for name in PARAMETERS[model]]).T
    return np.array(grid), low, high


def fit_relative(
    model: str, time_h: Floats, logs: Floats, detected: Mask, air_change_per_h: float | None
) -> RelativeFit:
    """Maximum likelihood by damped, reweighted Gauss-Newton steps from the best shape on a grid."""
    shape = log_shape(model, time_h, float(time_h[0]), air_change_per_h)
    grid, low, high = _starts(model, time_h)
    gaps = (logs - shape(grid))[:, detected]
    levels = np.median(gaps, axis=1)
    spreads = np.abs(gaps - levels[:, None]).mean(axis=1)
    best = int(spreads.argmin())
    theta, scale = grid[best], max(spreads[best] / 1.4, _SMALLEST_SCALE)
    theta[::2] += levels[best]

    fitted, gradient = value_and_gradient(shape, theta)
    damping, identity = 1e-3, np.eye(theta.size)
    for _ in range(40):
        residuals = logs - fitted
        z = residuals / scale
        under = expit(z)
        pull = np.where(detected, 2 * under - 1, under - 1)
        # A non-detect far under the curve has a slope but no curvature; weighting it like an outlier is safe.
        weight = np.where(detected | (z < -1), np.abs(pull) / np.maximum(np.abs(z), 1e-9), under * (1 - under))
        before = _misfit(residuals, detected, scale)
        force = gradient @ pull
        free = ~(((theta <= low) & (force < 0)) | ((theta >= high) & (force > 0)))
        moving = gradient * free[:, None]
        step = scale * np.linalg.solve((moving * weight) @ moving.T + damping * identity, force * free)
        trial = np.clip(theta + step / max(1, np.abs(step).max() / 1.5), low, high)
        trial_fitted, trial_gradient = value_and_gradient(shape, trial)
        gain = before - _misfit(logs - trial_fitted, detected, scale)
        if gain > 0:
            theta, fitted, gradient, damping = trial, trial_fitted, trial_gradient, max(damping / 5, 1e-6)
        else:
            damping *= 12
        residuals = logs - fitted
        under = expit(residuals / scale)
        score = np.where(detected, 2 * under - 1, under - 1) @ residuals
        previous, scale = scale, max(math.sqrt(scale * max(score, 0) / detected.sum()), _SMALLEST_SCALE)
        if abs(gain) < 2e-3 and abs(scale / previous - 1) < 0.01:
            break

    # The logistic's Fisher information is 1/(3·scale²) for a value, and p(1 − p)/scale² for a non-detect.
    information = (gradient * np.where(detected, 1 / 3, under * (1 - under))) @ gradient.T / scale**2
    covariance = np.linalg.inv(information + 1e-4 * identity)
    if model == "double_exponential" and theta[1] < theta[3]:
        theta, covariance = np.roll(theta, 2), np.roll(covariance, (2, 2), (0, 1))
    return RelativeFit(theta, covariance, residuals, -_misfit(residuals, detected, scale))
