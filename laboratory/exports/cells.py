"""An export's cells as text, numbers and rows of amounts. Every layout is read through these."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from typing import Any

from emissions.messages import Message, say
from emissions.readers import ReadError
from emissions.readers.cells import Cell
from emissions.readers.errors import excerpt
from emissions.readers.instrument_exports import ExportLayout
from emissions.readers.language.dates import order_shown, stamp_of
from emissions.readers.language.vocabulary import fold
from emissions.readers.names import name_as_given
from emissions.readers.numbers import NumberStyle, is_number
from emissions.readers.sheets import Sheet
from laboratory.exports.amounts import Amount, Export, Hit, Kind
from laboratory.exports.peaks import compound_of, is_added
from laboratory.exports.units import split_unit, unit_named

SCALING = re.compile("factor|multipl|dilut|split|倍|係數|系数|稀")  # in the heading of a column that is not known
_FACTOR_IN_WORDS = re.compile(
    r"(?<!un)(?<!no )(?<!not )dilut|\bdil\b|(?<![未無不])稀[釋释]|^[x×] ?\d+$|^\d+ ?[x×倍]$", re.IGNORECASE
)
_HYPHENS = re.compile(r"-{2,}")
_NOT_FOUND = re.compile(r"n\.?f\.?|not (?:found|identified)|no peak.*|n\.?d\.?\s*\(.*[a-z].*\)", re.IGNORECASE)
_KINDS = (
    (Kind.CHECK, re.compile(r"^(?:qc|cc|ccv|icv|lcs)\d*$|check|control|^(?:matrix)?spike|查核|品管")),
    (Kind.BLANK, re.compile("blank|blk|solvent|空白")),
    (Kind.STANDARD, re.compile("^cal|standard|^std|標準|标准|檢量")),
    (Kind.SAMPLE, re.compile("^(?:sample|unknown|unk|unspiked|matrix|樣品|样品|未知)")),
)


def text_of(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split())


def kind_of(text: str) -> Kind:
    word = fold(text).lstrip("0123456789")  # LabSolutions writes `1:Standard`
    return next((kind for kind, pattern in _KINDS if pattern.search(word)), Kind.UNKNOWN)


def file_stem(path: str) -> str:
    return re.sub(r"\.(?:d|[qlg]cd|qgd)$", "", re.split(r"[\\/]", path.rstrip("\\/"))[-1], flags=re.IGNORECASE)


@lru_cache(maxsize=4096)
def heading_key(cell: Cell) -> str:
    """Without its unit. `Conc. %` is not `Conc.`"""
    return fold(split_unit(text_of(cell))[0].replace("%", "pct"))


def one_unit(*stated: str) -> str:
    """Units that disagree are run together, which no unit matches."""
    return " / ".join({unit_named(text) or text: text for text in stated if text.strip("-")}.values())


def check_no_factor(cells: Iterable[Cell], number: int) -> None:
    """A dilution that is only mentioned in a title or a remark would be lost."""
    for text in (text_of(cell)[:300] for cell in cells if isinstance(cell, str)):
        if _FACTOR_IN_WORDS.search(text):
            cause = say(
                "“%(cell)s” may be a factor. Put it under “Dilution” to apply it, or remove it.", cell=excerpt(text)
            )
            raise ReadError("unknown_factor", at_row(number, cause))


def at_row(number: int, cause: Message) -> Message:
    return say("Row %(row)s: %(cause)s", row=number, cause=cause)


@dataclass(frozen=True)
class Row:
    """Cells by their headings' keys. Of two like headings the first counts."""

    number: int
    cells: dict[str, Cell]
    headings: dict[str, str]

    @classmethod
    def under(cls, headings: Sequence[Cell], cells: Sequence[Cell], number: int) -> "Row":
        keys = [heading_key(heading) for heading in headings]
        named = dict(reversed(list(zip(keys, map(text_of, headings), strict=True))))
        return cls(number, dict(reversed(list(zip(keys, cells, strict=False)))), named)

    def key(self, *keys: str) -> str:
        """The first of these that the table has."""
        return next((key for key in keys if key in self.headings), "")

    def unit(self, *keys: str) -> str:
        """The one in that column's heading."""
        return split_unit(self.headings.get(self.key(*keys), ""))[1]

    def text(self, *keys: str) -> str:
        return text_of(self.cells.get(key, "")) if (key := self.key(*keys)) else ""


