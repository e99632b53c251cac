from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import User


def reason_field() -> forms.CharField:
    return forms.CharField(
        label=_("Reasons"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("They go on the record, and are sent to the person or organisation concerned."),
    )


class RemovalForm(forms.Form):
    def __init__(self, *args: Any, successors: list[User], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if successors:
            self.fields["successor"] = forms.ModelChoiceField(
                User.objects.filter(pk__in=[one.pk for one in successors]).order_by("name", "pk"),
                label=_("Who takes over the cases?"),
                required=False,
                empty_label=_("Nobody: back to the queue"),
                help_text=_("A case in which this colleague had a part goes back to the queue."),
            )
        self.fields["reason"] = reason_field()
