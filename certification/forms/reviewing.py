from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certification.desk.sorting import COLUMNS
from certification.forms.applying import laboratory_field
from certification.models import Application, Comment, Kind, State
from certification.parties import reviewers
from certification.requirements import approval_warnings, checklist
from certification.surveillance.forms import add_order_fields
from certification.timeline import INTERNAL_ACTIONS
from certification.workflow import CHOOSING_LABORATORY, Move
from emissions.models import Analysis, Category

_PROMPTS = {
    "answer": _("Your answer"),
    "decline": _("Why can you not take it?"),
    "recommend": _("What do you recommend, and why?"),
    "request_information": _("What is needed?"),
    "request_retest": _("What is needed?"),
}


def _ticks(label: Any, choices: dict[str, str]) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(label=label, choices=choices, required=False, widget=forms.CheckboxSelectMultiple)


class MoveForm(forms.Form):
    def __init__(
        self, *args: Any, move: Move, analysis: Analysis | None = None, case: Application | None = None, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        if analysis:
            self.fields["analysis_id"] = forms.IntegerField(
                required=False, initial=analysis.pk, widget=forms.HiddenInput
            )
        if case and move.action == "approve" and (warnings := approval_warnings(case)):
            self.fields["acknowledged"] = _ticks(_("I have considered these warnings"), warnings)
        if move.target == Kind.SURVEILLANCE or move.action in CHOOSING_LABORATORY:
            self.fields["laboratory"] = laboratory_field(required=True)
        if move.needs_reason or isinstance(move.target, State):
            is_internal = move.action in INTERNAL_ACTIONS
            self.fields["reason"] = forms.CharField(
                label=_PROMPTS.get(move.action, _("Reasons") if move.needs_reason else _("Note (optional)")),
                max_length=4000,
                required=False,
                widget=forms.Textarea({"rows": 4}),
                help_text=_("Reviewers only")
                if is_internal
                else _("The parties to the case can read this. It is not published."),
            )
        if move.target == Kind.SURVEILLANCE:
            add_order_fields(self)


class ChecklistForm(forms.Form):
    def __init__(self, *args: Any, case: Application, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"checked": case.checked}
        self.fields["checked"] = _ticks(_("Tick what you have confirmed"), checklist(case))


class AssignForm(forms.Form):
    due_on = forms.DateField(label=_("Due"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))

    def __init__(self, *args: Any, case: Application, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"assignee": case.assignee, "due_on": case.due_on}
        self.fields["assignee"] = forms.ModelChoiceField(
            reviewers(case), label=_("Reviewer"), required=False, empty_label=_("Nobody")
        )
        self.order_fields(["assignee"])


class CommentForm(forms.Form):
    text = forms.CharField(label=_("Comment"), max_length=4000, widget=forms.Textarea({"rows": 3}))

    def __init__(self, *args: Any, may_be_internal: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if may_be_internal:
            self.fields["audience"] = forms.ChoiceField(
                label=_("Who can read it?"),
                choices=Comment.Audience,
                initial=Comment.Audience.INTERNAL,
                widget=forms.RadioSelect,
            )


class QueueForm(forms.Form):
    q = forms.CharField(label=_("Product, company or case"), max_length=200, required=False)
    stage = forms.ChoiceField(
        label=_("Stage"),
        required=False,
        choices=[("", _("Waiting for a reviewer")), *State.choices[1:], ("all", _("All"))],
    )
    who = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All")),
            ("mine", _("Assigned to me")),
            ("unassigned", _("Unassigned")),
            ("overdue", _("Overdue")),
            ("unpaid", _("Waiting for the fee")),
        ],
    )
    result = forms.ChoiceField(
        label=_("Test result"),
        required=False,
        choices=[("", _("All")), ("pass", _("Pass")), ("fail", _("Fail")), ("inconclusive", _("Inconclusive"))],
    )
    kind = forms.ChoiceField(label=_("Type of case"), required=False, choices=[("", _("All")), *Kind.choices])
    category = forms.ChoiceField(label=_("Category"), required=False, choices=[("", _("All")), *Category.choices])
    sort = forms.ChoiceField(
        label=_("Sort by"),
        required=False,
        choices=[(way + column, way + column) for column in COLUMNS for way in ("", "-")],
        widget=forms.HiddenInput,
    )


class OutcomeForm(forms.Form):
    outcome = forms.CharField(
        label=_("What was found, and what was done?"), max_length=4000, widget=forms.Textarea({"rows": 4})
    )
