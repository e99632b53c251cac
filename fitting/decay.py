"""The four decay models, and the concentration that each gives in a well-mixed space that starts clean."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from fitting.arrays import Floats

PARAMETERS = {
    "constant": ("ef",),
    "first_order": ("ef0", "k"),
    "double_exponential": ("ef1", "k1", "ef2", "k2"),
    "power_law": ("a", "b"),
}
# The usual first VOC sample. A power law's integral from 0 h diverges for b ≥ 1, so it is held until then.
DEFAULT_HOLD_H = 1.0

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)
_FORGOTTEN_AFTER_AIR_CHANGES = 30


def exponential_terms(model: str, parameters: Mapping[str, float]) -> list[tuple[float, float]]:
    """Any model but the power law, as (amplitude, rate constant) pairs."""
    values = [parameters[name] for name in PARAMETERS[model]]
    return [(values[0], 0.0)] if model == "constant" else list(zip(values[::2], values[1::2], strict=True))


def emission_factor(
    model: str, parameters: Mapping[str, float], time_h: ArrayLike, *, hold_until_h: float = 0.0
) -> Floats:
    """EF(t) in mg/m²·h: ef; ef0·e^(−kt); ef1·e^(−k1·t) + ef2·e^(−k2·t); or a·t^(−b)."""
    times = np.asarray(time_h, dtype=float)
    if model == "power_law":
        return parameters["a"] * np.maximum(times, hold_until_h) ** -parameters["b"]
    return np.sum([ef * np.exp(-k * times) for ef, k in exponential_terms(model, parameters)], axis=0)


def first_order_response(k: ArrayLike, time_h: ArrayLike, air_change_per_h: float) -> Floats:
    """(e^(−kt) − e^(−Nt))/(N − k), in a form that holds at k = N and at N = 0."""
    rate, times = np.asarray(k, dtype=float), np.asarray(time_h, dtype=float)
    slower, gap = np.minimum(rate, air_change_per_h), np.abs(air_change_per_h - rate)
    return times * np.exp(-slower * times) * exprel(-gap * times)


def power_law_response(b: ArrayLike, time_h: ArrayLike, air_change_per_h: float, hold_until_h: float) -> Floats:
    """The integral of max(s, hold)^(−b)·e^(−N(t − s)) from 0 to t, by Gauss-Legendre quadrature in ln s."""
    times = np.asarray(time_h, dtype=float)
    end, power = np.maximum(times, hold_until_h), np.asarray(b, dtype=float)
    held = first_order_response(0.0, np.minimum(times, hold_until_h), air_change_per_h)
    held = held * hold_until_h**-power * np.exp(-air_change_per_h * (end - hold_until_h))
    memory_h = _FORGOTTEN_AFTER_AIR_CHANGES / air_change_per_h if air_change_per_h else np.inf
    half_width = np.log(end / np.maximum(end - memory_h, hold_until_h)) / 2
    log_ratio = half_width[..., None] * (_NODES - 1)
    exponent = (1 - power[..., None]) * log_ratio + air_change_per_h * end[..., None] * np.expm1(log_ratio)
    return held + end ** (1 - power) * half_width * (np.exp(exponent) @ _WEIGHTS)


def chamber_concentration(
    model: str,
    parameters: Mapping[str, float],
    time_h: ArrayLike,
    *,
    loading_m2_m3: float,
    air_change_per_h: float,
    hold_until_h: float = DEFAULT_HOLD_H,
) -> Floats:
    """C(t) in mg/m³ from dC/dt = L·EF − N·C and C(0) = 0."""
    if model == "power_law":
        response = power_law_response(parameters["b"], time_h, air_change_per_h, hold_until_h)
        return loading_m2_m3 * parameters["a"] * response
    terms = exponential_terms(model, parameters)
    return loading_m2_m3 * np.sum([ef * first_order_response(k, time_h, air_change_per_h) for ef, k in terms], axis=0)
