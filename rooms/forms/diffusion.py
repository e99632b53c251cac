from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.forms.fields import NumberField
from emissions.forms.runs import AnonymousRunForm
from emissions.models import Listing
from fitting.three_phase import SETTING_RANGES, Setting

GROUPS = {
    _("The material"): {
        "content_mg_m3": _("Initial content, Cm0 (mg/m³)"),
        "diffusivity_m2_s": _("Diffusivity, Dm (m²/s)"),
        "partition": _("Partition coefficient, K"),
        "transfer_m_s": _("Surface transfer, h (m/s)"),
        "thickness_m": _("Thickness (m)"),
        "area_m2": _("Area (m²)"),
    },
    _("The room"): {
        "length_m": _("Length (m)"),
        "width_m": _("Width (m)"),
        "height_m": _("Height (m)"),
        "air_change_per_h": _("Air change (/h)"),
        "turbulence_per_s": _("Turbulence, ke (/s)"),
        "duration_h": _("Duration (h)"),
    },
    _("The dust (these defaults are only examples)"): {
        "outdoor_dust_mg_m3": _("Outdoor dust (mg/m³)"),
        "dust_source_mg_h": _("Indoor dust source (mg/h)"),
        "median_diameter_um": _("Mass median diameter (µm)"),
        "geometric_deviation": _("Geometric standard deviation"),
        "particle_density_kg_m3": _("Particle density (kg/m³)"),
        "freundlich_k": _("Freundlich constant, Kf"),
        "freundlich_m": _("Freundlich exponent, m"),
        "particle_diffusivity_m2_s": _("Diffusivity in a particle, Ds (m²/s)"),
    },
    _("The person"): {"breathing_m3_h": _("Air breathed (m³/h)"), "body_weight_kg": _("Body weight (kg)")},
}
LABELS = {name: label for group in GROUPS.values() for name, label in group.items()}


class ThreePhaseForm(forms.Form):
    def __init__(self, given: Mapping[str, Any]) -> None:
        super().__init__({name: given.get(name) or f"{getattr(Setting, name):g}" for name in LABELS})
        for name, label in LABELS.items():
            self.fields[name] = NumberField(label, *SETTING_RANGES[name])

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in group]) for title, group in GROUPS.items()]


class SlabForm(AnonymousRunForm):
    test = forms.ModelChoiceField(
        Listing.objects.filter(is_reference=True, material__material_class="dry", rates__model__gt="")
        .distinct()
        .order_by("code"),
        to_field_name="code",
        required=False,
        label=_("A reference test"),
        empty_label=_("None: use my own run"),
    )
    compound = forms.CharField(label=_("Compound"), max_length=120, initial="HCHO")
    thickness_m = NumberField(LABELS["thickness_m"], *SETTING_RANGES["thickness_m"], initial=0.012)
    transfer_m_s = NumberField(LABELS["transfer_m_s"], *SETTING_RANGES["transfer_m_s"], initial=0.001)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["tvoc_definition"]
        tests: Any = self.fields["test"]
        tests.queryset = tests.queryset.select_related("material")
        tests.label_from_instance = lambda one: f"{one.code} {one.material} {one.material.description}"
