"""The forms that take a job's exports, and its list of identified compounds."""

import copy
import re
from collections.abc import Collection
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.compounds import compound_name
from emissions.forms.fields import not_in_future
from emissions.forms.runs import UploadForm
from emissions.measurements import uncertainty_fields
from emissions.models import Commission
from emissions.readers.decoding import CODE_PAGES
from emissions.services.chamber_tests import SETTING_NAMES
from emissions.services.drafts import ChamberSettings
from laboratory.exports.amounts import Hit
from laboratory.exports.choices import AS_STATED, DILUTION_CHOICES, MULTIPLIER_CHOICES, Choices
from laboratory.exports.families import ALDEHYDES, FAMILY_NAMES, Method
from laboratory.exports.units import AmountUnit
from laboratory.models import Instrument

CONDITIONS = [name for name in SETTING_NAMES if name in UploadForm.base_fields]
_NUMBER = re.compile(r"(?<![\w-])\d{2,}-\d+-\d+(?![\w-])")


class _ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class _ManyFilesField(forms.FileField):
    widget = _ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, one) for one in data or ()]


class FilesForm(forms.Form):
    exports = _ManyFilesField(
        label=_("The instruments' exports"),
        help_text=_("Choose all of them at once: MassHunter, GCMSsolution, LabSolutions or a table of amounts."),
        required=False,
        allow_empty_file=True,
    )
    sheet = forms.FileField(
        label=_("Sampling sheet as a file"),
        help_text=_("With the columns Sample, Time (h), and Volume (L) or Flow (mL/min) with Duration (min)."),
        required=False,
        allow_empty_file=True,
    )


class _Lines(forms.CharField):
    def __init__(self, label: Any, help_text: Any, rows: int = 2, max_length: int = 5000) -> None:
        widget = forms.Textarea({"rows": rows, "spellcheck": "false"})
        super().__init__(label=label, help_text=help_text, required=False, max_length=max_length, widget=widget)

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class ReadingForm(forms.Form):
    """Answers that an ordinary export does not need."""

    leave_out = _Lines(_("Tubes to leave out"), _("One name a line. To leave out one injection, name its data file."))
    peaks = _Lines(_("Peaks to rename"), _("One a line, as in “Xylene = m,p-xylene” or “Acetone = ignore”."))
    dilution = forms.ChoiceField(
        label=_("A dilution in a Shimadzu export"),
        choices=[("", _("Ask if the export does not show it")), *DILUTION_CHOICES],
        required=False,
        widget=forms.RadioSelect,
    )
    multiplier = forms.ChoiceField(
        label=_("A multiplier or sample amount in the instrument's results"),
        choices=[("", _("Ask if it lowers a result")), *MULTIPLIER_CHOICES],
        required=False,
        widget=forms.RadioSelect,
    )
    unquantified_not_found = forms.BooleanField(label=_("A peak with no amount counts as not found"), required=False)
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        choices=[("", _("As the file shows")), ("point", "1.5"), ("comma", "1,5")],
        required=False,
    )
    encoding = forms.ChoiceField(
        label=_("Encoding"), choices=[("", _("As the file shows")), *CODE_PAGES.items()], required=False
    )

    def clean_peaks(self) -> dict[str, str]:
        pairs = [
            (peak.strip(), name.strip())
            for peak, _sign, name in (line.rpartition("=") for line in self.cleaned_data["peaks"])
        ]
        if not all(map(all, pairs)):
            raise forms.ValidationError(self.fields["peaks"].help_text)
        return dict(pairs)

    def choices(self, **more: bool) -> Choices:
        return Choices(**self.cleaned_data | {"leave_out": tuple(self.cleaned_data["leave_out"])} | more)


def reading_initial(choices: Choices) -> dict[str, Any]:
    return {name: getattr(choices, name) for name in ReadingForm.base_fields} | {
        "leave_out": "\n".join(choices.leave_out),
        "peaks": "\n".join(f"{peak} = {name}" for peak, name in choices.peaks.items()),
    }


