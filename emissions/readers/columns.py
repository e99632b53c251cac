"""How each column was read, in brief."""

from dataclasses import dataclass
from enum import StrEnum

from emissions.readers.places import letters
from emissions.readers.units import Unit


class ColumnRole(StrEnum):
    TIME = "time"
    DATE = "date"
    SERIES = "series"  # one compound's values, in a wide table
    COMPOUND = "compound"
    VALUE = "value"
    UNIT = "unit"
    QUALIFIER = "qualifier"
    DETECTION_LIMIT = "detection limit"
    IGNORED = "ignore"


@dataclass
class Column:
    sheet: str
    heading_row: int
    index: int
    heading: str
    role: ColumnRole
    name: str  # the compound's key, for a series
    unit: Unit | None
    is_first_table: bool = True

    @property
    def letter(self) -> str:
        return letters(self.index)

    @property
    def key(self) -> str:
        """`C` in a text file, `Results!C` in a workbook, and with the heading's row in a second table."""
        cell = self.letter if self.is_first_table else f"{self.letter}{self.heading_row}"
        return f"{self.sheet}!{cell}" if self.sheet else cell
