"""The forms of a laboratory's own page."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from accounts.services.notices import members_of
from emissions.forms.fields import NumberField
from laboratory.forms.fields import PictureField, day_field
from laboratory.services.equipment import VOLUME_RANGE_M3


class HeadingForm(forms.Form):
    address = forms.CharField(label=_("Address"), max_length=300, required=False)
    contact = forms.CharField(label=_("Telephone or email"), max_length=200, required=False)
    logo = PictureField(_("Logo"))
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)


class AccreditationForm(forms.Form):
    body = forms.CharField(label=_("Accreditation body"), max_length=200)
    number = forms.CharField(label=_("Accreditation number"), max_length=60)
    scope = forms.CharField(
        label=_("Scope"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("The methods and compounds, as the certificate gives them."),
    )
    valid_from = day_field(_("Valid from"))
    valid_until = day_field(_("Valid until"))


class CorrectionForm(AccreditationForm):
    reason = forms.CharField(label=_("Why is it being corrected?"), max_length=500)


class SignatoryForm(forms.Form):
    title = forms.CharField(label=_("Position"), max_length=100, help_text=_("Printed beside the name on reports."))

    def __init__(self, *args: Any, laboratory: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["user"] = forms.ModelChoiceField(
            members_of(laboratory).order_by("pk"), label=_("Who may authorise reports?"), widget=forms.RadioSelect
        )
        self.order_fields(["user"])


class EquipmentForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    is_retired = forms.BooleanField(label=_("It is no longer in use"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        retired = self.fields.pop("is_retired")
        if self.initial:
            self.fields["is_retired"] = retired


class ChamberForm(EquipmentForm):
    volume_m3 = NumberField(_("Volume (m³)"), *VOLUME_RANGE_M3, help_text=_("A chamber of 55 litres is 0.055."))


class InstrumentForm(EquipmentForm):
    description = forms.CharField(label=_("Make, model and serial number"), max_length=200, required=False)
