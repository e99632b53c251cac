"""The role that reading gave to each filled cell."""

from dataclasses import dataclass
from enum import StrEnum

from emissions.messages import Message
from emissions.readers.sheets import Sheet


class Role(StrEnum):
    HEADING = "heading"
    TIME = "time"
    COMPOUND = "compound"
    RESULT = "result"
    LIMIT = "limit"  # of detection or quantitation
    FLAG = "flag"
    UNIT = "unit"
    CONDITION = "condition"
    BLANK = "blank"  # or a standard
    SUMMARY = "summary"  # someone's mean, rate, pass mark or conclusion
    ASIDE = "aside"
    UNSURE = "unsure"  # a question is open


class Author(StrEnum):
    READER = "reader"
    ANSWER = "answer"  # whoever sent this file
    LAYOUT = "layout"  # an answer about an earlier file


@dataclass(frozen=True)
class Mark:
    role: Role
    reason: Message | None = None  # always given for a cell that is set aside
    author: Author = Author.READER


@dataclass(frozen=True)
class MarkedSheet:
    """`marks` has the shape of `sheet.rows`, with None for an empty cell."""

    sheet: Sheet
    marks: list[list[Mark | None]]
