from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.forms import ProfileForm
from body.identity import stored_identity
from certification.applicants.standing import is_proved, particulars_of
from certification.models import Application, Particulars


def _last_factory(case: Application) -> Particulars | None:
    """This product's if it has had one, or else the company's."""
    named = Particulars.objects.filter(application__applicant=case.applicant_id).exclude(factory_name="").order_by("pk")
    return named.filter(application__product=case.product_id).last() or named.last()


class FactoryForm(forms.Form):
    name = forms.CharField(
        label=_("Name of the factory"),
        max_length=200,
        help_text=_("Where this product is made. It is printed on the certificate."),
    )
    address = forms.CharField(label=_("Address of the factory"), max_length=300)

    def __init__(self, *args: Any, case: Application, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = particulars_of(case)
        self.initial = {"name": own.factory_name, "address": own.factory_address}
        if case.submitted_at:
            self.fields["reason"] = forms.CharField(
                label=_("Reasons"), max_length=2000, widget=forms.Textarea({"rows": 3})
            )


class ParticularsForm(FactoryForm):
    """A draft's step. The company's own details are asked for until a reviewer has seen them proved."""

    def __init__(self, *args: Any, case: Application, **kwargs: Any) -> None:
        super().__init__(*args, case=case, **kwargs)
        own, company = particulars_of(case), case.applicant
        if not own.factory_name and (earlier := _last_factory(case)):
            self.initial = {"name": earlier.factory_name, "address": earlier.factory_address}
        if not is_proved(company):
            self.fields["tax_id"] = ProfileForm().fields["tax_id"]
            self.fields["company_address"] = forms.CharField(
                label=_("The company's registered address"), max_length=300
            )
            self.initial.update({"tax_id": company.tax_id, "company_address": company.address})
            self.order_fields(["tax_id", "company_address"])
        if terms := stored_identity().terms_version:
            self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, required=False)
            self.fields["accepts"] = forms.BooleanField(
                label=_("I accept the certification agreement for my company"),
                help_text=format_html(
                    '<a href="{}" target="_blank" rel="noopener">{}</a>',
                    terms.get_absolute_url(),
                    _("Read version %(number)s of the agreement (opens in a new tab)") % {"number": terms.number},
                ),
                error_messages={"required": _("You must accept the agreement to apply.")},
            )
            self.initial.update({"version": terms.number, "accepts": own.terms_id == terms.pk})
            if self.is_bound and self.data.get("version") != str(terms.number):
                self._ask_again(terms.number)

    def _ask_again(self, version: int) -> None:
        """The terms changed while the page was open, so the tick was for other words."""
        data = dict(self.data.items()) | {"version": str(version)}
        self.data = {name: value for name, value in data.items() if name != "accepts"}
        message = _("Those are not the terms in force. Read the present ones, and accept them.")
        self.fields["accepts"].error_messages["required"] = message
