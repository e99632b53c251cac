"""An excerpt laid out as the rows of an HTML table, with each question under the row that it is about."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

from emissions.marking.excerpts import Excerpt, cell_text
from emissions.marking.files import MarkedFile
from emissions.marking.words import ROLE_NAMES
from emissions.messages import say
from emissions.readers import Question
from emissions.readers.marks import Author, Mark, Role
from emissions.readers.places import Place, letters

_SHORT_BLOCK = 8  # rows. A question about so few stands under them all
_LONG_TEXT = 16  # characters. More flow over the empty cells to their right, as in a spreadsheet


class Asked(NamedTuple):
    number: int
    question: Question
    was_answered: bool  # and is asked all the same


class Gap(NamedTuple):
    """Rows or columns that are left out. `show` is the place that brings them in."""

    first: str
    last: str
    show: str


class Heading(NamedTuple):
    text: str
    is_hidden: bool = False
    gap: Gap | None = None


class Box(NamedTuple):
    at: str = ""
    text: str = ""
    classes: str = ""
    title: str = ""
    rows: int = 1
    columns: int = 1


class Row(NamedTuple):
    heading: Heading
    boxes: list[Box]
    asked: list[Asked]
    is_wanted: bool = False


@dataclass(frozen=True)
class Grid:
    shown: Excerpt
    headings: list[Heading]
    rows: list[Row]
    comments: list[tuple[str, str]]
    is_wanted: bool  # someone asked for more of it, but for no row in particular

    @property
    def place(self) -> str:
        return str(Place(self.shown.name))


def grid_of(shown: Excerpt, file: MarkedFile, authors: Mapping[Author, str], show: str = "") -> Grid:
    wanted = Place.parse(show)
    if wanted and wanted.sheet != shown.name:
        wanted = None
    top, left = (wanted.top, wanted.left) if wanted else (0, 0)
    sheet, asked = shown.marked.sheet, _asked_by_row(shown, file)
    columns, headings = _with_gaps(shown.columns), []
    for column in columns:
        if isinstance(column, int):
            headings.append(Heading(letters(column), column in sheet.hidden_columns))
        else:
            gap = Gap(letters(column[0]), letters(column[-1]), str(Place.cell(shown.name, top, column[0])))
            headings.append(Heading("…", gap=gap))
    boxes, rows = _Boxes(shown, file, authors, columns, set(asked)), []
    for row in _with_gaps(shown.rows):
        if isinstance(row, int):
            heading = Heading(str(row + 1), row in sheet.hidden_rows)
            rows.append(Row(heading, list(boxes.in_row(row)), asked.get(row, []), row == top > 0))
        else:
            gap = Gap(str(row[0] + 1), str(row[-1] + 1), str(Place.cell(shown.name, row[0], left)))
            rows.append(Row(Heading("⋮", gap=gap), [], []))
    comments = [(str(Place.cell("", *cell)), cell_text(text)) for cell, text in shown.comments()]
    return Grid(shown, headings, rows, comments, is_wanted=bool(wanted) and not top)


def _with_gaps(kept: list[int]) -> list[int | range]:
    found: list[int | range] = [*kept[:1]]
    for before, index in pairwise(kept):
        found += [range(before + 1, index), index] if index > before + 1 else [index]
    return found


def _row_above(question: Question, place: Place) -> int:
    is_short = place.bottom - place.top < _SHORT_BLOCK
    return max((question.cell or place).top, place.bottom if is_short else 0)


def numbered(file: MarkedFile) -> list[Asked]:
    """In the order in which they stand on the page."""
    sheets = {marked.sheet.name: index for index, marked in enumerate(file.sheets)}

    def position(question: Question) -> tuple[int, int]:
        place = question.place
        return (sheets.get(place.sheet, -1), _row_above(question, place)) if place else (-1, 0)

    return [
        Asked(number, question, question.option == "roles" and question.place in file.answered)
        for number, question in enumerate(sorted(file.questions, key=position), 1)
    ]


def _asked_by_row(shown: Excerpt, file: MarkedFile) -> dict[int, list[Asked]]:
    found = defaultdict(list)
    for asked in numbered(file):
        if (place := asked.question.place) and place.sheet == shown.name:
            row = _row_above(asked.question, place)
            found[max(one for one in shown.rows if one <= row)].append(asked)
    return found


class _Boxes:
    """Fed rows from the top. A merge stops at a gap or a question, since a table's cell cannot reach over one."""

    def __init__(
        self,
        shown: Excerpt,
        file: MarkedFile,
        authors: Mapping[Author, str],
        columns: list[int | range],
        asked_after: set[int],
    ) -> None:
        self.shown, self.file, self.authors, self.columns, self.asked_after = shown, file, authors, columns, asked_after
        self.rows_shown, self.columns_shown = set(shown.rows), set(shown.columns)
        self.merges = {(top, left): (bottom, right) for top, left, bottom, right in shown.marked.sheet.merged}
        self.covered: set[tuple[int, int]] = set()

    def in_row(self, row: int) -> Iterator[Box]:
        for column in self.columns:
            if not isinstance(column, int):
                yield Box()
            elif (row, column) not in self.covered:
                yield self._box(row, column)

    def _is_free(self, row: int, column: int) -> bool:
        """A merge may hide a value, and that must be seen."""
        is_shown = row in self.rows_shown and column in self.columns_shown
        return is_shown and (row, column) not in self.covered and not self.shown.at(row, column)[0]

    def _extent(self, row: int, column: int, text: str) -> tuple[list[int], list[int]]:
        flows_to = self.shown.width - 1 if len(text) > _LONG_TEXT else column
        bottom, right = self.merges.get((row, column), (row, flows_to))
        columns = [column, *takewhile(lambda beside: self._is_free(row, beside), range(column + 1, right + 1))]

        def joins(below: int) -> bool:
            return below - 1 not in self.asked_after and all(self._is_free(below, one) for one in columns)

        return [row, *takewhile(joins, range(row + 1, bottom + 1))], columns

    def _box(self, row: int, column: int) -> Box:
        text, mark = self.shown.at(row, column)
        rows, columns = self._extent(row, column, text)
        self.covered.update((one, other) for one in rows for other in columns)
        is_deciding = Place.cell(self.shown.name, row, column) in self.file.deciding
        comment = self.shown.marked.sheet.comments.get((row, column))
        classes = {
            f"as-{mark.role}" if mark else "": mark,
            "deciding": is_deciding,
            "answered": mark and mark.author != Author.READER,
            "long": len(text) > _LONG_TEXT,
        }
        title = [
            str(say("Deciding value")) if is_deciding else "",
            *(self._explained(mark) if mark else ()),
            f"“{cell_text(comment)}”" if comment else "",
        ]
        return Box(
            f"{letters(column)}{row + 1}" if text else "",
            text,
            " ".join(name for name, applies in classes.items() if applies),
            " · ".join(filter(None, title)),
            len(rows),
            len(columns),
        )

    def _explained(self, mark: Mark) -> Iterator[str]:
        yield str(ROLE_NAMES[mark.role])
        yield str(mark.reason or "")
        yield self.authors[mark.author] if mark.author != Author.READER else ""


def roles_in(grids: list[Grid]) -> list[Role]:
    """For a legend of only what is there."""
    used = {mark.role for grid in grids for _place, _text, mark in grid.shown.filled() if mark}
    return [role for role in ROLE_NAMES if role in used]
