from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from certification.workflow import Move
from emissions.forms.materials import scheme_field


class ApplyForm(forms.Form):
    laboratory = forms.ModelChoiceField(
        Organisation.objects.filter(kind=Organisation.Kind.LABORATORY, is_approved=True).order_by("pk"),
        label=_("Which approved laboratory will test it?"),
        widget=forms.RadioSelect,
    )
    scheme = scheme_field()


class MoveForm(forms.Form):
    reason = forms.CharField(
        max_length=4000,
        required=False,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("The applicant, the laboratory and the reviewers can read this. It is not published."),
    )
    analysis_id = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, move: Move, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"].label = _("Reasons") if move.needs_reason else _("Note (optional)")
