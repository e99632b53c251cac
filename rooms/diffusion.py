"""The three-phase model and the estimate of a slab, as pages and the API show them."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.charts.description import Chart, Style, Trace
from emissions.charts.runs import time_label
from emissions.measurements import Measurements, Quantity
from emissions.readers.names import compound_key
from fitting.arrays import Floats
from fitting.particles import BIN_EDGES_UM
from fitting.slab_estimate import FEWEST_SAMPLES, SlabEstimate, estimate_slab
from fitting.three_phase import Phases, Setting, simulate

BINS = [f"{low:g}–{high:g} µm" for low, high in pairwise(BIN_EDGES_UM)]
VARIED = ("air_change_per_h", "median_diameter_um", "content_mg_m3", "diffusivity_m2_s", "partition", "transfer_m_s")


def _totals(phases: Phases) -> dict[str, float]:
    return {
        "peak_gas": float(phases.gas.max()),
        "gas_dose": float(phases.gas_dose[-1]),
        "dust_dose": float(phases.dust_dose[:, -1].sum()),
        "emitted_mg": float(phases.emitted_mg[-1]),
    }


@dataclass(frozen=True)
class Study:
    setting: Setting

    @cached_property
    def phases(self) -> Phases:
        return simulate(self.setting, np.geomspace(0.05, self.setting.duration_h, 70))

    def _varied(self, name: str, factor: float) -> Phases:
        return simulate(replace(self.setting, **{name: factor * getattr(self.setting, name)}), self.phases.time_h)

    def totals(self) -> dict[str, float]:
        return _totals(self.phases)

    def bins(self) -> list[dict[str, Any]]:
        """At the end of the duration."""
        phases = self.phases
        return [
            {
                "size": size,
                **{name: float(getattr(phases, name)[row]) for name in ("deposition_per_h", "adsorption_per_h")},
                **{name: float(getattr(phases, name)[row, -1]) for name in ("dust", "dust_dose", "deposited_mg")},
            }
            for row, size in enumerate(BINS)
        ]

    def sensitivity(self) -> list[dict[str, Any]]:
        """Each total as a multiple of the plain case, with one parameter halved or doubled."""
        plain = self.totals()
        return [
            {"parameter": name, "factor": factor}
            | {
                key: value / plain[key] if plain[key] else None
                for key, value in _totals(self._varied(name, factor)).items()
            }
            for name in VARIED
            for factor in (0.5, 2)
        ]

    def charts(self) -> list[Chart]:
        phases, unit = self.phases, _("Concentration (mg/m³)")

        def chart(title: str, y_label: str, lines: dict[str, Floats]) -> Chart:
            traces = [
                Trace(name, phases.time_h.tolist(), y.tolist(), Style.LINE, colour)
                for colour, (name, y) in enumerate(lines.items())
            ]
            return Chart(title=title, x_label=time_label(), y_label=y_label, traces=traces, log_x=True, most_decades=6)

        rate = self.setting.air_change_per_h
        gases = {f"{rate * factor:g} /h": self._varied("air_change_per_h", factor).gas for factor in (1, 0.5, 2)}
        return [
            chart(_("The gas, at three air changes"), unit, gases),
            chart(_("The compound carried on dust"), unit, dict(zip(BINS, phases.on_dust, strict=True))),
            chart(_("The dust itself"), unit, dict(zip(BINS, phases.dust, strict=True))),
            chart(
                _("Inhaled dose"), "mg/kg", {_("As gas"): phases.gas_dose, _("On dust"): phases.dust_dose.sum(axis=0)}
            ),
        ]

    def to_json(self) -> dict[str, Any]:
        curves = {name: values.tolist() for name, values in asdict(self.phases).items()}
        return {
            **curves,
            "bin_edges_um": BIN_EDGES_UM.tolist(),
            "totals": self.totals(),
            "sensitivity": self.sensitivity(),
        }


def estimate_from_run(run: Measurements, compound: str, **conditions: float) -> tuple[SlabEstimate, Chart]:
    series = next((one for one in run.series if one.compound == compound_key(compound)), None)
    samples = (
        [(s.time_h, s.value) for s in series.samples if s.detected and s.time_h > 0 and (s.value or 0) > 0]
        if series
        else []
    )
    if (
        not series
        or series.quantity != Quantity.CONCENTRATION
        or len({time for time, _value in samples}) < FEWEST_SAMPLES
    ):
        raise Refusal(
            "too_few", _("The run needs six or more detected concentrations of this compound."), field="compound"
        )
    times, values = np.array(samples).T
    estimate = estimate_slab(times, values, **conditions)
    smooth = np.geomspace(times[0], times[-1], 60)
    fitted = estimate.slab.concentration(
        smooth, loading_m2_m3=conditions["loading_m2_m3"], loss_per_h=conditions["air_change_per_h"]
    )
    traces = [
        Trace(_("Measured"), times.tolist(), values.tolist()),
        Trace(_("Diffusion model"), smooth.tolist(), fitted.tolist(), Style.LINE, 1, secondary=True),
    ]
    return estimate, Chart(
        title=series.compound, x_label=time_label(), y_label=_("Concentration (mg/m³)"), traces=traces
    )