def check_width(headings: Sequence[Cell], cells: Sequence[Cell], number: int) -> None:
    """An unquoted comma in a name or a number moves every later cell under the wrong heading."""
    width = max((index + 1 for index, heading in enumerate(headings) if heading != ""), default=0)
    if any(cell != "" for cell in cells[width:]):
        cause = say("it has more cells than there are headings. Export it again with tabs between the cells.")
        raise ReadError("shifted_cells", at_row(number, cause))


@dataclass
class Collector:
    """Gathers one sheet's peaks."""

    sheet: Sheet
    decimal_mark: str
    peaks: list[tuple[Amount, str, bool]] = field(default_factory=list)  # with its date, and whether it was added
    hits: list[Hit] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    def __post_init__(self) -> None:
        cells = (cell for row in self.sheet.rows for cell in row if not isinstance(cell, str) or len(cell) < 30)
        self.style = NumberStyle(cells, chosen=self.decimal_mark, may_group=self.sheet.semicolons)

    def rows(self, start: int = 0) -> Iterator[tuple[int, list[Cell]]]:
        """Those that hold anything, numbered from 1."""
        numbered = enumerate(self.sheet.rows[start:], start + 1)
        return ((number, row) for number, row in numbered if any(cell != "" for cell in row))

    def figure(self, row: Row, *keys: str) -> float | None:
        """A number that only describes a peak. Anything else there is no number."""
        text = row.text(*keys)
        if not is_number(text) or text.startswith("<"):
            return None
        try:
            return float(self.style.number(row.cells[row.key(*keys)]))
        except ReadError as error:
            if error.question:
                raise ReadError(error.code, at_row(row.number, error.message), error.question) from None
            return None

    def factor(self, row: Row, *keys: str) -> float | None:
        """None where none is given. A factor that cannot be read must not count as 1."""
        text = row.text(*keys)
        if not text.strip("-"):
            return None
        if not (value := self.figure(row, *keys)) or value < 0:
            cause = say(
                "%(heading)s is “%(cell)s”, and must be a number above zero.",
                heading=row.headings[row.key(*keys)],
                cell=excerpt(text),
            )
            raise ReadError("bad_factor", at_row(row.number, cause))
        return value

    def result(self, row: Row, key: str) -> dict[str, Any]:
        """The fields of `Amount` that one cell settles. Zero, or less, is what a line gives for no peak."""
        if not key:
            cause = say("the export has no concentration for it. Add the column of concentrations, and export again.")
            return {"problem": cause}
        found: dict[str, Any] = {"column": row.headings[key]}
        if key not in row.cells and not self.sheet.name:
            return found | {"problem": say("the row ends before its amount, so the file may have been cut short.")}
        text = row.text(key)
        if not text or _HYPHENS.fullmatch(text) or (_NOT_FOUND.fullmatch(text) and not re.search(r"\d", text)):
            return found
        try:
            value, is_detected = self.style.measurement(row.cells[key])
        except ReadError as error:
            if error.question:
                raise ReadError(error.code, at_row(row.number, error.message), error.question) from None
            return found | {"problem": error.message}
        if value is None or value <= 0:
            return found | {"has_curve": value is not None and value < 0}
        return found | {"reading" if is_detected else "limit": float(value)}

    def add(self, *, names: Iterable[str], peak: str, date: str = "", was_added: bool = False, **fields: Any) -> None:
        given = list(dict.fromkeys(name_as_given(name) for name in names if name.strip("- ")))
        if not given:
            raise ReadError("no_sample_name", at_row(fields["row"], say("the sample has no name.")))
        if any(row == fields["row"] - 1 for row, _column in self.sheet.troubles):
            fields["problem"] = say("a cell of its row is struck out, in error, or shows another number than it holds.")
        peak = name_as_given(peak)
        amount = Amount(sample=given[0], other_names=tuple(given[1:]), peak=peak, compound=compound_of(peak), **fields)
        self.peaks.append((amount, date, was_added or is_added(peak)))

    def export(self, layout: ExportLayout) -> Export:
        stamps = {date: stamp for _, date, _ in self.peaks if (stamp := stamp_of(date))}
        order, moments = order_shown(stamps.values()), dict[str, datetime]()
        for date, stamp in stamps.items():
            try:
                moments[date] = stamp.moment(order or ("dmy" if stamp.numbers[0] == stamp.numbers[1] else ""))
            except ReadError:
                continue
        dated = [(replace(one, injected_at=moments.get(date)), was_added) for one, date, was_added in self.peaks]
        return Export(
            layout,
            tuple(one for one, was_added in dated if not was_added),
            tuple(one for one, was_added in dated if was_added),
            tuple(dict.fromkeys(self.hits)),
            tuple(dict.fromkeys(self.notes)),
        )
