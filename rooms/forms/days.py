from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1990 <= value.year <= 2200:
            raise forms.ValidationError(_("Enter a year from 1990 to 2200."))
