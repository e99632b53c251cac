"""What a cell looks like, before anything is known of its row or column."""

import re
from enum import Enum, auto
from functools import lru_cache

from emissions.readers.cells import Cell
from emissions.readers.language import dates
from emissions.readers.language.labels import NO_LABEL, Label, label_of
from emissions.readers.language.tokens import Kind, tokens_of
from emissions.readers.language.values import without_unit
from emissions.readers.language.vocabulary import Word, fold, lowered
from emissions.readers.language.words.fields import NOT_DETECTED, OVER_RANGE
from emissions.readers.numbers import is_not_analysed, limit_in, plain
from emissions.readers.units import parse_unit

_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_LEADING_NUMBER = re.compile(
    r"[<>≥≧~≈= ]{0,3}[-+]?[.,]?\d[\d.,' \xa0\u202f]*(?:[eE][-+]?\d+| ?[×xX*·] ?10\^?[-+]?\d*)?"
)
_ELAPSED_CLOCK = re.compile(r"\d{1,5}:[0-5]\d(?::[0-5]\d)?")
_BROKEN = re.compile(r"#[A-Z/0]{3,8}[!?]?|=.*[A-Z]\$?\d.*|nan|[-+]?inf", re.DOTALL)
_LONG_NUMBER = re.compile(r"(?<=[A-Za-z_#-])\d{3,}(?![\d.,-]| ?[a-zA-Z小時分])")
_VALUE_WORDS = NOT_DETECTED | OVER_RANGE
_FEWER_DIGITS = str.maketrans("3456789", "2222222")
_BESIDE_A_NUMBER = (Kind.MEASURE, Kind.OTHER_UNIT, Kind.FOOTNOTE)
_LIMIT_NAMES = frozenset(("lod", "loq", "mdl", "dl", "rl", "lloq", "pql", "nwg", "bg", "or", "sat", "tr", "ld", "lq"))


class Shape(Enum):
    NUMBER = auto()
    VALUE = auto()  # a non-detect, a bound, a number with a unit, or what is left of a formula
    GAP = auto()  # not analysed
    MOMENT = auto()
    CLOCK = auto()
    DURATION = auto()
    TEXT = auto()


VALUES = (Shape.NUMBER, Shape.VALUE)
TIMES = (Shape.MOMENT, Shape.CLOCK, Shape.DURATION)


def shape_of(cell: Cell) -> Shape:
    if isinstance(cell, float) or _PLAIN_NUMBER.fullmatch(cell):
        return Shape.NUMBER
    # Serial numbers and timestamps differ only in digits, which rarely change the shape, so they share the cache.
    return _shape_of_text(cell[:200] if "m3" in cell else cell[:200].translate(_FEWER_DIGITS))


def may_be_a_value(cell: Cell) -> bool:
    """A quick look that says no only to words, so that a file of prose is soon refused."""
    is_word = isinstance(cell, str) and (not cell or (len(cell) > 4 and cell.isascii() and cell.isalpha()))
    return not is_word or str(cell).lower() in _VALUE_WORDS


def text_of(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


@lru_cache(maxsize=1024)
def label_in(cell: Cell) -> Label:
    """Serial numbers are made alike, so that a long column of them is understood once."""
    return NO_LABEL if cell == "" else label_of(_LONG_NUMBER.sub("000", text_of(cell)[:1000]))


@lru_cache(maxsize=65_536)
def _shape_of_text(cell: str) -> Shape:
    text = plain(cell)
    if _PLAIN_NUMBER.fullmatch(text):
        return Shape.NUMBER
    if is_not_analysed(cell):
        return Shape.GAP
    if _BROKEN.fullmatch(text):
        return Shape.VALUE
    if not any(map(str.isdigit, text)):
        word = fold(text)
        is_name = text[0] not in "<>" and (word in _LIMIT_NAMES or label_of(text).words & {Word.LOD, Word.LOQ})
        is_below = "<" in text or label_of(text).of(Kind.BELOW) or word.startswith("below")
        return Shape.VALUE if word in _VALUE_WORDS and (is_below or not is_name) else Shape.TEXT
    if dates.stamp_of(text):
        return Shape.MOMENT
    if _ELAPSED_CLOCK.fullmatch(text) or dates.CLOCK.fullmatch(lowered(text)):
        return Shape.CLOCK
    if number := _LEADING_NUMBER.match(text):
        rest = text[number.end() :].strip()
        if (unit := parse_unit(rest)) and not unit.quantity:
            return Shape.DURATION
        first, *beside = tokens_of(f"0 {rest}")
        if first.kind == Kind.DURATION or re.match(r"-\d", rest):
            return Shape.TEXT
        is_mark = len(rest) <= 3 and (not rest.strip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻") or rest.strip("()") in ("J", "U", "B"))
        if is_mark or (beside and all(token.kind in _BESIDE_A_NUMBER or token.text[0] in "±+" for token in beside)):
            return Shape.VALUE
    is_a_name = "<" not in text and fold(text).rstrip("0123456789") in _LIMIT_NAMES
    return Shape.VALUE if limit_in(without_unit(text)[0]) and not is_a_name else Shape.TEXT
