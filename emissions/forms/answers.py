"""Answers about a file, which travel as plain inputs because the file decides which exist."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from django import forms
from django.utils.translation import gettext_lazy as _

from emissions.marking.words import OPTION_NAMES, answer_in_words, option_in_words
from emissions.messages import Message
from emissions.readers import ColumnChoice, Question, ReadOptions
from emissions.readers.answers import ROLES
from emissions.readers.places import Place

MAX_ANSWERS, LONGEST_ANSWER = 500, 200
_ROLE, _LABEL, _COLUMN = "role:", "label:", "column:"
_NEW = ("new_sheet", "new_place", "new_role", "new_label")


class Given(NamedTuple):
    """One answer: its input, and its subject and meaning in words."""

    name: str
    value: str
    about: Message | str
    meaning: Message | str


def _name(prefix: str, place: object) -> str:
    """Quoted, since a browser alters an input's name that holds the quotation marks a sheet's name may have."""
    return prefix + quote(str(place), safe=":!")


def answers_in(options: ReadOptions) -> Iterator[Given]:
    for name, about in OPTION_NAMES.items():
        if value := getattr(options, name):
            yield Given(name, value, about, option_in_words(name, value))
    for key, choice in options.columns.items():
        value = f"{choice.name} ({choice.unit})" if choice.unit and choice.name != "ignore" else choice.name
        yield Given(_name(_COLUMN, key), value, key, answer_in_words(value))
    for place, value in options.roles.items():
        yield Given(_name(_ROLE, place), value, place, answer_in_words(value))


def _takes_a_label(question: Question) -> bool:
    """A value or a note that can only be kept or left out has none, and a field would invite a corrected value."""
    offered = {value for value, _label in question.choices}
    is_one_cell = question.place is not None and question.place.size == 1
    return not (is_one_cell and offered and offered <= {"result", "detection limit", "ignore"})


def inputs_for(question: Question) -> tuple[str, str]:
    """The names under which a choice and a typed answer are sent. A closed choice takes no typing."""
    if question.option == "roles":
        return _name(_ROLE, question.place), _name(_LABEL, question.place) if _takes_a_label(question) else ""
    return question.option, "" if question.choices else question.option


def _text(value: str) -> str:
    return value.replace("\0", "").strip()[:LONGEST_ANSWER]


def _under(prefix: str, inputs: Mapping[str, str]) -> dict[str, str]:
    names = [name for name in inputs if name.startswith(prefix)][:MAX_ANSWERS]
    return {unquote(name.removeprefix(prefix)).replace("\0", ""): inputs[name] for name in names}


class AnswersForm(forms.Form):
    """The buttons `confirm` (`INPUT=ANSWER`) and `take_back` (`INPUT`) each change one answer."""

    new_sheet = forms.CharField(required=False, strip=False)
    new_place = forms.CharField(
        label=_("Cell, row, column or block"),
        help_text=_("Such as B7, 7, C or A7:D12."),
        required=False,
        max_length=LONGEST_ANSWER,
        widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}),
    )
    new_role = forms.ChoiceField(label=_("It holds"), required=False, choices=[("", "–"), *ROLES])
    new_label = forms.CharField(
        label=_("Or its label should say"),
        help_text=_("Such as HCHO (ppm) or 48 h."),
        required=False,
        max_length=LONGEST_ANSWER,
    )

    def clean_new_place(self) -> str:
        text = self.cleaned_data["new_place"]
        if not (self.data.get("new_role") or self.data.get("new_label", "").strip()):
            return ""  # a cell was only clicked, to see its role
        if (place := Place.parse(text)) is None:
            raise forms.ValidationError(_("Write the place as B7, 7, C or A7:D12."))
        return str(replace(place, sheet=place.sheet or self.cleaned_data.get("new_sheet", "")))

    def clean_new_label(self) -> str:
        if self.cleaned_data["new_label"] and self.cleaned_data.get("new_role"):
            raise forms.ValidationError(_("Choose a role or type a label, not both."))
        return self.cleaned_data["new_label"]

    def take_answers(self) -> ReadOptions:
        """The inputs for a new role are emptied once it is taken."""
        inputs = {name: _text(value) for name, value in self.data.items() if _text(value)}
        inputs |= {_name(_ROLE, place): label for place, label in _under(_LABEL, inputs).items()}
        name, _equals, confirmed = self.data.get("confirm", "").rpartition("=")
        inputs[name] = _text(confirmed)
        if not any(map(self.has_error, _NEW)):
            if place := self.cleaned_data["new_place"]:
                inputs[_name(_ROLE, place)] = self.cleaned_data["new_label"] or self.cleaned_data["new_role"]
            self.replace_inputs(dict.fromkeys(_NEW, ""))
        inputs.pop(self.data.get("take_back", ""), None)
        options: dict[str, Any] = {name: inputs.get(name, "") for name in OPTION_NAMES}
        columns = {key: ColumnChoice(heading) for key, heading in _under(_COLUMN, inputs).items()}
        return ReadOptions(**options, columns=columns, roles=dict(sorted(_under(_ROLE, inputs).items())))

    def replace_inputs(self, values: Mapping[str, str]) -> None:
        self.data = {**dict(self.data.items()), **values}
        self.full_clean()
