"""Answers to the reader's questions, and corrections to how it understood a file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ColumnChoice:
    """What a heading should have said. The name `ignore` leaves the column out."""

    name: str
    unit: str = ""


@dataclass(frozen=True)
class Layout:
    """Answers that hold for any file with the same headings. They are kept by label, so rows may come and go."""

    key: str
    name: str  # the headings, for people
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    encoding: str = ""
    decimal_mark: str = ""  # "point" or "comma"
    sheet: str = ""
    date_order: str = ""  # "dmy", "mdy" or "roc"
    start: str = ""  # when the specimen went into the chamber
    columns: Mapping[str, ColumnChoice] = field(default_factory=dict)  # by `Column.key`
    roles: Mapping[str, str] = field(default_factory=dict)  # by a cell, row, column, block or sheet: see `Place`
    layouts: tuple[Layout, ...] = ()  # the one whose key is the file's is applied
