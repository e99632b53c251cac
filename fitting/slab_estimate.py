"""Cm0, Dm and K of a dry material from its chamber run, and which of them the run cannot determine.

The fit is least squares on ln(C). A parameter counts as determined when holding it at a third of its best value,
and at three times it, both spoil the fit at 95 % although the other two are fitted afresh.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from fitting.arrays import Floats
from fitting.diffusion import Slab

NAMES = ("content_mg_m3", "diffusivity_m2_s", "partition")
FEWEST_SAMPLES = 6
POOR_MISFIT = 0.25
_LOW, _HIGH = np.log([1e-3, 1e-16, 1]), np.log([1e9, 1e-6, 1e9])
_STARTS = np.log([(1, *pair) for pair in product(np.logspace(-14, -8, 7), np.logspace(1, 7, 7))])
_STEP, _CHI_SQUARED_95, _SMALLEST_SCATTER = math.log(3), 3.84, 0.03
_MOST_POINTS = 60


@dataclass(frozen=True)
class SlabEstimate:
    slab: Slab
    undetermined: list[str]
    misfit: float  # the root mean square of ln(measured/fitted)


def estimate_slab(
    time_h: Floats,
    concentration: Floats,
    *,
    loading_m2_m3: float,
    air_change_per_h: float,
    thickness_m: float,
    transfer_m_s: float,
) -> SlabEstimate:
    """Times and concentrations are above zero."""
    kept = np.unique(np.linspace(0, time_h.size - 1, _MOST_POINTS).round().astype(int))
    times, logs = time_h[kept], np.log(concentration[kept])

    def slab(theta: Floats) -> Slab:
        return Slab(
            **dict(zip(NAMES, np.exp(theta).tolist(), strict=True)), thickness_m=thickness_m, transfer_m_s=transfer_m_s
        )

    def misses(theta: Floats) -> Floats:
        fitted = slab(theta).concentration(times, loading_m2_m3=loading_m2_m3, loss_per_h=air_change_per_h)
        return logs - np.log(np.maximum(fitted, 1e-9 * np.abs(fitted).max()))

    def polish(start: Floats, free: list[int]) -> tuple[float, Floats]:
        def whole(values: Floats) -> Floats:
            theta = start.copy()
            theta[free] = values
            return theta

        inside = np.clip(start, _LOW, _HIGH)[free]
        found = least_squares(
            lambda x: misses(whole(x)), inside, bounds=(_LOW[free], _HIGH[free]), diff_step=1e-6, max_nfev=60
        )
        return 2 * found.cost, whole(found.x)

    starts = [
        start + np.array([misses(start).mean(), 0, 0])
        for start in sorted(_STARTS, key=lambda one: misses(one).var())[:6]
    ]
    optima = sorted((polish(start, [0, 1, 2]) for start in starts), key=lambda optimum: optimum[0])
    least, best = optima[0]
    residuals = misses(best)
    lag = min(max(float(residuals[1:] @ residuals[:-1]) / (least + 1e-4 * times.size), 0), 0.9)
    allowed = least + _CHI_SQUARED_95 * max(least / (times.size - 3), _SMALLEST_SCATTER**2) * (1 + lag) / (1 - lag)

    def can_move(index: int) -> bool:
        if any(cost <= allowed and abs(theta[index] - best[index]) > _STEP for cost, theta in optima):
            return True
        free = [other for other in range(3) if other != index]
        return any(polish(best + sign * _STEP * np.eye(3)[index], free)[0] <= allowed for sign in (-1, 1))

    return SlabEstimate(
        slab(best), [name for index, name in enumerate(NAMES) if can_move(index)], math.sqrt(least / times.size)
    )
