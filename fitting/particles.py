"""Airborne particles in a room. Diameters are in metres, and rates are per hour."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from fitting.arrays import Floats
from fitting.diffusion import SECONDS_PER_HOUR

BIN_EDGES_UM = np.array([0.01, 0.1, 0.3, 1, 2.5, 5, 10, 20])
_BOLTZMANN, _GRAVITY, _AIR_DENSITY = 1.380649e-23, 9.81, 1.2
_VISCOSITY_PA_S, _FREE_PATH_M, _TEMPERATURE_K = 1.81e-5, 68e-9, 293.15


def deposition_per_h(
    diameter_m: ArrayLike,
    *,
    length_m: float,
    width_m: float,
    height_m: float,
    density_kg_m3: float,
    turbulence_per_s: float,
) -> Floats:
    """λd of Crump and Seinfeld: diffusion to every surface, and settling on the floor."""
    diameter = np.asarray(diameter_m, dtype=float)
    knudsen = 2 * _FREE_PATH_M / diameter
    slip = 1 + knudsen * (1.257 + 0.4 * np.exp(-1.1 / knudsen))
    diffusivity = _BOLTZMANN * _TEMPERATURE_K * slip / (3 * math.pi * _VISCOSITY_PA_S * diameter)
    settling = (density_kg_m3 - _AIR_DENSITY) * _GRAVITY * diameter**2 * slip / (18 * _VISCOSITY_PA_S)
    sigma = np.sqrt(turbulence_per_s * diffusivity)
    walls = 4 * height_m * (length_m + width_m) * sigma / math.pi
    floor_and_ceiling = settling * length_m * width_m / np.tanh(math.pi * settling / (4 * sigma))
    return SECONDS_PER_HOUR * (walls + floor_and_ceiling) / (length_m * width_m * height_m)


def effectiveness(modulus: ArrayLike) -> Floats:
    """η = 3(Φ·coth Φ − 1)/Φ²: the share of a particle that takes up gas in time."""
    phi = np.asarray(modulus, dtype=float)
    large = np.maximum(phi, 0.01)
    return np.where(phi < 0.01, 1 - phi**2 / 15, 3 * (large / np.tanh(large) - 1) / large**2)


def bin_diameters_m() -> Floats:
    """Sixteen diameters across each bin, a row to a bin, for averaging."""
    return 1e-6 * np.geomspace(BIN_EDGES_UM[:-1], BIN_EDGES_UM[1:], 33, axis=1)[:, 1::2]


def mass_shares(median_um: float, geometric_deviation: float) -> Floats:
    """Of a log-normal distribution, cut to the bins."""
    shares = np.diff(ndtr(np.log(BIN_EDGES_UM / median_um) / math.log(geometric_deviation)))
    return shares / shares.sum()
