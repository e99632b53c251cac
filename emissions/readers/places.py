"""Cells and ranges, written as a spreadsheet writes them."""

from __future__ import annotations

import re
from dataclasses import dataclass

_LAST_ROW, _LAST_COLUMN = 1_048_575, 16_383  # of a spreadsheet
_CORNER = re.compile(r"([A-Z]{0,3})([1-9][0-9]{0,6})?")


def letters(index: int) -> str:
    found, rest = "", index + 1
    while rest:
        rest, last = divmod(rest - 1, 26)
        found = chr(ord("A") + last) + found
    return found


def _index(column: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(column))) - 1


@dataclass(frozen=True, slots=True)
class Place:
    """Counted from zero, with both ends inside. With no bounds it is the whole sheet."""

    sheet: str
    top: int = 0
    left: int = 0
    bottom: int = _LAST_ROW
    right: int = _LAST_COLUMN

    @classmethod
    def cell(cls, sheet: str, row: int, column: int) -> Place:
        return cls(sheet, row, column, row, column)

    @classmethod
    def parse(cls, text: str) -> Place | None:
        """`B7`, `7`, `C`, `7:9`, `A7:D12`; in a workbook after `Results!`, which alone is that sheet."""
        sheet, _, cells = text.rpartition("!")
        first, _, last = cells.strip().upper().partition(":")
        start, end = _CORNER.fullmatch(first), _CORNER.fullmatch(last or first)
        if not (start and end and (sheet or first)) or [*map(bool, start.groups())] != [*map(bool, end.groups())]:
            return None
        top, bottom = sorted((int(start[2]) - 1, int(end[2]) - 1)) if start[2] else (0, _LAST_ROW)
        left, right = sorted((_index(start[1]), _index(end[1]))) if start[1] else (0, _LAST_COLUMN)
        return cls(sheet, top, left, bottom, right)

    def __str__(self) -> str:
        def corner(row: int, column: int) -> str:
            return ("" if self.spans_all_columns else letters(column)) + ("" if self.spans_all_rows else str(row + 1))

        first, last = corner(self.top, self.left), corner(self.bottom, self.right)
        cells = first if first == last else f"{first}:{last}"
        return f"{self.sheet}!{cells}" if self.sheet else cells

    @property
    def spans_all_rows(self) -> bool:
        return (self.top, self.bottom) == (0, _LAST_ROW)

    @property
    def spans_all_columns(self) -> bool:
        return (self.left, self.right) == (0, _LAST_COLUMN)

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right
