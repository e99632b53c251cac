"""A plan as the fields of an address."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certification.models import Certificate
from emissions.forms.fields import NumberField
from emissions.guidelines import GUIDELINES
from emissions.models import Listing
from emissions.toxicity import TOXICITY_SETS
from fitting.risk import EXPOSURE_RANGES, Exposure
from rooms.plan import HORIZON_DAYS, MOST_MATERIALS, PRESETS, Item, Plan, usual_area_m2

DIMENSIONS = ("length_m", "width_m", "height_m")
_ROW_PARTS = ("material", "area", "installed")
_LONGEST_WORK_DAYS = 3650
_EXPOSURE_LABELS = {
    "hours_a_day": _("Hours in the room a day"),
    "breathing_m3_d": _("Air breathed (m³ a day)"),
    "body_weight_kg": _("Body weight (kg)"),
    "weeks_a_year": _("Weeks a year"),
    "years": _("Years in the room"),
    "lifetime_years": _("Lifetime (years)"),
    "indoor_share": _("Share of time indoors, for hazard quotients"),
}


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1990 <= value.year <= 2200:
            raise forms.ValidationError(_("Enter a year from 1990 to 2200."))


class PlanForm(forms.Form):
    """Always bound: whatever the address leaves out takes its usual value."""

    room = forms.ChoiceField(
        label=_("The room"),
        initial="bedroom",
        choices=lambda: [
            (key, f"{one.name} ({' × '.join(map(str, one.dimensions_m))} m)") for key, one in PRESETS.items()
        ],
    )
    length_m = NumberField(_("Length (m)"), 0.5, 200, required=False)
    width_m = NumberField(_("Width (m)"), 0.5, 200, required=False)
    height_m = NumberField(_("Height (m)"), 1, 50, required=False)
    air_change_per_h = NumberField(
        _("Air change (/h)"), 0.05, 20, initial=0.5, help_text=_("About 0.25 shut tight, 0.5 usual, 1.5 with a fan.")
    )
    guideline = forms.ChoiceField(
        label=_("Guideline"), initial="protective", choices=[(key, one.name) for key, one in GUIDELINES.items()]
    )
    wanted_on = DayField(label=_("When do you want to move in? (optional)"), required=False)
    airing_days = NumberField(_("Days of airing after the work"), 0, 365, initial=0)
    airing_per_h = NumberField(_("Air change while airing (/h)"), 0.05, 20, initial=3)
    temperature_c = NumberField(_("Temperature (°C)"), 10, 45, initial=25)
    relative_humidity_pct = NumberField(_("Relative humidity (%)"), 10, 100, initial=50)
    toxicity_set = forms.ChoiceField(
        label=_("Toxicity values"), initial="lo-2013", choices=[(key, one.name) for key, one in TOXICITY_SETS.items()]
    )

    def __init__(self, given: Mapping[str, Any]) -> None:
        super().__init__({})
        for name, label in _EXPOSURE_LABELS.items():
            self.fields[name] = NumberField(label, *EXPOSURE_RANGES[name], initial=getattr(Exposure, name))
        self.defaults = {
            name: "" if field.initial is None else str(field.initial) for name, field in self.fields.items()
        }
        data = {name: given.get(name) or default for name, default in self.defaults.items()}
        numbers = sorted(int(found[1]) for key in given if (found := re.fullmatch(r"material_([1-9]\d{0,3})", key)))
        kept = [number for number in numbers if given[f"material_{number}"] and not given.get(f"remove_{number}")]
        self.count, self.is_too_long = min(len(kept), MOST_MATERIALS), len(kept) > MOST_MATERIALS
        for row, number in enumerate(kept[:MOST_MATERIALS], 1):
            data |= {f"{part}_{row}": given.get(f"{part}_{number}", "") for part in _ROW_PARTS}
            data[f"installed_{row}"] = data[f"installed_{row}"] or timezone.localdate().isoformat()
            self.fields[f"material_{row}"] = forms.CharField(
                label=_("Material"), max_length=40, widget=forms.HiddenInput
            )
            self.fields[f"area_{row}"] = NumberField(_("Area (m²)"), 0.001, 100_000, required=False)
            self.fields[f"installed_{row}"] = DayField(label=_("Installed on"))
        self.data = data
        self.listings: dict[str, Listing] = {}

    def clean(self) -> None:
        given, rows = self.cleaned_data, range(1, self.count + 1)
        codes = [given.get(f"material_{row}", "") for row in rows]
        usable = Listing.objects.filter(analysis__status="done").select_related(
            "material", "analysis__scheme_version", "analysis__test__commission__material"
        )
        self.listings = usable.in_bulk(codes, field_name="code")
        for row, code in zip(rows, codes, strict=True):
            if code and code not in self.listings:
                self.add_error(f"material_{row}", _("No public test with a usable result has this code."))
        if self.is_too_long:
            self.add_error(None, _("A plan holds up to 20 materials."))
        if any(self.data[name] for name in DIMENSIONS):
            for name in (name for name in DIMENSIONS if not self.data[name]):
                self.add_error(name, _("Give all three dimensions, or none."))
        if given.get("years", 0) > given.get("lifetime_years", 999):
            self.add_error("years", _("The years in the room cannot be more than the lifetime."))
        self._check_days({row: given[f"installed_{row}"] for row in rows if f"installed_{row}" in given})

    def _check_days(self, days: dict[int, date]) -> None:
        if not days:
            return
        last = max(days.values())
        for row in (row for row, day in days.items() if (last - day).days > _LONGEST_WORK_DAYS):
            self.add_error(f"installed_{row}", _("All materials must go in within ten years of each other."))
        if (wanted := self.cleaned_data.get("wanted_on")) and not last <= wanted <= last + timedelta(days=HORIZON_DAYS):
            self.add_error("wanted_on", _("Choose a day within the three years after the last material goes in."))

    def plan(self) -> Plan:
        given, preset = self.cleaned_data, PRESETS[self.cleaned_data["room"]]
        size = (given["length_m"], given["width_m"], given["height_m"]) if given["length_m"] else preset.dimensions_m
        labels = Certificate.objects.in_bulk(list(self.listings), field_name="number")
        items = [
            Item(
                listing,
                given[f"area_{row}"] or usual_area_m2(listing.material.category, *size),
                given[f"installed_{row}"],
                labels.get(listing.code),
            )
            for row in range(1, self.count + 1)
            for listing in [self.listings[given[f"material_{row}"]]]
        ]
        same = (
            "air_change_per_h",
            "wanted_on",
            "airing_days",
            "airing_per_h",
            "temperature_c",
            "relative_humidity_pct",
            "toxicity_set",
        )
        return Plan(
            dimensions_m=size,
            is_dwelling=preset.is_dwelling,
            items=items,
            guideline_key=given["guideline"],
            exposure=Exposure(**{name: given[name] for name in EXPOSURE_RANGES}),
            **{name: given[name] for name in same},
        )

    def query(self, **changes: str) -> str:
        """The shortest address of this plan."""
        return urlencode(
            {name: value for name, value in {**self.data, **changes}.items() if value != self.defaults.get(name, "")}
        )

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "number": row,
                "listing": self.listings.get(self.data[f"material_{row}"]),
                **{part: self[f"{part}_{row}"] for part in _ROW_PARTS},
            }
            for row in range(1, self.count + 1)
        ]

    def exposure_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _EXPOSURE_LABELS]
