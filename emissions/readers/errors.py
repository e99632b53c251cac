from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from emissions.messages import Message
from emissions.readers.places import Place

Choices = tuple[tuple[str, Message | str], ...]


@dataclass(frozen=True)
class Question:
    """`option` is the field of `ReadOptions` that settles it. With no choices, the answer is typed.

    For `roles`, the answer goes under the key `str(place)`, and may also be what the label should have said.
    """

    option: str
    choices: Choices = ()
    place: Place | None = None
    code: str = ""
    message: Message | None = None
    cell: Place | None = None  # the one that the message names


class ReadError(Exception):
    """A file that cannot be used as it is. The code, message, row and column are those of its first question."""

    def __init__(self, code: str, message: Message, question: Question | None = None) -> None:
        super().__init__(code)
        self.code = code
        self.message = message
        self.question = question
        self.questions: tuple[Question, ...] = ()
        self.row: int | None = None
        self.column: str | None = None
        # How far the file was understood, as in `Reading`. Those types raise this one, so they are not named here.
        self.columns: tuple[Any, ...] = ()
        self.sheets: tuple[Any, ...] = ()

    def __str__(self) -> str:
        return str(self.message)


def listed(items: Iterable[object]) -> str:
    names = [excerpt(item) for item in items]
    return ", ".join(names[:10]) + (", …" if len(names) > 10 else "")


def excerpt(cell: object, length: int = 40) -> str:
    """A cell as it may be quoted in a message."""
    shown = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    text = "".join(c if c.isprintable() else " " for c in shown[: length + 1])
    return text if len(text) <= length else text[:length] + "…"
