"""A slab's gas, the dust in the air, and the gas that the dust carries, after Liao et al. 2000.

    gas       dCa/dt   = L·flux − N·Ca − Σ λa·Ca
    on dust   dCd/dt   = λa·Ca − (N + λd)·Cd
    dust      dn/dt    = N·n_outdoor + source − (N + λd)·n

λa = Kf·Ce^(m−1)·Z·η(Φ)·N is our reading of a formula that does not close dimensionally as printed.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fitting import particles
from fitting.arrays import Floats
from fitting.diffusion import SECONDS_PER_HOUR, Complexes, Slab, invert

_REPRESENTATIVE_H = 24.0  # Ce is the gas at this time, without dust


@dataclass(frozen=True, kw_only=True)
class Setting:
    """The slab's defaults are the source's check case. It gives no values for dust, so those are only examples."""

    content_mg_m3: float = 5.28e4
    diffusivity_m2_s: float = 7.65e-11
    partition: float = 3289
    transfer_m_s: float = 1e-3
    thickness_m: float = 0.0159
    area_m2: float = 26.9664
    length_m: float = 4
    width_m: float = 3
    height_m: float = 2.5
    air_change_per_h: float = 1
    duration_h: float = 672
    outdoor_dust_mg_m3: float = 0.05
    dust_source_mg_h: float = 1
    median_diameter_um: float = 1
    geometric_deviation: float = 2.5
    particle_density_kg_m3: float = 1000
    turbulence_per_s: float = 0.1
    freundlich_k: float = 0.01
    freundlich_m: float = 0.8
    particle_diffusivity_m2_s: float = 1e-16
    breathing_m3_h: float = 0.5
    body_weight_kg: float = 65

    @property
    def slab(self) -> Slab:
        return Slab(**{name: getattr(self, name) for name in Slab.__dataclass_fields__})

    @property
    def volume_m3(self) -> float:
        return self.length_m * self.width_m * self.height_m


SETTING_RANGES = {
    "content_mg_m3": (1e-3, 1e9),
    "diffusivity_m2_s": (1e-16, 1e-6),
    "partition": (1, 1e9),
    "transfer_m_s": (1e-6, 0.1),
    "thickness_m": (1e-5, 1),
    "area_m2": (0.001, 1e5),
    "length_m": (0.1, 200),
    "width_m": (0.1, 200),
    "height_m": (0.1, 50),
    "air_change_per_h": (0.01, 50),
    "duration_h": (1, 87600),
    "outdoor_dust_mg_m3": (0, 100),
    "dust_source_mg_h": (0, 1e5),
    "median_diameter_um": (0.05, 10),
    "geometric_deviation": (1.1, 5),
    "particle_density_kg_m3": (100, 20000),
    "turbulence_per_s": (0.001, 100),
    "freundlich_k": (0, 1000),
    "freundlich_m": (0.1, 2),
    "particle_diffusivity_m2_s": (1e-22, 1e-6),
    "breathing_m3_h": (0.05, 5),
    "body_weight_kg": (2, 300),
}


@dataclass(frozen=True)
class Phases:
    """Arrays of two dimensions have a row for each size bin. Doses are in mg/kg since the start."""

    time_h: Floats
    gas: Floats
    on_dust: Floats
    dust: Floats
    gas_dose: Floats
    dust_dose: Floats
    deposited_mg: Floats  # of the compound, on settled dust
    emitted_mg: Floats
    deposition_per_h: Floats
    adsorption_per_h: Floats


def simulate(setting: Setting, time_h: ArrayLike) -> Phases:
    times, slab, air_change = np.asarray(time_h, dtype=float), setting.slab, setting.air_change_per_h
    loading, diameters = setting.area_m2 / setting.volume_m3, particles.bin_diameters_m()
    deposition = particles.deposition_per_h(
        diameters,
        length_m=setting.length_m,
        width_m=setting.width_m,
        height_m=setting.height_m,
        density_kg_m3=setting.particle_density_kg_m3,
        turbulence_per_s=setting.turbulence_per_s,
    ).mean(axis=1)
    removal = air_change + deposition
    supply = air_change * setting.outdoor_dust_mg_m3 + setting.dust_source_mg_h / setting.volume_m3
    steady_dust = supply * particles.mass_shares(setting.median_diameter_um, setting.geometric_deviation) / removal

    typical = max(float(slab.concentration(_REPRESENTATIVE_H, loading_m2_m3=loading, loss_per_h=air_change)), 1e-6)
    reach_m = math.sqrt(setting.particle_diffusivity_m2_s * SECONDS_PER_HOUR / air_change)
    capacity = setting.freundlich_k * typical ** (setting.freundlich_m - 1) * steady_dust
    adsorption = capacity * particles.effectiveness(diameters / reach_m).mean(axis=1) * air_change
    loss = air_change + float(adsorption.sum())

    def gas(s: Complexes) -> Complexes:
        return slab.gas_transform(s, loading, loss)

    def on_dust(s: Complexes) -> Complexes:
        return adsorption[:, None, None] * gas(s) / (s + removal[:, None, None])

    def flux(s: Complexes) -> Complexes:
        return gas(s) * (s + loss) / loading

    intake, dust_exposure = setting.breathing_m3_h / setting.body_weight_kg, invert(lambda s: on_dust(s) / s, times)
    return Phases(
        time_h=times,
        gas=np.maximum(invert(gas, times), 0),
        on_dust=np.maximum(invert(on_dust, times), 0),
        dust=steady_dust[:, None] * -np.expm1(-removal[:, None] * times),
        gas_dose=intake * invert(lambda s: gas(s) / s, times),
        dust_dose=intake * dust_exposure,
        deposited_mg=setting.volume_m3 * deposition[:, None] * dust_exposure,
        emitted_mg=setting.area_m2 * invert(lambda s: flux(s) / s, times),
        deposition_per_h=deposition,
        adsorption_per_h=adsorption,
    )
