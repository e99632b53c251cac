"""A plan as the fields of an address."""

import re
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from emissions.forms.fields import NumberField
from emissions.guidelines import GUIDELINES
from emissions.toxicity import TOXICITY_SETS
from fitting.risk import EXPOSURE_RANGES, Exposure
from rooms.forms.days import DayField
from rooms.forms.readings import PackedReadingField, packed
from rooms.materials import Product, products_by_code
from rooms.plan import HORIZON_DAYS, MOST_MATERIALS, SUMMER_C, SUMMER_PCT, Item, Plan
from rooms.readings import MOST_READINGS, Reading
from rooms.surfaces import PRESETS, SURFACES, Size, usual_area_m2, usual_surface
from rooms.typical import KINDS

DIMENSIONS = ("length_m", "width_m", "height_m")
_ROW_PARTS = ("material", "surface", "area", "installed")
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


def _numbered(given: Mapping[str, Any], name: str, removal: str) -> list[int]:
    """The rows that the address holds, without those that it asks to remove."""
    numbers = sorted(int(found[1]) for key in given if (found := re.fullmatch(rf"{name}_([1-9][0-9]{{0,3}})", key)))
    return [number for number in numbers if given[f"{name}_{number}"] and not given.get(f"{removal}_{number}")]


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
    summer = forms.BooleanField(
        label=_("A Taiwanese summer: 30 °C and 75 percent humidity"),
        help_text=_("This corrects formaldehyde only."),
        required=False,
    )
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
        self.data = data | self._add_materials(given) | self._add_readings(given)
        self.products: dict[str, Product] = {}

    def _add_materials(self, given: Mapping[str, Any]) -> dict[str, str]:
        """A button adds one as `add=surface:code`."""
        rows = [
            {part: given.get(f"{part}_{number}", "") for part in _ROW_PARTS}
            for number in _numbered(given, "material", "remove")
        ]
        surface, _colon, code = given.get("add", "").partition(":")
        if code:
            rows.append({"material": code, "surface": surface, "area": "", "installed": ""})
        self.count, self.is_too_long = min(len(rows), MOST_MATERIALS), len(rows) > MOST_MATERIALS
        data: dict[str, str] = {}
        for row, parts in enumerate(rows[:MOST_MATERIALS], 1):
            data |= {f"{part}_{row}": value for part, value in parts.items()}
            data[f"installed_{row}"] = parts["installed"] or timezone.localdate().isoformat()
            self.fields[f"material_{row}"] = forms.CharField(
                label=_("Material"), max_length=40, widget=forms.HiddenInput
            )
            self.fields[f"surface_{row}"] = forms.ChoiceField(
                label=_("Surface"), choices=[(key, key) for key in SURFACES], required=False, widget=forms.HiddenInput
            )
            self.fields[f"area_{row}"] = NumberField(_("Area (m²)"), 0.001, 100_000, required=False)
            self.fields[f"installed_{row}"] = DayField(label=_("Installed on"))
        return data

    def _add_readings(self, given: Mapping[str, Any]) -> dict[str, str]:
        texts = list(dict.fromkeys(given[f"reading_{number}"] for number in _numbered(given, "reading", "forget")))
        self.has_too_many_readings = len(texts) > MOST_READINGS
        data = {f"reading_{row}": text for row, text in enumerate(texts[:MOST_READINGS], 1)}
        self.reading_names = list(data)
        self.fields.update({name: PackedReadingField(label=_("Measurement")) for name in data})
        return data

    def clean(self) -> None:
        given, rows = self.cleaned_data, range(1, self.count + 1)
        codes = [given.get(f"material_{row}", "") for row in rows]
        self.products = products_by_code(codes)
        for row, code in zip(rows, codes, strict=True):
            if code in KINDS and code not in self.products:
                self.add_error(f"material_{row}", _("Too few tests of this kind are listed to say what is typical."))
            elif code and code not in self.products:
                self.add_error(f"material_{row}", _("No public test with a usable result has this code."))
        if self.is_too_long:
            self.add_error(None, _("A plan holds up to 20 materials."))
        if self.has_too_many_readings:
            self.add_error(None, _("A plan holds up to 12 measurements. Remove some first."))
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
        for name in self.reading_names:
            if (reading := self.cleaned_data.get(name)) and abs((reading.measured_on - last).days) > _LONGEST_WORK_DAYS:
                self.add_error(name, _("A measurement must be within ten years of the work."))

    @property
    def size(self) -> Size:
        given = self.cleaned_data
        if all(given.get(name) for name in DIMENSIONS):
            return given["length_m"], given["width_m"], given["height_m"]
        return PRESETS[given.get("room", "bedroom")].dimensions_m

    def _surface(self, row: int, product: Product | None) -> str:
        return self.cleaned_data.get(f"surface_{row}") or usual_surface(product.category if product else "")

    def _usual_area_m2(self, row: int, product: Product) -> float:
        return usual_area_m2(self._surface(row, product), self.size, product.category)

    def plan(self) -> Plan:
        given = dict(self.cleaned_data)
        if given["summer"]:
            given["temperature_c"] = max(given["temperature_c"], SUMMER_C)
            given["relative_humidity_pct"] = max(given["relative_humidity_pct"], SUMMER_PCT)
        items = [
            Item(product, given[f"area_{row}"] or self._usual_area_m2(row, product), given[f"installed_{row}"])
            for row in range(1, self.count + 1)
            for product in [self.products[given[f"material_{row}"]]]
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
            dimensions_m=self.size,
            is_dwelling=PRESETS[given["room"]].is_dwelling,
            readings=[given[name] for name in self.reading_names],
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

    def with_readings(self, readings: list[Reading]) -> "PlanForm":
        first = len(self.reading_names) + 1
        return PlanForm({**self.data, **{f"reading_{row}": packed(one) for row, one in enumerate(readings, first)}})

    def rows(self, surface: str) -> Iterator[dict[str, Any]]:
        """The materials on one surface."""
        for row in range(1, self.count + 1):
            product = self.products.get(self.cleaned_data.get(f"material_{row}", ""))
            if self._surface(row, product) == surface:
                if product:
                    self.fields[f"area_{row}"].widget.attrs["placeholder"] = f"{self._usual_area_m2(row, product):g}"
                yield {"number": row, "product": product, **{part: self[f"{part}_{row}"] for part in _ROW_PARTS}}

    def reading_rows(self) -> list[dict[str, Any]]:
        return [
            {"number": row, "field": self[name], "reading": self.cleaned_data.get(name)}
            for row, name in enumerate(self.reading_names, 1)
        ]

    def exposure_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _EXPOSURE_LABELS]
