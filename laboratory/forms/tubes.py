"""The forms of a sampling sheet."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from emissions.forms.fields import NumberField
from laboratory.models import Tube
from laboratory.sampling.rows import HEADINGS, LONGEST_NAME, MOST_TUBES, RANGES, Row, clock_time, hours_at

_SPARE_ROWS = 2


def _number(name: str, **kwargs: Any) -> NumberField:
    return NumberField(HEADINGS[name], *RANGES[name], **kwargs)


class PlanForm(forms.Form):
    """No flow is offered, because only the laboratory knows its pumps."""

    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    times_h = forms.CharField(label=_("Sampling times (h)"), max_length=1000, help_text=_("With a space between them."))
    voc_flow = _number("flow_ml_min", required=False)
    voc_duration = _number("duration_min", required=False)
    hcho_flow = _number("flow_ml_min", required=False)
    hcho_duration = _number("duration_min", required=False)
    hcho_extract = _number("extract_ml", required=False)

    def clean_times_h(self) -> list[float | None]:
        words = re.split(r"[\s;、，]+|,\s", self.cleaned_data["times_h"].strip(" ,;、，"))
        if len(words) >= MOST_TUBES // 2:
            raise forms.ValidationError(gettext("A sheet holds at most %(most)s tubes.") % {"most": MOST_TUBES})
        if any("," in word for word in words):
            raise forms.ValidationError(gettext("Put a space between times, and write a point for decimals."))
        return [_number("time_h").clean(word) for word in words]

    def clean(self) -> None:
        given = self.cleaned_data
        for method in ("voc", "hcho"):
            pair = [f"{method}_flow", f"{method}_duration"]
            missing = [name for name in pair if given.get(name) is None and name not in self.errors]
            if len(missing) == 1:
                self.add_error(missing[0], gettext("Give both the flow and the duration."))
        if not (self.errors or given["voc_flow"] or given["hcho_flow"]):
            self.add_error(None, gettext("Give the flow and the duration of at least one method."))

    def methods(self) -> dict[str, Row]:
        given = self.cleaned_data
        return {
            method.upper(): Row(
                name="",
                flow_ml_min=given[f"{method}_flow"],
                duration_min=given[f"{method}_duration"],
                extract_ml=given.get(f"{method}_extract"),
            )
            for method in ("voc", "hcho")
            if given[f"{method}_flow"]
        }


class TubeForm(forms.Form):
    name = forms.CharField(label=HEADINGS["name"], max_length=LONGEST_NAME, required=False)
    time_h = _number("time_h", required=False)
    clock = forms.CharField(label=_("Real time"), max_length=30, required=False)
    flow_ml_min = _number("flow_ml_min", required=False)
    duration_min = _number("duration_min", required=False)
    volume_l = _number("volume_l", required=False)
    extract_ml = _number("extract_ml", required=False)
    dilution = _number("dilution", required=False)
    kind = forms.ChoiceField(label=HEADINGS["kind"], choices=Tube.Kind.choices, required=False)
    remove = forms.BooleanField(label=_("Remove"), required=False)

    def __init__(self, *args: Any, start: datetime | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.start, self.title = start, self["name"].value() or gettext("New tube")
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{self.title}: {field.label}"
        if moment := clock_time(start, self.initial.get("time_h")):
            self.fields["clock"].widget.attrs["placeholder"] = f"{moment:%H:%M}"

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("remove"):
            self.errors.clear()
        elif not given.get("name") and "name" not in self.errors and any(map(given.get, (*RANGES, "clock"))):
            self.add_error("name", gettext("Give the tube the name that the instrument's export will have."))
        elif given.get("clock") and given.get("kind") != Tube.Kind.BLANK:
            try:
                given["time_h"] = hours_at(given["clock"], self.start, given.get("time_h"))
            except forms.ValidationError as error:
                self.add_error("clock", error)

    def row(self) -> Row | None:
        given = self.cleaned_data
        if given.get("remove") or not given.get("name"):
            return None
        return Row(name=given["name"], kind=given["kind"] or Tube.Kind.SAMPLE, **{one: given[one] for one in RANGES})


class SheetForm(forms.Form):
    """What the sheet's page holds besides its tubes."""

    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    pasted = forms.CharField(
        label=_("Cells, with their headings"),
        max_length=100_000,
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
        help_text=_(
            "Such as Sample, Clock time and Volume (L). Tubes with these names are corrected, and new names are added."
        ),
    )
    replace = forms.BooleanField(label=_("Remove the tubes that are not pasted"), required=False)


def tube_forms(data: Any, rows: Sequence[Row], start: datetime | None) -> list[TubeForm]:
    """One for each row that was sent, or else for each of these and a few spare."""
    if data is None:
        initials = [*map(asdict, rows), *[{}] * _SPARE_ROWS]
        return [TubeForm(prefix=f"t{at}", initial=one, start=start) for at, one in enumerate(initials)]
    sent = [at for at in range(MOST_TUBES + _SPARE_ROWS) if f"t{at}-name" in data]
    return [TubeForm(data, prefix=f"t{at}", start=start) for at in sent]
