from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from accounts.services.colleagues import PROFILE_FIELDS


class OrganisationForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("What does it do?"),
        widget=forms.RadioSelect,
        choices=[
            (Organisation.Kind.MANUFACTURER, _("It makes or imports building materials")),
            (Organisation.Kind.LABORATORY, _("It is a testing laboratory")),
            (Organisation.Kind.CERTIFICATION_BODY, _("It is a certification body, and I review for it")),
        ],
        help_text=_("Laboratories and reviewers wait for an operator's approval."),
    )
    name_zh = forms.CharField(
        label=_("Name in Chinese"), max_length=200, required=False, help_text=_("Give at least one of the two names.")
    )
    name_en = forms.CharField(label=_("Name in English"), max_length=200, required=False)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What is the token for?"), max_length=100)


class ProfileForm(forms.ModelForm):
    class Meta:
        model = Organisation
        fields = PROFILE_FIELDS
        widgets = {"about": forms.Textarea({"rows": 4})}
        help_texts = {
            "tax_id": _("Eight digits. Outside Taiwan, give your own country's number after its letters, or none."),
            "website": _("Starting with https://"),
        }


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("Email address"), max_length=254)
    is_administrator = forms.BooleanField(
        label=_("As an administrator, who can invite and remove people"), required=False
    )


class NameForm(forms.Form):
    name = forms.CharField(label=_("Your name"), max_length=100, widget=forms.TextInput({"autocomplete": "name"}))
