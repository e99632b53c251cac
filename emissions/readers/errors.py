from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from emissions.messages import Message

if TYPE_CHECKING:
    from emissions.readers.columns import Column


@dataclass(frozen=True)
class Question:
    """`option` is the field of `ReadOptions` that settles it. With no choices, the answer is typed."""

    option: str
    choices: tuple[tuple[str, Message | str], ...] = ()


class ReadError(Exception):
    """A file that cannot be used as it is. `columns` is how far its headings were understood."""

    def __init__(self, code: str, message: Message, question: Question | None = None) -> None:
        super().__init__(code)
        self.code = code
        self.message = message
        self.question = question
        self.row: int | None = None
        self.column: str | None = None
        self.columns: tuple[Column, ...] = ()

    def __str__(self) -> str:
        return str(self.message)


def excerpt(cell: object, length: int = 40) -> str:
    """A cell as it may be quoted in a message."""
    text = "".join(c if c.isprintable() else " " for c in str(cell)[: length + 1])
    return text if len(text) <= length else text[:length] + "…"
