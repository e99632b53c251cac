"""A measurement of the room: typed, read from a monitor's log, or packed into one field of an address."""

from dataclasses import asdict, astuple, fields
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.refusals import Refusal
from emissions.compounds import ANALYTES, compound_name
from emissions.forms.fields import NumberField, not_in_future
from emissions.readers import ReadError
from emissions.readers.language.dates import ORDER_QUESTION
from emissions.self_check import check_anonymous_size
from rooms.forms.days import DayField
from rooms.monitor_log import LogOptions, read_log
from rooms.readings import METHODS, READING_UNITS, Reading

RANGES = {"value": (0, 1e6), "temperature_c": (5, 45), "relative_humidity_pct": (10, 100)}
_PARTS = [field.name for field in fields(Reading)]


class ReadingForm(forms.Form):
    compound = forms.ChoiceField(label=_("Compound"), choices=lambda: [(one, compound_name(one)) for one in ANALYTES])
    value = NumberField(_("Concentration"), *RANGES["value"])
    # No unit is chosen beforehand, since a wrong one is wrong by a thousand times.
    unit = forms.ChoiceField(label=_("Unit"), choices=[("", ""), *READING_UNITS.items()])
    measured_on = DayField(label=_("Measured on"), initial=timezone.localdate, validators=[not_in_future])
    temperature_c = NumberField(_("Temperature (°C)"), *RANGES["temperature_c"])
    relative_humidity_pct = NumberField(_("Relative humidity (%)"), *RANGES["relative_humidity_pct"])
    method = forms.ChoiceField(
        label=_("Measured by"), choices=list(METHODS.items()), initial="sensor", widget=forms.RadioSelect
    )

    def clean(self) -> None:
        # It can stand in for a missing test, so a zero would turn an unknown into nothing.
        if self.cleaned_data.get("method") == "laboratory" and self.cleaned_data.get("value") == 0:
            self.add_error(
                "value", _("A laboratory does not report zero. If it found none, enter its detection limit.")
            )


class LogForm(forms.Form):
    prefix = "log"
    file = forms.FileField(
        label=_("The monitor's log"), allow_empty_file=True, help_text=_("CSV, TSV, xlsx, xls or ods, up to 500 kB.")
    )
    unit = forms.ChoiceField(label=_("Unit"), choices=[("", ""), *READING_UNITS.items()], required=False)
    date_order = forms.ChoiceField(
        label=_("Order of dates"), choices=[("", ""), *ORDER_QUESTION.choices], required=False
    )
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"), choices=[("", ""), ("point", "1.25"), ("comma", "1,25")], required=False
    )
    temperature_c = NumberField(_("Temperature (°C)"), *RANGES["temperature_c"], required=False)
    relative_humidity_pct = NumberField(_("Relative humidity (%)"), *RANGES["relative_humidity_pct"], required=False)


def packed(reading: Reading) -> str:
    return "_".join(f"{part:.10g}" if isinstance(part, float) else str(part) for part in astuple(reading))


def _checked(parts: dict[str, Any]) -> Reading:
    form = ReadingForm({name: str(part) for name, part in parts.items()})
    for name, errors in form.errors.items():
        raise forms.ValidationError(f"{form[name].label}: {errors[0]}")
    return Reading(**form.cleaned_data)


class PackedReadingField(forms.CharField):
    widget = forms.HiddenInput

    def clean(self, value: Any) -> Reading:
        return _checked(dict(zip(_PARTS, super().clean(value).split("_", len(_PARTS) - 1), strict=False)))


def logged_readings(content: bytes, options: LogOptions) -> list[Reading]:
    check_anonymous_size(content)
    try:
        return [_checked(asdict(reading)) for reading in read_log(content, options)]
    except ReadError as error:
        raise Refusal(error.code, capfirst(str(error)), field="file") from None
    except forms.ValidationError as error:
        raise Refusal("invalid", error.messages[0], field="file") from None
