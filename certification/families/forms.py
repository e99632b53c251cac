import hashlib
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certification.families.coverage import models_of
from certification.families.lists import LONGEST_NAME, MOST_MODELS, read_models
from certification.families.review import possible_equals
from certification.models import Application
from emissions.models.materials import LONGEST_MODEL_LIST

_MOST_OPTIONS = 3000  # on one page. Beyond that, all the boxes share one list of suggestions.


class ModelsField(forms.CharField):
    """Gives the names one to a line. Its initial value must come from `as_typed`."""

    def __init__(self, label: Any, help_text: Any = None) -> None:
        super().__init__(
            label=label,
            max_length=LONGEST_MODEL_LIST,
            required=False,
            widget=forms.Textarea({"rows": 5, "spellcheck": "false"}),
            help_text=help_text
            or _(
                "One to a line, or paste a spreadsheet's column or row, or put semicolons between them. "
                "A comma does not divide names."
            ),
        )

    def clean(self, value: Any) -> str:
        names = read_models(super().clean(value))
        if len(names) > MOST_MODELS:
            message = gettext("There are %(count)s models, and a product can have %(most)s.")
            raise forms.ValidationError(message % {"count": len(names), "most": MOST_MODELS})
        if long := [name for name in names if len(name) > LONGEST_NAME]:
            message = gettext("“%(start)s…” is over %(most)s characters long. Put each model on a line of its own.")
            raise forms.ValidationError(message % {"start": long[0][:30], "most": LONGEST_NAME})
        return "\n".join(names)


def _choices(names: list[str]) -> list[tuple[str, str]]:
    return [("", gettext("Choose a model")), *((name, name) for name in names)]


class TestedModelForm(forms.Form):
    def __init__(self, *args: Any, case: Application) -> None:
        super().__init__(*args)
        self.initial = vars(case)
        self.fields["tested_model"] = forms.ChoiceField(
            label=_("Which model will be tested?"),
            choices=_choices(models_of(case)),
            help_text=_(
                "Choose the one likely to emit most. The laboratory will expect it, and the label will name it."
            ),
        )
        self.fields["why_representative"] = forms.CharField(
            label=_("Why does it stand for the rest?"),
            max_length=2000,
            widget=forms.Textarea({"rows": 4}),
            help_text=_("For example: the same ingredients and process, and the thickest of the range."),
        )


class EquivalentsForm(forms.Form):
    """A box is named after its model, so that it keeps its meaning if a colleague changes the list."""

    def __init__(self, *args: Any, case: Application) -> None:
        super().__init__(*args)
        self.models = {f"equal_{hashlib.sha256(name.encode()).hexdigest()[:12]}": name for name in models_of(case)}
        equals = possible_equals(case)
        self.suggestions = equals if len(equals) * len(self.models) > _MOST_OPTIONS else []
        for box, name in self.models.items():
            self.fields[box] = forms.ChoiceField(
                label=gettext("Which covered model does “%(model)s” equal?") % {"model": name},
                choices=_choices(equals),
                initial=case.equivalents.get(name),
                widget=forms.TextInput({"list": "covered"}) if self.suggestions else None,
            )

    def clean(self) -> dict[str, Any]:
        chosen = {name: self.cleaned_data.pop(box, "") for box, name in self.models.items()}
        return {**self.cleaned_data, "equivalents": chosen}
