from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.models import Commission
from laboratory.models import Report, SignedReport
from laboratory.reports.needs import DETAIL_NAMES, asked_details


class ReportForm(forms.ModelForm):
    """Only the details that this job's report needs typed."""

    class Meta:
        model = Report
        fields = DETAIL_NAMES
        labels = {"departures": _("Departures from the method (optional)")}
        widgets = {name: forms.Textarea({"rows": 3}) for name in ("method", "departures", "reason")}
        help_texts = {
            "method": _(
                "The standard that you followed, and how you sampled and analysed. It is printed as typed in both "
                "languages, and offered again for your next job."
            ),
            "departures": _("If you leave this empty, the report says that you recorded none."),
            "reason": _("It is printed at the top, with the number of the report that this one replaces."),
        }

    def __init__(self, *args: Any, commission: Commission, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in asked_details(commission)}
        for name, field in self.fields.items():
            field.required = name not in ("departures", "with_annex")


class SignedReportForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("A PDF of up to 20 MB."), widget=forms.FileInput({"accept": ".pdf"})
    )
    replaces = forms.ModelChoiceField(
        SignedReport.objects.none(), label=_("It replaces"), required=False, empty_label=_("No earlier file")
    )
    reason = forms.CharField(label=_("If it replaces one: what changed, and why?"), max_length=1000, required=False)

    def __init__(self, *args: Any, commission: Commission, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        replaces: Any = self.fields["replaces"]
        replaces.queryset = SignedReport.objects.filter(test__commission=commission, replacement__isnull=True)
        if not replaces.queryset.exists():
            del self.fields["replaces"], self.fields["reason"]


class ReportPolicyForm(forms.Form):
    needs_second_person = forms.BooleanField(
        label=_("A second person must authorise each report"),
        required=False,
        help_text=_("Then a signatory cannot authorise a report if they saved its results or prepared it."),
    )
