from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certification.fees.listing import HOLDING
from certification.fees.schedules import SCHEDULE_FIELDS
from certification.models import Charge, ChargeEntry, FeeSchedule, Kind
from certification.models.fees import MONEY_DIGITS

_DAY = forms.DateInput({"type": "date"}, "%Y-%m-%d")
_READ_BY_APPLICANT = _("The applicant reads this.")


class ScheduleForm(forms.Form):
    def __init__(self, *sent: Any, **options: Any) -> None:
        super().__init__(*sent, **options)
        self.fields = forms.fields_for_model(
            FeeSchedule,
            SCHEDULE_FIELDS,
            widgets={
                "instructions_zh": forms.Textarea({"rows": 3}),
                "instructions_en": forms.Textarea({"rows": 3}),
                "on_withdrawal": forms.RadioSelect,
            },
            help_texts={
                "currency": gettext("Give the currency's three letters, such as TWD."),
                "fee_surveillance": gettext("Its notice goes out when the test is done, so that it gives no warning."),
                "instructions_zh": gettext(
                    "Such as your bank account. It is public, and is printed on each payment notice."
                ),
                "holds_until_paid": gettext(
                    "Testing and review go on. A rejection, a suspension and a surveillance retest never wait."
                ),
            },
        )


class FilterForm(forms.Form):
    q = forms.CharField(label=_("Company, product or case"), max_length=200, required=False)
    status = forms.ChoiceField(
        label=_("Status"),
        choices=[("", _("All")), *Charge.Status.choices, (HOLDING, _("Waiting for the fee"))],
        required=False,
    )
    kind = forms.ChoiceField(label=_("Kind of case"), choices=[("", _("All")), *Kind.choices], required=False)
    since = forms.DateField(label=_("Notices from"), required=False, widget=_DAY)
    until = forms.DateField(label=_("Notices until"), required=False, widget=_DAY)


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=1000, help_text=_READ_BY_APPLICANT, widget=forms.Textarea({"rows": 3})
    )


class EntryForm(ReasonForm):
    balance_seen = forms.DecimalField(required=False, widget=forms.HiddenInput)
    amount = forms.DecimalField(label=_("Amount"), max_digits=MONEY_DIGITS, decimal_places=2)
    day = forms.DateField(label=_("Day of the payment"), widget=_DAY)
    reference = forms.CharField(
        label=_("Bank reference or receipt number (optional)"),
        max_length=100,
        required=False,
        help_text=_READ_BY_APPLICANT,
    )
    is_overpayment = forms.BooleanField(label=_("The applicant paid more than was owed"), required=False)

    def __init__(self, *sent: Any, kind: str, currency: str, **options: Any) -> None:
        super().__init__(*sent, **options)
        self.fields["amount"].label = f"{_('Amount')} ({currency})"
        asked: dict[str, tuple[str, ...]] = {
            ChargeEntry.Kind.PAYMENT: ("day", "reference", "is_overpayment"),
            ChargeEntry.Kind.WAIVER: ("reason",),
            ChargeEntry.Kind.REFUND: ("day", "reference"),
        }
        self.fields = {name: self.fields[name] for name in ("balance_seen", "amount", *asked[kind])}
