"""Forms that show a file back, and fill in from it whatever was left empty."""

from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from emissions.forms.answers import AnswersForm
from emissions.measurements import Stated, TvocDefinition
from emissions.prefill import Found, found_in

_FILLED = "filled:"
_FROM_FILE = (
    "loading_m2_m3",
    "air_change_per_h",
    "temperature_c",
    "relative_humidity_pct",
    "tvoc_definition",
    "specimen_area_m2",
    "specimen_mass_g",
    "report_number",
    "started_on",
)
_LONGEST_KEPT_PASTE = 20_000  # characters. A longer one would make every later page heavy


class Filled(NamedTuple):
    field: forms.BoundField
    value: str


class PreviewForm(AnswersForm):
    """A field starts empty, so that whatever is in it was typed, or was filled in here and says so.

    What was filled in is sent again under `filled:NAME`, which tells it from a value that someone has changed.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.usual: dict[str, Any] = {}
        self.from_file: list[Filled] = []
        self.assumed: list[Filled] = []
        self.disputed: list[Filled] = []
        for name in self._fillable:
            self.usual[name], self.fields[name].initial = self.fields[name].initial, None
        tvoc: Any = self.fields["tvoc_definition"]
        tvoc.choices = [("", gettext_lazy("What the file says")), *tvoc.choices]

    @property
    def _fillable(self) -> list[str]:
        return [name for name in _FROM_FILE if name in self.fields]

    @property
    def filled_inputs(self) -> dict[str, str]:
        return {name: value for name, value in self.data.items() if name.startswith(_FILLED) and value}

    def file_is_held(self, *, is_new: bool) -> None:
        """A new file takes away what the last one filled in."""
        values = {"pasted": ""} if len(self.data.get("pasted", "")) > _LONGEST_KEPT_PASTE else {}
        for name in self._fillable if is_new else ():
            values |= {_FILLED + name: "", **({name: ""} if self._is_as_filled(name) else {})}
        self.replace_inputs(values)

    def wait_for_file(self) -> None:
        """Until the file can be read, nobody is asked for what it may state."""
        for name in self._fillable:
            self.fields[name].required = False
        self.replace_inputs({})

    def prefill(self, stated: Stated) -> None:
        found, values = found_in(stated), {}
        for name in self._fillable:
            field, typed = self.fields[name], self.data.get(name, "").strip()
            was_cleared = not typed and not field.required and self.data.get(_FILLED + name)
            if (typed and not self._is_as_filled(name)) or was_cleared:
                if name in found and not self._agrees(name, found[name]):
                    self._tell(self.disputed, name, found[name], _("The file says %(value)s."))
                continue
            offer = found.get(name) or Found(self.usual[name] or "")
            values[name] = values[_FILLED + name] = str(field.prepare_value(offer.value))
            if name in found:
                self._tell(self.from_file, name, offer, _("From the file: %(value)s."))
            elif offer.value:
                self._tell(self.assumed, name, offer, _("Not stated, so the usual value: %(value)s."))
        self.replace_inputs(values)

    def _is_as_filled(self, name: str) -> bool:
        return self.data.get(name, "").strip() == self.data.get(_FILLED + name)

    def _agrees(self, name: str, found: Found) -> bool:
        return str(self.cleaned_data.get(name)) == str(found.value)

    def _tell(self, group: list[Filled], name: str, found: Found, sentence: str) -> None:
        value = TvocDefinition(str(found.value)).label if name == "tvoc_definition" else found.value
        text = f"{self.fields[name].prepare_value(value)}" + (f" ({found.place})" if found.place else "")
        self[name].help_text = sentence % {"value": text}
        self.fields[name].help_text = self[name].help_text
        group.append(Filled(self[name], text))