class QuantifyForm(forms.Form):
    """How the amounts are meant, for each family that the exports hold, and how the chamber was run."""

    as_derivative = forms.ChoiceField(
        label=_("The standards are stated as"),
        help_text=_("See the standard's certificate. A peak named “Formaldehyde-DNPH” can be either."),
        choices=[
            ("aldehyde", _("The aldehyde itself: no factor")),
            ("derivative", _("Its DNPH derivative: × 0.1429 for formaldehyde, × 0.1965 for acetaldehyde")),
        ],
        widget=forms.RadioSelect,
    )
    subtract_blank = forms.BooleanField(label=_("Subtract the blank from the samples"), required=False)
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("For a correction, or for a tube that is left out."),
        max_length=500,
        required=False,
    )

    def __init__(self, data: Any, *, commission: Commission, families: Collection[str], **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.families = [family for family in FAMILY_NAMES if family in families]
        instruments = Instrument.objects.filter(laboratory=commission.laboratory_id, is_retired=False).order_by("name")
        units = [(unit.value, _unit_label(unit)) for unit in AmountUnit]
        for family in self.families:
            self.fields[f"{family}_unit"] = forms.ChoiceField(
                label=_("Unit of the amounts"), choices=[("", ""), *units, (AS_STATED, _("As the export states"))]
            )
            if instruments:
                self.fields[f"{family}_instrument"] = forms.ModelChoiceField(
                    instruments, label=_("Instrument"), required=False, empty_label=_("Record quality control later")
                )
                self.fields[f"{family}_day"] = forms.DateField(
                    label=_("Day of the analysis"),
                    required=False,
                    validators=[not_in_future],
                    widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
                )
        if ALDEHYDES not in families:
            del self.fields["as_derivative"]
        self.fields.update({name: copy.deepcopy(UploadForm.base_fields[name]) for name in CONDITIONS})

    def method_fields(self) -> list[tuple[str, Any, list[forms.BoundField]]]:
        return [
            (family, FAMILY_NAMES[family], [field for field in self if field.name.startswith(f"{family}_")])
            for family in self.families
        ]

    def condition_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in CONDITIONS if name != "tvoc_definition"]

    def methods(self) -> dict[str, Method]:
        given = self.cleaned_data
        return {
            family: Method(
                unit=None if given[f"{family}_unit"] == AS_STATED else AmountUnit(given[f"{family}_unit"]),
                instrument_id=instrument.pk if (instrument := given.get(f"{family}_instrument")) else None,
                day=given.get(f"{family}_day"),
            )
            for family in self.families
        }

    def settings(self) -> ChamberSettings:
        given = {name: self.cleaned_data[name] for name in CONDITIONS}
        return ChamberSettings(**given | uncertainty_fields(given["uncertainty_pct"]))


def _unit_label(unit: AmountUnit) -> str:
    words = _("%(unit)s in the extract") if unit.is_of_extract else _("%(unit)s on the tube")
    return words % {"unit": unit.label}


def lines_of(hits: Collection[Hit]) -> str:
    return "\n".join(f"{compound_name(hit.name)}; {hit.cas}".strip("; ") for hit in hits)


class IdentifiedForm(forms.Form):
    compounds = _Lines(
        _("Compounds"),
        _("One a line, with its CAS number, as in “Hexanal; 66-25-1”. You can paste the two columns."),
        rows=10,
        max_length=50_000,
    )
    file = forms.FileField(
        label=_("Or take them from a GCMSsolution similarity search"),
        help_text=_("Each peak's best match is added to the list, for you to check before you save."),
        required=False,
    )

    def clean_compounds(self) -> list[Hit]:
        hits = []
        for line in self.cleaned_data["compounds"]:
            number = _NUMBER.search(line := re.sub(r"(?<=\d) ?[-–‑] ?(?=\d)", "-", line))
            name = re.sub(r"\(\s*\)|\bCAS\b:?", "", _NUMBER.sub("", line, count=1)).strip(" \t,;，；")
            hits.append(Hit(name, number[0].lstrip("0") if number else ""))
        return [hit for hit in hits if hit.name or hit.cas]
