"""Numbers and non-detects as people type them."""

import re
from collections.abc import Iterable
from decimal import Decimal

from emissions.messages import say
from emissions.readers.cells import Cell
from emissions.readers.errors import Question, ReadError, excerpt
from emissions.readers.language.vocabulary import fold
from emissions.readers.language.words.fields import NOT_ANALYSED, NOT_DETECTED
from emissions.readers.limits import LARGEST_VALUE, SMALLEST_VALUE

# Not NFKC, which would turn a footnote mark in `0.05²` into a digit.
_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("−–≤≦﹤’", "--<<<'")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TIMES_TEN = re.compile(r"\s*[×xX*·]\s*10\s*(?:\^\s*([-+]?\d+)|([-+]\d+|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")
_SPACED_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(?:[\s']\d{3})+(?:[.,]\d+)?")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,4})?")
_EVERYDAY = re.compile(r"0\.[0-9]{1,20}|[0-9]{1,9}(?:\.[0-9]{1,2}|\.[0-9]{4,20})?")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_AROUND_A_NUMBER = re.compile(r"([^\d]*?)([-+]?[.,]?\d.*?)([^\d⁰¹²³⁴⁵⁶⁷⁸⁹]*)")
BELOW_WORDS = frozenset(("below", "lessthan", "under", "小於", "小于", "低於", "低于", "未満", "以下"))
_BESIDE_A_LIMIT = NOT_DETECTED | BELOW_WORDS | {"", "detected", "detectedbut", "檢出", "检出", "検出", "檢出但"}
_DECIMAL_QUESTION = Question(
    "decimal_mark",
    (("point", say("A point: 1.234 is just over one")), ("comma", say("A comma: 1,234 is just over one"))),
)


def plain(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_PLAIN)


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or _NUMBER.fullmatch(plain(cell).lstrip("< ")) is not None


def is_not_analysed(cell: Cell) -> bool:
    return isinstance(cell, str) and (
        not plain(cell).strip("-—─ー/") or (fold(cell) in NOT_ANALYSED and not cell.startswith("#"))
    )


def limit_in(text: str) -> str | None:
    """The number in `<0.002`, `ND (LOD = 0.002)` or `0.002未満`."""
    parts = _AROUND_A_NUMBER.fullmatch(text) if len(text) <= 80 and ">" not in text else None
    if not parts:
        return None
    around = {fold(piece) for piece in re.split(r"[<(),:=]", f"{parts[1]},{parts[3]}")}
    is_below = "<" in text or not around.isdisjoint(NOT_DETECTED | BELOW_WORDS)
    is_numbered_note = not parts[1] and parts[3].startswith((". ", ") "))
    return parts[2] if is_below and around <= _BESIDE_A_LIMIT and not is_numbered_note else None


class NumberStyle:
    """What `1,234` and `1.234` mean in one table, going by its other numbers.

    With no other evidence a point is the decimal mark, unless the table `may_group` its thousands by points.
    """

    def __init__(self, cells: Iterable[Cell], *, chosen: str = "", may_group: bool = False) -> None:
        marks: set[str] = set()
        for cell in cells:
            if isinstance(cell, float) or ("." in marks and "," not in cell and cell.isascii()):
                continue
            text = plain(cell).lstrip("< ")
            if _NUMBER.fullmatch(text) and not _AMBIGUOUS.fullmatch(text):
                marks.update(mark for mark in ".," if mark in text)
            elif "." in text and "," in text and _GROUPED.fullmatch(text):
                marks.add(max(".,", key=text.rindex))
        self.decimal = {"point": ".", "comma": ","}.get(chosen)
        self.is_chosen = self.decimal is not None
        if not self.is_chosen and len(marks) == 1:
            self.decimal = marks.pop()
        elif not (self.is_chosen or marks or may_group):
            self.decimal = "."

    def number(self, cell: Cell) -> Decimal:
        if isinstance(cell, str) and _EVERYDAY.fullmatch(cell):
            return Decimal(cell)
        value = Decimal(repr(cell) if isinstance(cell, float) else self._standard(cell))
        if not value.is_finite() or (value and not SMALLEST_VALUE <= abs(value) <= LARGEST_VALUE):
            raise ReadError("out_of_range", say("“%(cell)s” is too large or too small to be real.", cell=excerpt(cell)))
        return value

    def measurement(self, cell: Cell) -> tuple[Decimal | None, bool]:
        """The value and whether it was detected. A non-detect's value is its limit, if stated."""
        if isinstance(cell, float) or _NUMBER.fullmatch(cell):
            return self.number(cell), True
        text = plain(cell)
        if text.startswith((">", "≥", "≧")) or text.endswith("以上"):
            message = say("“%(cell)s” is only a lower bound. Give the measured value.", cell=excerpt(cell))
            raise ReadError("above_range", message)
        if fold(text) in NOT_DETECTED:
            return None, False
        if limit := limit_in(text):
            return self.detection_limit(limit), False
        return self.number(cell), True

    def detection_limit(self, cell: Cell) -> Decimal:
        if (limit := self.number(cell)) <= 0:
            raise ReadError("bad_detection_limit", say("a detection limit must be above zero."))
        return limit

    def _standard(self, cell: str) -> str:
        text = plain(cell)[:80]
        if "10" in text:
            text = _TIMES_TEN.sub(lambda power: "e" + (power[1] or power[2]).translate(_SUPERSCRIPTS), text)
        if _AMBIGUOUS.fullmatch(text):
            if text[-4] == self.decimal:
                return text.replace(",", ".")
            if self.is_chosen:
                return text[:-4] + text[-3:]
            raise ReadError(
                "ambiguous_number",
                say("“%(cell)s” could be a decimal or a number of thousands. Which is the decimal mark?", cell=text),
                _DECIMAL_QUESTION,
            )
        if _SPACED_GROUPS.fullmatch(text):
            text = re.sub(r"[\s']", "", text)
        elif grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        if len(cell) > 80 or not _NUMBER.fullmatch(text):
            raise ReadError(
                "not_a_number",
                say(
                    "“%(cell)s” is not a number. Write a number, N.D. or <0.002, or leave the cell empty.",
                    cell=excerpt(cell),
                ),
            )
        return text.replace(",", ".")
