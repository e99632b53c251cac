"""Merging three versions of a form: as it was opened, as it was sent, and as its record stands now."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

_TICKED = ["on"]


@dataclass
class Merged:
    data: QueryDict
    clashes: dict[str, str] = field(default_factory=dict)  # by field, what to tell the person

    def put(self, box: forms.BoundField, texts: list[str]) -> None:
        if texts:
            self.data.setlist(box.html_name, texts)
        else:
            self.data.pop(box.html_name, None)


def _as_sent(box: forms.BoundField, value: Any) -> list[str]:
    """What a browser sends for this value, so that the three versions compare alike."""
    if isinstance(box.field.widget, forms.CheckboxInput):
        return _TICKED if value else []
    shown: Any = box.field.widget.format_value(value)
    texts = shown if isinstance(shown, list) else [shown or ""]
    return sorted(filter(None, (str(text).replace("\r\n", "\n").strip() for text in texts)))


def _is_a_set(box: forms.BoundField) -> bool:
    return getattr(box.field.widget, "allow_multiple_selected", False)


def _digest(texts: list[str]) -> str:
    return hashlib.sha256(ascii(texts).encode()).hexdigest()[:16]


def _typed_fields(form: forms.BaseForm) -> list[forms.BoundField]:
    """A hidden field says what its page showed, so it is never brought up to date."""
    return [box for box in form if not (box.is_hidden or box.field.disabled or isinstance(box.field, forms.FileField))]


def fingerprint(current: forms.BaseForm, files: Mapping[str, str]) -> str:
    """What an unbound form shows, in brief. `files` names the stored file of each upload field."""
    marks: dict[str, Any] = {name: _digest([stored]) for name, stored in files.items()}
    for box in _typed_fields(current):
        texts = _as_sent(box, box.value())
        marks[box.name] = texts if _is_a_set(box) else _digest(texts)
    return json.dumps(marks)


def _marks(opened: str) -> dict[str, Any] | None:
    try:
        marks = json.loads(opened)
    except (ValueError, RecursionError):
        return None
    return marks if isinstance(marks, dict) else None


def _clash(box: forms.BoundField, theirs: list[str]) -> str:
    if not theirs:
        return _("Someone else has cleared this since you opened the page. Save again to keep yours, or change it.")
    names = {str(key): str(name) for key, name in getattr(box.field, "choices", [])}
    message = _(
        "Someone else has changed this to “%(value)s” since you opened the page. "
        "Save again to keep yours, or change it."
    )
    return message % {"value": " / ".join(names.get(theirs[0], theirs[0]).splitlines())}


def merge(
    current: forms.BaseForm, opened: str, data: QueryDict, uploads: Mapping[str, Any], files: Mapping[str, str]
) -> Merged:
    """A field that the sender left alone takes today's value. One that both changed keeps the sender's, and clashes."""
    merged = Merged(data.copy())
    if (marks := _marks(opened)) is None:
        return merged
    for box in _typed_fields(current):
        theirs, before = _as_sent(box, box.value()), marks.get(box.name)
        mine = _as_sent(box, box.field.widget.value_from_datadict(data, {}, box.html_name))
        if _is_a_set(box):
            ticked = set(map(str, before)) if isinstance(before, list) else set()
            merged.put(box, sorted(set(theirs) - (ticked - set(mine)) | (set(mine) - ticked)))
        elif before == _digest(mine) or (before is None and not mine):
            merged.put(box, theirs)
        elif before != _digest(theirs) and mine != theirs:
            merged.clashes[box.name] = _clash(box, theirs)
    for name, stored in files.items():
        if (name in uploads or f"remove_{name}" in data) and marks.get(name) != _digest([stored]):
            merged.clashes[name] = _("Someone else has changed this file since you opened the page. Look at it first.")
    if merged.clashes:
        for name in uploads.keys() & current.fields.keys():
            merged.clashes[name] = f"{merged.clashes.get(name, '')} {_('Choose your file again.')}".strip()
    return merged
