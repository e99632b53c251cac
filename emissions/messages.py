"""Sentences that are stored once and read later in each reader's language."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.apps import apps
from django.utils.translation import gettext

from emissions.typography import filled, is_chinese


@dataclass(frozen=True)
class Message:
    """An English %-template and its values. `str()` gives it in the active language.

    Numbers go in already formatted, so that the digits shown never change after the fact.
    Without a running Django project the text is English.
    """

    template: str
    values: Mapping[str, str | int | Message] = field(default_factory=dict, hash=False)

    def __str__(self) -> str:
        text = gettext(self.template) if apps.ready else self.template
        if not is_chinese():
            return text % self.values
        from emissions.stored_values import in_chinese  # it needs the compounds' names, which are messages

        values = {
            key: in_chinese(self.template, key, value) if isinstance(value, str) else str(value)
            for key, value in self.values.items()
        }
        return filled(text, **values)


def say(template: str, /, **values: str | int | Message) -> Message:
    """Build a message. The template must be a literal, so that it is found for translation."""
    return Message(template, values)
