"""The global least-squares fit of y = a·e^(−rate·u), for u from 0 to 1.

For a given rate the best amplitude is linear algebra (variable projection), which leaves a search in one
dimension: a grid finds every hill, and Newton's method climbs those that could be the highest.
"""

import math
from typing import NamedTuple

import numpy as np

from fitting.arrays import Floats

_GRID_STEP = 0.2  # in asinh(rate)


class Exponential(NamedTuple):
    explained: float  # the sum of squares of y, less that of the residuals
    rate: float
    amplitude: float  # at u = 0 for a decay, at u = 1 for a growth, so that nothing overflows


def rate_grid(low: float, high: float, step: float) -> Floats:
    """Even near zero and geometric beyond, as the shapes of exponentials are."""
    start, stop = math.asinh(low), math.asinh(high)
    count = int((stop - start) / step) + 2
    return np.sinh(start + np.arange(count) * ((stop - start) / (count - 1)))


def hills(scores: list[float]) -> list[int]:
    """The indexes of the local maxima, highest first."""
    padded = [-math.inf, *scores, -math.inf]
    found = [i for i, score in enumerate(scores) if padded[i] < score >= padded[i + 2]]
    return sorted(found, key=scores.__getitem__, reverse=True)


def best_exponential(u: Floats, y: Floats, low: float, high: float, *, positive: bool = False) -> Exponential:
    rates = rate_grid(low, high, _GRID_STEP)
    shapes = np.exp(np.minimum(rates, 0)[:, None] - rates[:, None] * u)
    overlap = shapes @ y
    if positive:
        overlap = np.maximum(overlap, 0)
    scores = (overlap * overlap / np.einsum("ij,ij->i", shapes, shapes)).tolist()
    found, grid = hills(scores), rates.tolist()
    if scores[found[0]] == 0:
        return Exponential(0.0, 0.0, 0.0)
    powers = np.array([np.ones_like(u), u, u * u])
    # A hill's top is within 1 % of its best grid point at this step.
    contenders = [i for i in found[:3] if scores[i] > 0.98 * scores[found[0]]]
    return max(_climb(powers, y, grid[max(i - 1, 0)], grid[i], grid[min(i + 1, len(grid) - 1)]) for i in contenders)


def _climb(powers: Floats, y: Floats, low: float, rate: float, high: float) -> Exponential:
    """Newton's method on ln(explained), bisecting whenever a step would leave the bracket."""
    weighted, u = powers * y, powers[1]
    for _ in range(60):
        shape = np.exp(min(rate, 0) - rate * u)
        s0, s1, s2 = weighted.dot(shape).tolist()
        q0, q1, q2 = powers.dot(shape * shape).tolist()
        found = Exponential(s0 * s0 / q0, rate, s0 / q0)
        if s0 == 0:
            break
        slope = q1 / q0 - s1 / s0
        curvature = s2 / s0 - (s1 / s0) ** 2 - 2 * (q2 / q0 - (q1 / q0) ** 2)
        low, high = (rate, high) if slope > 0 else (low, rate)
        target = rate - slope / curvature if curvature < 0 else math.inf
        if not low <= target <= high:
            target = (low + high) / 2
        if abs(target - rate) < 1e-8 * (1 + abs(rate)):
            break
        rate = target
    return found
