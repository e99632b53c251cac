"""A dry slab with a sealed back, emitting into well-mixed air. Units are mg, m and h.

With q = √(s/Dm) and G = 1/(1/h + 1/(K·Dm·q·tanh(q·b))), the gas concentration has the Laplace transform
Ca(s) = (Ca0 + L·G·Cm0/(K·s))/(s + loss + L·G), where the loss is ventilation plus uptake by dust.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fitting.arrays import Floats

Complexes = NDArray[np.complex128]
SECONDS_PER_HOUR = 3600

# Weideman's (2006) contour for Talbot's method. It suits these transforms, whose poles all lie on the
# negative real axis, and gives about twelve digits from twelve evaluations.
_NODES = 24
_ANGLES = (np.arange(_NODES // 2) + 0.5) * 2 * np.pi / _NODES
_CONTOUR = _NODES * (-0.6122 + 0.5017 * _ANGLES / np.tan(0.6407 * _ANGLES) + 0.2645j * _ANGLES)
_TANGENT = 0.5017 * (1 / np.tan(0.6407 * _ANGLES) - 0.6407 * _ANGLES / np.sin(0.6407 * _ANGLES) ** 2) + 0.2645j
_WEIGHTS = 2 * np.exp(_CONTOUR) * _TANGENT


def invert(transform: Callable[[Complexes], Complexes], time_h: ArrayLike) -> Floats:
    """The inverse Laplace transform at times above zero."""
    times = np.asarray(time_h, dtype=float)
    return (transform(_CONTOUR / times[..., None]) @ _WEIGHTS).imag / times


@dataclass(frozen=True, kw_only=True)
class Slab:
    content_mg_m3: float  # Cm0, uniform at the start
    diffusivity_m2_s: float  # Dm
    partition: float  # K, material over air
    transfer_m_s: float  # h
    thickness_m: float  # b

    def conductance(self, s: Complexes) -> Complexes:
        """G, in m/h."""
        diffusivity = self.diffusivity_m2_s * SECONDS_PER_HOUR
        q = np.sqrt(s / diffusivity)
        inside = self.partition * diffusivity * q * np.tanh(q * self.thickness_m)
        return np.asarray(1 / (1 / (self.transfer_m_s * SECONDS_PER_HOUR) + 1 / inside), dtype=complex)

    def gas_transform(self, s: Complexes, loading_m2_m3: float, loss_per_h: float) -> Complexes:
        """For air that starts clean."""
        supply = loading_m2_m3 * self.conductance(s)
        return supply * self.content_mg_m3 / (self.partition * s) / (s + loss_per_h + supply)

    def concentration(self, time_h: ArrayLike, *, loading_m2_m3: float, loss_per_h: float) -> Floats:
        return invert(lambda s: self.gas_transform(s, loading_m2_m3, loss_per_h), time_h)
