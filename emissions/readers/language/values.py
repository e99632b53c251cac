"""A cell that stands for a measurement, with whatever is written beside its number."""

import re
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from emissions.messages import say
from emissions.readers.cells import Cell, Formatted
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.language.vocabulary import fold, words
from emissions.readers.language.words.fields import DETECTED, NOT_DETECTED, OVER_RANGE, UNDER_LOQ
from emissions.readers.numbers import BELOW_WORDS, NumberStyle, is_not_analysed, is_number, plain
from emissions.readers.units import Unit, parse_unit

_ABOVE = words("以上 超 超過 超过 大於 大于 above ormore greaterthan morethan atleast")
_POINT = NumberStyle([], chosen="point")
_UNIT_START = re.compile(r"[(\[]?(?:mg|[µμu]g|ng|pp[mb])")
_UNCERTAINTY = re.compile(r"\(?(?:±|\+/-) ?[\d.,]+ ?%?\)?")
_LETTER = re.compile(r"(?<=\d) ?\(?([JUB])\)?$")
_FOOTNOTE_MARK = re.compile(r"(?:[*†‡※#]+\d?|[⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜ]\)?|\(?[a-c]\))$")


class Flag(Enum):
    DETECTED = auto()
    NOT_DETECTED = auto()
    UNDER_LOQ = auto()
    OVER_RANGE = auto()


class Measured(NamedTuple):
    """As written. A non-detect's amount is its limit, if the cell gives one."""

    amount: Decimal | None
    flag: Flag
    unit: Unit | None = None


UNREADABLE = Measured(None, Flag.DETECTED)


def without_footnote(text: str) -> str | None:
    """The number in `0.05*` or `0.05²`."""
    mark = _FOOTNOTE_MARK.search(text[-4:])
    bare = text[: len(text) - len(mark[0])].strip() if mark else ""
    return bare if is_number(bare) else None


def flag_of(cell: Cell) -> Flag | None:
    text = plain(str(cell)).strip("= ")
    word = fold(text)
    if text.startswith((">", "≥", "≧")):
        return Flag.DETECTED if word in NOT_DETECTED else Flag.OVER_RANGE
    if word in OVER_RANGE | _ABOVE or text == "E":
        return Flag.OVER_RANGE
    if word in UNDER_LOQ:
        return Flag.UNDER_LOQ
    if word in NOT_DETECTED | BELOW_WORDS or text in ("<", "U", "UJ"):
        return Flag.NOT_DETECTED
    return Flag.DETECTED if word in DETECTED or is_not_analysed(text) else None


def without_unit(text: str) -> tuple[str, Unit | None]:
    if (start := _UNIT_START.search(text, 1, 80)) and (unit := parse_unit(text[start.start() :][:80])):
        return text[: start.start()].strip(), unit
    return text, None


def measured(cell: Cell, style: NumberStyle, flag: Cell = "") -> Measured:
    """`flag` is the cell that qualifies this one, if any."""
    if flag == "" and (isinstance(cell, float) or cell.replace(".", "", 1).isdecimal()):
        return Measured(style.number(cell), Flag.DETECTED)
    unit = None
    if isinstance(cell, Formatted):
        style = _POINT
    if isinstance(cell, str) and not is_number(cell):
        cell, unit = without_unit(_UNCERTAINTY.sub("", plain(cell[:200]), count=1).strip())
        if letter := _LETTER.search(cell):
            cell, flag = cell[: letter.start()], flag or letter[1]
    flagged = flag_of(flag) if flag != "" else Flag.DETECTED
    if flagged is None:
        cause = say("the qualifier “%(cell)s” is not known. Use < or N.D., or none.", cell=excerpt(flag))
        raise ReadError("bad_qualifier", cause)
    if flagged == Flag.OVER_RANGE or (isinstance(cell, str) and fold(cell) in OVER_RANGE):
        shown = excerpt(f"{flag} {excerpt(cell)}".strip())
        raise ReadError("above_range", say("“%(cell)s” is only a lower bound. Give the measured value.", cell=shown))
    if flagged != Flag.DETECTED:
        return Measured(None if is_not_analysed(cell) else style.measurement(cell)[0] or None, flagged, unit)
    amount, detected = style.measurement(cell)
    if detected:
        return Measured(amount, Flag.DETECTED, unit)
    return Measured(amount, Flag.UNDER_LOQ if fold(str(cell)) in UNDER_LOQ else Flag.NOT_DETECTED, unit)
