from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from certification.desk.assigning import MOST_AT_ONCE
from certification.parties import reviewers

_NOBODY = "nobody"


class CaseIdsField(forms.TypedMultipleChoiceField):
    """Any id will do here: the service says which cases it could not find."""

    def valid_value(self, value: str) -> bool:
        return value.isascii() and value.isdecimal() and len(value) < 12


class BulkAssignForm(forms.Form):
    applications = CaseIdsField(
        label=_("Cases"), coerce=int, error_messages={"required": _("Tick the cases to assign.")}
    )
    assignee = forms.ChoiceField(
        label=_("Assign the ticked cases to"), error_messages={"required": _("Choose a reviewer.")}
    )
    due_on = forms.DateField(
        label=_("New due date (optional)"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._reviewers: dict[str, User] = {str(one.pk): one for one in reviewers()}
        names = [(key, str(one)) for key, one in self._reviewers.items()]
        self.fields["assignee"].choices = [("", ""), *names, (_NOBODY, _("Nobody"))]  # type: ignore[attr-defined]

    def clean_applications(self) -> list[int]:
        if len(ids := self.cleaned_data["applications"]) > MOST_AT_ONCE:
            raise forms.ValidationError(_("Assign at most %(count)s cases at once.") % {"count": MOST_AT_ONCE})
        return ids

    def clean_assignee(self) -> User | None:
        return self._reviewers.get(self.cleaned_data["assignee"])
