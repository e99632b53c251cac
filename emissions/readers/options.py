"""Answers to the reader's questions, and corrections to how it understood columns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ColumnChoice:
    """What a heading should have said. The name `ignore` leaves the column out."""

    name: str
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    encoding: str = ""
    decimal_mark: str = ""  # "point" or "comma"
    sheet: str = ""
    date_order: str = ""  # "dmy", "mdy" or "roc"
    start: str = ""  # when the specimen went into the chamber
    columns: Mapping[str, ColumnChoice] = field(default_factory=dict)  # by `Column.key`
