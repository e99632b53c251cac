"""A table's cells, turned if need be so that its headings are on top."""

from dataclasses import dataclass, field
from typing import NamedTuple

from emissions.readers.cells import Cell
from emissions.readers.places import Place
from emissions.readers.sheets import Sheet

Cells = dict[int, Cell]


class Line(NamedTuple):
    """A row of the sheet, or a column of it in a turned table. Only filled cells are held, by their position."""

    number: int
    cells: Cells


@dataclass(eq=False)
class Frame:
    """`left` and `right` are columns of the sheet, whichever way the table runs."""

    sheet: Sheet
    left: int
    right: int
    heading: list[Line]
    body: list[Line] = field(default_factory=list)
    is_turned: bool = False

    def at(self, number: int, position: int) -> tuple[int, int]:
        """The sheet's row and column."""
        return (position, number) if self.is_turned else (number, position)

    def span(self, first: int, start: int, last: int, end: int) -> Place:
        """From one line and position to another."""
        return Place(self.sheet.name, *self.at(first, start), *self.at(last, end))
