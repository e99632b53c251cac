"""A fitted emission curve with its uncertainty."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fitting.arrays import Floats
from fitting.decay import PARAMETERS, chamber_concentration, emission_factor
from fitting.relative_fit import log_shape, natural, value_and_gradient

Z_90 = 1.645
_DRIFT = 0.2  # the doubt in ln(rate) that each e-fold of time beyond the data adds
_LONGEST_H = 8760.0


@dataclass(frozen=True, kw_only=True)
class Curve:
    model: str
    parameters: dict[str, float]
    covariance: list[list[float]]  # of θ, as `relative_fit` defines it
    first_h: float
    last_h: float
    tail_power: float = 0.0  # the b of a cautious continuation as a power law
    tail_lift: float = 1.0  # how far the last samples stand above the curve

    @property
    def _theta(self) -> Floats:
        return np.array(
            [self.parameters[n] if n == "b" else math.log(self.parameters[n]) for n in PARAMETERS[self.model]]
        )

    def intervals(self) -> dict[str, tuple[float, float]]:
        """90 % for each parameter."""
        half = Z_90 * np.sqrt(np.diag(self.covariance))
        low, high = (natural(self.model, self._theta + sign * half) for sign in (-1, 1))
        found = {name: (low[name], high[name]) for name in low}
        if self.model == "double_exponential" and half[3] > Z_90:  # a plateau: k2 cannot be told from zero
            found["k2"] = (0.0, self.parameters["k2"] * (1 + float(half[3])))
        return found

    def rate(self, time_h: ArrayLike) -> Floats:
        return emission_factor(self.model, self.parameters, time_h, hold_until_h=self.first_h)

    def concentration(self, time_h: ArrayLike, *, loading_m2_m3: float, air_change_per_h: float) -> Floats:
        return chamber_concentration(
            self.model,
            self.parameters,
            time_h,
            loading_m2_m3=loading_m2_m3,
            air_change_per_h=air_change_per_h,
            hold_until_h=self.first_h,
        )

    def band(self, time_h: ArrayLike) -> tuple[Floats, Floats]:
        """90 % on the rate. From the last sample on, the top starts no lower than the samples and falls slowly."""
        times = np.append(np.asarray(time_h, dtype=float), self.last_h)
        logs, gradient = value_and_gradient(log_shape(self.model, times, self.first_h), self._theta)
        beyond = np.log(np.maximum(times / self.last_h, 1))
        variance = np.einsum("it,ij,jt->t", gradient, np.array(self.covariance), gradient) + (_DRIFT * beyond) ** 2
        half = Z_90 * np.sqrt(np.maximum(variance, 0))
        onwards = np.maximum(logs[-1] - self.tail_power * beyond, logs) + max(half[-1], math.log(self.tail_lift))
        high = np.where(times >= self.last_h, onwards, logs + half)
        return np.exp(logs - half)[:-1], np.exp(np.minimum(high, 300))[:-1]

    def falls_to_h(self, rate: float) -> float | None:
        """When the curve, raised to the last samples, comes down to this rate. None if not within a year."""
        times = np.append(0, np.geomspace(0.01, _LONGEST_H, 1500))
        under = self.tail_lift * self.rate(times) <= rate
        return float(times[under.argmax()]) if under.any() else None
