from dataclasses import replace

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from fitting.particles import deposition_per_h, effectiveness
from fitting.slab_estimate import estimate_slab
from fitting.three_phase import SETTING_RANGES, Setting, simulate

TIMES = [1, 6, 24, 96, 672]
CLEAN, DUSTY = Setting(freundlich_k=0), Setting(freundlich_k=20, particle_diffusivity_m2_s=1e-14)


def test_the_check_values():
    assert simulate(CLEAN, TIMES).gas == pytest.approx([6.7417, 4.7241, 2.7044, 1.4116, 0.31302], rel=1e-4)
    room = {"length_m": 3, "width_m": 4, "height_m": 2.5, "density_kg_m3": 1000, "turbulence_per_s": 0.1}
    assert deposition_per_h([1e-7, 1e-6, 1e-5], **room) == pytest.approx([0.0378, 0.0552, 4.41], rel=0.005)
    assert effectiveness([0, 1, 1e4]) == pytest.approx([1, 3 * (1 / np.tanh(1) - 1), 3e-4], rel=1e-3)


@pytest.mark.parametrize("setting", [CLEAN, DUSTY, replace(CLEAN, diffusivity_m2_s=1e-13, partition=50)])
def test_against_de_hoogs_inversion(setting):
    phases = simulate(setting, TIMES)
    loading, loss, diffusivity = (
        setting.area_m2 / 30,
        1 + float(phases.adsorption_per_h.sum()),
        3600 * setting.diffusivity_m2_s,
    )

    def transform(s):
        q = mpmath.sqrt(s / diffusivity)
        g = 1 / (1 / 3.6 + 1 / (setting.partition * diffusivity * q * mpmath.tanh(q * setting.thickness_m)))
        return loading * g * setting.content_mg_m3 / (setting.partition * s) / (s + loss + loading * g)

    assert phases.gas == pytest.approx(
        [float(mpmath.invertlaplace(transform, t, method="dehoog")) for t in TIMES], rel=1e-6
    )


@pytest.mark.parametrize("setting", [CLEAN, DUSTY])
def test_against_finite_volumes_with_mass_conserved(setting):
    phases, cells = simulate(setting, TIMES), 150
    edges = setting.thickness_m * np.linspace(0, 1, cells + 1) ** 2
    widths, gaps, diffusivity = np.diff(edges), np.diff((edges[1:] + edges[:-1]) / 2), 3600 * setting.diffusivity_m2_s
    adsorption, removal = phases.adsorption_per_h, 1 + phases.deposition_per_h

    def slope(_t, y):
        slab, gas, on_dust = y[:cells], y[cells], y[cells + 2 :]
        surface = (slab[0] / setting.partition - gas) / (1 / 3.6 + widths[0] / (2 * diffusivity * setting.partition))
        outward = np.concatenate([[surface], diffusivity * np.diff(slab) / gaps, [0]])
        air = setting.area_m2 / 30 * surface - (1 + adsorption.sum()) * gas
        return np.concatenate([np.diff(outward) / widths, [air, gas], adsorption * gas - removal * on_dust])

    start = np.concatenate([np.full(cells, setting.content_mg_m3), np.zeros(2 + adsorption.size)])
    solved = solve_ivp(slope, (0, 672), start, "BDF", t_eval=TIMES, rtol=1e-7, atol=1e-10).y
    assert phases.gas == pytest.approx(solved[cells], rel=1e-3)
    assert phases.on_dust == pytest.approx(solved[cells + 2 :], rel=1e-3)
    assert phases.gas_dose == pytest.approx(0.5 / 65 * solved[cells + 1], rel=1e-3)
    left_the_slab = setting.area_m2 * widths @ (setting.content_mg_m3 - solved[:cells])
    ventilated = 30 * 65 / 0.5 * (phases.gas_dose + phases.dust_dose.sum(axis=0))
    accounted = 30 * (phases.gas + phases.on_dust.sum(axis=0)) + ventilated + phases.deposited_mg.sum(axis=0)
    assert accounted == pytest.approx(left_the_slab, rel=1e-3)
    assert phases.emitted_mg == pytest.approx(accounted, rel=1e-8)


@given(
    st.fixed_dictionaries(
        {name: st.sampled_from([*bounds, getattr(Setting, name)]) for name, bounds in SETTING_RANGES.items()}
    )
)
def test_any_allowed_setting_is_finite_and_emits_no_more_than_it_holds(values):
    setting = Setting(**values)
    phases = simulate(setting, np.geomspace(0.05, setting.duration_h, 8))
    assert all(np.isfinite(array).all() for array in vars(phases).values())
    assert phases.emitted_mg.max() <= 1.000001 * setting.content_mg_m3 * setting.thickness_m * setting.area_m2


def estimate(slab, times):
    values = slab.concentration(times, loading_m2_m3=0.4, loss_per_h=0.5) * np.random.default_rng(1).lognormal(
        0, 0.03, times.size
    )
    return estimate_slab(
        times, values, loading_m2_m3=0.4, air_change_per_h=0.5, thickness_m=slab.thickness_m, transfer_m_s=1e-3
    )


def test_a_run_that_empties_the_slab_determines_it():
    found = estimate(CLEAN.slab, np.geomspace(0.3, 1500, 40))
    assert found.undetermined == []
    assert vars(found.slab) == pytest.approx(vars(CLEAN.slab), rel=0.2)


def test_two_days_of_a_thick_slab_determine_only_products_of_the_parameters():
    found = estimate(replace(CLEAN.slab, diffusivity_m2_s=1e-12, partition=3e4), np.arange(2.0, 49, 2))
    assert (len(found.undetermined), found.misfit < 0.05) == (3, True)
