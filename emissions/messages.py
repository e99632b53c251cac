"""Sentences that are stored once and read later in each reader's language."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.apps import apps
from django.utils.translation import gettext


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
        return text % self.values


def say(template: str, /, **values: str | int | Message) -> Message:
    """Build a message. The template must be a literal, so that it is found for translation."""
    return Message(template, values)
