from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Admission, Organisation, Role
from accounts.removals.forms import reason_field

_ANY = ("", _("All"))
_EXCLUSIONS = [(one.value, one.label) for one in Admission if one not in (Admission.APPROVED, Admission.ENDED)]


class PeopleFilter(forms.Form):
    q = forms.CharField(label=_("Name or email address"), max_length=200, required=False)
    role = forms.ChoiceField(label=_("Role"), required=False, choices=[_ANY, *Role.choices])
    status = forms.ChoiceField(
        label=_("Status"), required=False, choices=[_ANY, ("active", _("Can sign in")), *_EXCLUSIONS]
    )


class OrganisationFilter(forms.Form):
    q = forms.CharField(label=_("Name or business number"), max_length=200, required=False)
    kind = forms.ChoiceField(
        label=_("Kind of organisation"), required=False, choices=[_ANY, *Organisation.Kind.choices]
    )
    status = forms.ChoiceField(
        label=_("Status"), required=False, choices=[_ANY, (Admission.APPROVED.value, _("Approved")), *_EXCLUSIONS]
    )


class AdmissionForm(forms.Form):
    def __init__(self, *args: Any, warnings: dict[str, str], needs_reason: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.warnings = warnings
        if warnings:
            self.fields["acknowledged"] = forms.MultipleChoiceField(
                label=_("I have considered these warnings"),
                choices=warnings,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        if needs_reason:
            self.fields["reason"] = reason_field()

    def clean_acknowledged(self) -> list[str]:
        if set(self.cleaned_data["acknowledged"]) != set(self.warnings):
            raise forms.ValidationError(_("Acknowledge every warning."))
        return self.cleaned_data["acknowledged"]


class AppointmentForm(forms.Form):
    email = forms.EmailField(label=_("Email address"), max_length=254)
    reason = forms.CharField(
        label=_("How do you know that this person speaks for it?"), max_length=2000, widget=forms.Textarea({"rows": 3})
    )
