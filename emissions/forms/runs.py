"""The form of a chamber run: its file and its conditions."""

import base64
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.compounds import HCHO, TVOC
from emissions.forms.fields import MeasurementField, NumberField, condition_field, not_in_future
from emissions.forms.materials import scheme_field
from emissions.forms.previews import PreviewForm
from emissions.measurements import ReportedResult, TvocDefinition, uncertainty_fields
from emissions.models.materials import MATERIAL_CLASSES
from emissions.prefill import REPORT_NUMBER_LENGTH
from emissions.readers.limits import MAX_FILE_BYTES
from emissions.self_check import check_anonymous_size
from emissions.services.chamber_tests import SETTING_NAMES
from emissions.services.drafts import ChamberSettings


class RunDataForm(forms.Form):
    """What every page that takes a run asks for."""

    file = forms.FileField(
        label=_("File"), required=False, allow_empty_file=True, help_text=_("CSV, TSV, xlsx, xls or ods, up to 10 MB.")
    )
    pasted = forms.CharField(
        label=_("Or paste the cells, with their headings"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
    )
    loading_m2_m3 = condition_field(
        "loading_m2_m3", _("Loading (m²/m³)"), help_text=_("Often 0.4, and less for solvent products.")
    )
    air_change_per_h = condition_field("air_change_per_h", _("Air change (/h)"), initial=0.5)
    tvoc_definition = forms.ChoiceField(
        label=_("TVOC is the sum of"),
        choices=[(definition.value, definition.label) for definition in TvocDefinition],
        initial=TvocDefinition.BTEX.value,
    )

    def clean(self) -> None:
        if self.cleaned_data.get("file") is not None and self.cleaned_data.get("pasted", "").strip():
            self.add_error("pasted", _("Choose a file or paste cells, not both."))

    def new_content(self) -> tuple[bytes, str] | None:
        if (file := self.cleaned_data.get("file")) is not None:
            return file.read(MAX_FILE_BYTES + 1), file.name
        pasted = self.cleaned_data.get("pasted", "")
        return (pasted.encode(), "pasted.tsv") if pasted.strip() else None


def _uncertainty_field() -> NumberField:
    return condition_field("uncertainty_pct", _("Expanded uncertainty (%, optional)"), required=False)


class UploadForm(PreviewForm, RunDataForm):
    append = forms.BooleanField(label=_("Add these samples to those already saved"), required=False)
    temperature_c = condition_field("temperature_c", _("Temperature (°C)"), initial=25)
    relative_humidity_pct = condition_field("relative_humidity_pct", _("Relative humidity (%)"), initial=50)
    uncertainty_pct = _uncertainty_field()
    specimen_area_m2 = condition_field("specimen_area_m2", _("Specimen area (m², optional)"), required=False)
    specimen_mass_g = condition_field("specimen_mass_g", _("Specimen mass (g, optional)"), required=False)
    report_number = forms.CharField(
        label=_("Report number (optional)"), max_length=REPORT_NUMBER_LENGTH, required=False
    )
    started_on = forms.DateField(
        label=_("Start date (optional)"),
        required=False,
        validators=[not_in_future],
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
    )
    skip_layout = forms.BooleanField(label=_("Read this file without a saved layout"), required=False)
    only_once = forms.BooleanField(label=_("These answers are for this file only"), required=False)
    hcho_result = MeasurementField(label=_("Formaldehyde (mg/m²·h)"), required=False)
    tvoc_result = MeasurementField(label=_("TVOC (mg/m²·h)"), required=False)
    reason = forms.CharField(label=_("What changed, and why? (optional)"), max_length=500, required=False)

    def settings(self) -> ChamberSettings:
        given = self.cleaned_data | uncertainty_fields(self.cleaned_data["uncertainty_pct"])
        return ChamberSettings(**{name: given[name] for name in SETTING_NAMES})

    def reported(self) -> tuple[ReportedResult, ...]:
        typed = {HCHO: self.cleaned_data["hcho_result"], TVOC: self.cleaned_data["tvoc_result"]}
        return tuple(ReportedResult(name, *value) for name, value in typed.items() if value)


def result_text(result: ReportedResult) -> str:
    if result.rate is None:
        return "N.D."
    return f"{'' if result.detected else '<'}{result.rate!r}"


class AnonymousRunForm(RunDataForm):
    """Keeps nothing: a file that needs a second try travels in the page instead."""

    carried = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].help_text = _("CSV, TSV, xlsx, xls or ods, up to 500 kB.")
        self.fields["loading_m2_m3"].initial = 0.4

    def content(self) -> bytes:
        if new := self.new_content():
            content = new[0]
        else:
            try:
                content = base64.b64decode(self.cleaned_data.get("carried", ""))
            except ValueError:
                content = b""
        check_anonymous_size(content)
        self.data = {**dict(self.data.items()), "carried": base64.b64encode(content).decode()}
        return content


class SelfCheckForm(PreviewForm, AnonymousRunForm):
    material_class = forms.ChoiceField(
        label=_("Kind of material"), choices=MATERIAL_CLASSES, widget=forms.RadioSelect, initial="dry"
    )
    scheme = scheme_field()
    uncertainty_pct = _uncertainty_field()
