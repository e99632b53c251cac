"""A report's wording as plain data. The page and the PDF both show it, and it is what a signatory authorises."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Kind(StrEnum):
    HEADING = "heading"
    TEXT = "text"
    NOTE = "note"
    WARNING = "warning"
    VERDICT = "verdict"
    FACTS = "facts"
    TABLE = "table"
    PHOTOGRAPH = "photograph"


@dataclass(frozen=True)
class Block:
    kind: Kind
    text: str = ""
    rows: list[list[str]] = field(default_factory=list)  # a table's first row holds its headings
    widths: list[int] = field(default_factory=list)
    key: str = ""  # a verdict's outcome, or a photograph's name in the file store

    @property
    def headings_and_rows(self) -> tuple[list[str], list[list[str]]]:
        return self.rows[0], self.rows[1:]


@dataclass(frozen=True, kw_only=True)
class Wording:
    """All that a report says in one language, before anyone has authorised it."""

    laboratory: str
    letterhead: list[str]
    logo: str  # its name in the file store
    title: str
    subject: str
    blocks: list[Block]


def heading(words: object) -> Block:
    return Block(Kind.HEADING, str(words))


def text(words: object) -> Block:
    return Block(Kind.TEXT, str(words))


def note(words: object) -> Block:
    return Block(Kind.NOTE, str(words))


def warning(words: object) -> Block:
    return Block(Kind.WARNING, str(words))


def one_line(words: object) -> str:
    return " ".join(str(words).splitlines()).strip()


def facts(pairs: Iterable[tuple[object, object]]) -> Block:
    """What has no value is left out."""
    return Block(Kind.FACTS, rows=[[str(name), one_line(value)] for name, value in pairs if value], widths=[3, 7])


def table(rows: Iterable[Sequence[object]], widths: Sequence[int]) -> Block:
    return Block(Kind.TABLE, rows=[[one_line(cell) for cell in row] for row in rows], widths=list(widths))


def digest(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
