from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from body.models import Identity
from body.services import IDENTITY_FIELDS, LONGEST_TERMS


class IdentityForm(forms.Form):
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=_("A PNG, JPEG or WebP of up to 10 MB. It is shown on white, and keeps its transparency."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    def __init__(self, *sent: Any, has_logo: bool, **options: Any) -> None:
        super().__init__(*sent, **options)
        self.fields |= forms.fields_for_model(
            Identity,
            IDENTITY_FIELDS,
            widgets={name: forms.Textarea({"rows": 2}) for name in ("footer_zh", "footer_en")},
            help_texts={
                "signatory_name_zh": gettext("The person in whose name certificates are issued."),
                "footer_zh": gettext(
                    "It takes the place of the line which says that this is not the official register."
                ),
            },
        )
        self.order_fields(["name_zh", "name_en"])
        if not has_logo:
            del self.fields["remove_logo"]


class TermsForm(forms.Form):
    text_zh = forms.CharField(
        label=_("Terms in Chinese"), max_length=LONGEST_TERMS, required=False, widget=forms.Textarea({"rows": 12})
    )
    text_en = forms.CharField(
        label=_("Terms in English"), max_length=LONGEST_TERMS, required=False, widget=forms.Textarea({"rows": 12})
    )
