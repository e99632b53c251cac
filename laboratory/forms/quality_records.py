"""Entering an instrument's records and checks."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.quality_control import RecordKind
from emissions.quality_control.entries import UNITS
from laboratory.quality.pasting import read_checks, read_values

LONGEST_PASTE = 60_000
LONGEST_REASON = 1000


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")


class PasteField(forms.CharField):
    """Not stripped, since a table's first cell may be empty."""

    def __init__(self, label: Any, help_text: Any, rows: int, **kwargs: Any) -> None:
        widget = forms.Textarea({"rows": rows, "spellcheck": "false", "wrap": "off"})
        super().__init__(
            label=label,
            help_text=help_text,
            required=False,
            strip=False,
            max_length=LONGEST_PASTE,
            widget=widget,
            **kwargs,
        )


def _prefix_field(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=100)


class RecordsForm(forms.Form):
    method = forms.CharField(
        label=_("Method"), max_length=100, help_text=_("As your laboratory names it, such as “ISO 16000-6”.")
    )
    valid_from = DayField(label=_("Valid from"))
    valid_until = DayField(label=_("Valid until"))
    unit = forms.ChoiceField(label=_("Unit of the amounts"), choices=[("", ""), *UNITS.items()])
    as_derivative = forms.TypedChoiceField(
        label=_("For formaldehyde and acetaldehyde, the amounts are those of"),
        choices=[("", ""), ("no", _("the aldehyde itself")), ("yes", _("its DNPH derivative"))],
        coerce=lambda answer: answer == "yes",
        empty_value=None,
        required=False,
    )
    calibration = PasteField(
        _("Calibration line"),
        _(
            "One standard a line, such as “toluene 50 1030”. Or paste a table with the amounts down the side and a "
            "column of responses for each compound."
        ),
        6,
    )
    precision = PasteField(
        _("Precision"),
        _("A line or a column for each compound: its name, then seven replicates of the lowest standard."),
        3,
    )
    detection_limit = PasteField(
        _("Method detection limit"),
        _(
            "A line or a column for each compound: its name, seven replicates of a low spike, then seven more to "
            "confirm them."
        ),
        3,
    )
    file = forms.FileField(
        label=_("The instrument's export"),
        required=False,
        help_text=_("Its standards are added to the calibration line below."),
    )
    precision_prefix = _prefix_field(_("The names of its precision replicates begin with (optional)"))
    detection_limit_prefix = _prefix_field(_("The names of its detection limit replicates begin with (optional)"))
    reason = forms.CharField(
        label=_("Why they supersede the records in force"),
        required=False,
        max_length=LONGEST_REASON,
        help_text=_("Such as “new column”."),
    )

    def clean(self) -> dict[str, Any]:
        typed, values = self.cleaned_data, []
        for kind in RecordKind:
            try:
                values += read_values(typed.pop(kind, ""), kind, typed.get("unit", ""))
            except forms.ValidationError as error:
                self.add_error(kind.value, error)
        return typed | {"values": values}


class ChecksForm(forms.Form):
    day = DayField(label=_("Day of the checks"))
    readings = PasteField(
        _("Check samples"),
        _(
            "One a line: the compound, the amount added and the amount found, such as “toluene 500 487”. A line can "
            "start with its own date, such as 2025-03-31."
        ),
        6,
    )
    file = forms.FileField(
        label=_("The instrument's export"), required=False, help_text=_("Its check samples are added to those above.")
    )

    def clean(self) -> None:
        if not self.errors:
            try:
                self.cleaned_data["readings"] = read_checks(self.cleaned_data["readings"], self.cleaned_data["day"])
            except forms.ValidationError as error:
                self.add_error("readings", error)


class WithdrawalForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=LONGEST_REASON, widget=forms.Textarea({"rows": 2}))
