"""Sentences that are stored once and read later in each reader's language."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.utils.translation import gettext


@dataclass(frozen=True)
class Message:
    """An English %-template and its values. `str()` gives it in the active language.

    Numbers go in already formatted, so that the digits shown never change after the fact.
    Without a running Django project the text is English.
    """

    template: str
    values: Mapping[str, str | int | Message] = field(default_factory=dict)

    def __str__(self) -> str:
        text = gettext(self.template) if apps.ready else self.template
        return text % self.values

    def to_stored(self) -> dict[str, Any]:
        values = {k: v.to_stored() if isinstance(v, Message) else v for k, v in self.values.items()}
        return {"template": self.template, "values": values}

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Message:
        values = {k: cls.from_stored(v) if isinstance(v, dict) else v for k, v in stored["values"].items()}
        return cls(stored["template"], values)


def say(template: str, /, **values: str | int | Message) -> Message:
    """Build a message. The template must be a literal, so that it is found for translation."""
    return Message(template, values)
