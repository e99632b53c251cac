"""Numbers typed into forms, read as the file reader reads them."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from emissions.digits import significant
from emissions.measurements import CONDITION_RANGES
from emissions.readers import ReadError
from emissions.readers.numbers import NumberStyle

_STYLE = NumberStyle([])


def typed_measurement(text: str) -> tuple[float | None, bool]:
    try:
        value, detected = _STYLE.measurement(text.strip())
    except ReadError as error:
        if error.question:
            raise forms.ValidationError(_("Write a point for decimals and no thousands separator.")) from None
        raise forms.ValidationError(capfirst(str(error))) from None
    if value and value < 0:
        raise forms.ValidationError(_("This cannot be negative."))
    return (None if value is None else float(value)), detected


def typed_number(text: str) -> float:
    try:
        return float(_STYLE.number(text.strip()))
    except ReadError:
        raise forms.ValidationError(_("“%(text)s” is not a number such as 0.5.") % {"text": text[:40]}) from None


def not_in_future(day: date) -> None:
    """Tomorrow here may be today at the laboratory."""
    if day > timezone.localdate() + timedelta(days=1):
        raise forms.ValidationError(_("This date has not come yet."))


class NumberField(forms.CharField):
    """A text input, because a number input drops what it cannot read without a word."""

    def __init__(self, label: Any, low: float, high: float, **kwargs: Any) -> None:
        kwargs.setdefault("widget", forms.TextInput({"inputmode": "decimal"}))
        super().__init__(label=label, **kwargs)
        self.low, self.high = low, high

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.12g}" if isinstance(value, float) else value

    def clean(self, value: Any) -> float | None:
        if not (text := super().clean(value)):
            return None
        number = typed_number(text)
        if not self.low <= number <= self.high:
            bounds = {"low": significant(self.low), "high": significant(self.high)}
            raise forms.ValidationError(_("Enter a number from %(low)s to %(high)s.") % bounds)
        return number


def condition_field(name: str, label: Any, **kwargs: Any) -> NumberField:
    return NumberField(label, *CONDITION_RANGES[name], **kwargs)


class MeasurementField(forms.CharField):
    """A value, `<0.002` or `N.D.`, as (value or limit, detected)."""

    def clean(self, value: Any) -> tuple[float | None, bool] | None:
        return typed_measurement(text) if (text := super().clean(value)) else None


class LinesField(forms.CharField):
    """Cells pasted from a spreadsheet, or typed with spaces between them."""

    def __init__(self, label: Any, help_text: Any, rows: int = 3, **kwargs: Any) -> None:
        kwargs.setdefault("required", False)
        super().__init__(
            label=label, help_text=help_text, max_length=5000, widget=forms.Textarea({"rows": rows}), **kwargs
        )

    def clean(self, value: Any) -> Any:
        rows = [line.replace(";", " ").replace(", ", " ").split() for line in super().clean(value).splitlines()]
        return self.from_rows([row for row in rows if row])

    def from_rows(self, rows: list[list[str]]) -> Any:
        raise NotImplementedError


class PairsField(LinesField):
    def from_rows(self, rows: list[list[str]]) -> list[list[float]]:
        for number, row in enumerate(rows, 1):
            if len(row) != 2 or typed_number(row[0]) <= 0 or typed_number(row[1]) < 0:
                message = _("Line %(line)s needs two numbers, the first above zero and the second not negative.")
                raise forms.ValidationError(message % {"line": number})
        return [list(map(typed_number, row)) for row in rows]
