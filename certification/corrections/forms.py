from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certification.corrections.spelling import Wording
from certification.corrections.words import FIELD_NAMES, LISTED_NAMES
from certification.families.forms import ModelsField
from certification.families.lists import as_typed, read_models
from certification.requirements import longest_proposal
from emissions.models import Category


def _reason_field(label: Any, *, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=label,
        max_length=2000,
        required=required,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("The company and the reviewers can read this. It is not published."),
    )


def _wording_field(name: str) -> forms.Field:
    if name == "category":
        choices = [("", gettext("Not given")), *Category.choices]
        return forms.ChoiceField(label=LISTED_NAMES[name], choices=choices, required=False)
    if name in LISTED_NAMES:
        hint = _("Write the date like 115/07/09 or 2026-07-09.")
        return forms.CharField(label=LISTED_NAMES[name], max_length=40, help_text=hint)
    longest = longest_proposal(name)
    widget = forms.Textarea({"rows": 3}) if longest > 200 else None
    return forms.CharField(label=FIELD_NAMES[name], max_length=longest, required=False, widget=widget)


class CorrectionForm(forms.Form):
    def __init__(self, *args: Any, wording: Wording) -> None:
        super().__init__(*args)
        self.initial = {**wording.fields, "models": as_typed(wording.models)}
        self.listed = wording.models
        for name in wording.fields:
            self.fields[name] = _wording_field(name)
        if wording.models:
            self.fields["models"] = ModelsField(_("Models"), _("Mend the spelling only. None can be added or removed."))
        self.fields["reason"] = _reason_field(_("What went wrong?"))

    def clean_models(self) -> dict[str, str]:
        """Pairs each name that has gone with the one that has come, in order."""
        before = {" ".join(name.split()): name for name in self.listed}
        shown, typed = read_models(as_typed(self.listed)), self.cleaned_data["models"].splitlines()
        gone, come = [name for name in shown if name not in typed], [name for name in typed if name not in shown]
        if len(gone) != len(come):
            message = gettext("The list had %(before)s models, and now has %(after)s. A correction cannot change that.")
            raise forms.ValidationError(message % {"before": len(shown), "after": len(typed)})
        return {before.get(old, old): new for old, new in zip(gone, come, strict=True)}


class DecisionForm(forms.Form):
    accepted = forms.TypedChoiceField(
        label=_("Is it only a typing mistake?"),
        choices=[("yes", _("Yes: correct the label")), ("no", _("No: refuse the correction"))],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    reason = _reason_field(_("Reasons (needed for a refusal)"), required=False)


class WithdrawalForm(forms.Form):
    reason = _reason_field(_("What is wrong with it?"))
