"""What a heading says about its column."""

import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from emissions.messages import Message, say
from emissions.readers import vocabulary
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.limits import MAX_NAME_LENGTH
from emissions.readers.names import known_compound
from emissions.readers.units import UNITS, Unit, split_unit
from emissions.readers.vocabulary import fold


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


_ROLE_WORDS = (
    (ColumnRole.TIME, vocabulary.TIME),
    (ColumnRole.DATE, vocabulary.DATE),
    (ColumnRole.COMPOUND, vocabulary.COMPOUND),
    (ColumnRole.VALUE, vocabulary.VALUE),
    (ColumnRole.UNIT, vocabulary.UNIT),
    (ColumnRole.QUALIFIER, vocabulary.QUALIFIER),
    (ColumnRole.DETECTION_LIMIT, vocabulary.DETECTION_LIMIT),
    (ColumnRole.IGNORED, vocabulary.ASIDE),
)
_ROLES = {word: role for role, words in _ROLE_WORDS for word in words}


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
        letters, rest = "", self.index + 1
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters

    @property
    def key(self) -> str:
        """`C` in a text file, `Results!C` in a workbook, and with the heading's row in a second table."""
        cell = self.letter if self.is_first_table else f"{self.letter}{self.heading_row}"
        return f"{self.sheet}!{cell}" if self.sheet else cell

    def locate(self, error: ReadError, row: int) -> ReadError:
        """Put the sheet, row and column in front of an error's cause."""
        column = f"{self.letter} ({excerpt(self.heading)})" if self.heading else self.letter
        message: Message = say("Row %(row)s, column %(column)s: %(cause)s", row=row, column=column, cause=error.message)
        if self.sheet:
            message = say("Sheet “%(sheet)s”. %(problem)s", sheet=excerpt(self.sheet), problem=message)
        error.message, error.row, error.column = message, row, self.letter
        return error


def compound_key(name: str) -> str:
    return known_compound(name) or excerpt(" ".join(unicodedata.normalize("NFC", name).split()), MAX_NAME_LENGTH)


def understand(heading: str) -> tuple[ColumnRole, str, Unit | None]:
    name, unit = split_unit(heading)
    if known := known_compound(name):
        return ColumnRole.SERIES, known, unit if unit and unit.quantity else None
    if not name and fold(heading) == "時間":  # both a word for time and Japanese for hours
        return ColumnRole.TIME, heading, None
    # The part before a bracket names the column even if its unit is not one of ours.
    spellings = (fold(name), fold(name.replace("[", "(").partition("(")[0]))
    role = next((_ROLES[word] for word in spellings if word in _ROLES), None)
    if unit and unit.quantity is None and (not name or fold(name.split()[0]) in vocabulary.TIME):
        role = ColumnRole.TIME
    if role == ColumnRole.TIME and not unit:
        unit = UNITS.get(vocabulary.TIME_UNIT_WORDS.get(fold(name), ""))
    if "°" in name or name.rstrip(")]").endswith("%"):
        role = ColumnRole.IGNORED
    if unit and (unit.quantity is None) != (role == ColumnRole.TIME):
        unit = None
    return role or ColumnRole.SERIES, compound_key(name), unit
