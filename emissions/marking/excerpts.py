"""Which rows and columns of a large file to show: its head and tail, and whatever is asked about or decides."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from emissions.marking.files import MarkedFile
from emissions.readers.cells import Cell
from emissions.readers.marks import Mark, MarkedSheet
from emissions.readers.places import Place

_WHOLE_ROWS, _WHOLE_COLUMNS = 120, 30  # a sheet of this size is shown in full
_HEAD_ROWS, _TAIL_ROWS, _HEAD_COLUMNS, _TAIL_COLUMNS = 25, 8, 14, 4
_MORE_ROWS, _MORE_COLUMNS = 100, 20  # when someone asks to see a part that was left out
_MOST_CELLS = 2500  # beyond these, a sheet with nothing of note waits until it is asked for
_FEW_PLACES, _MOST_PLACES = 12, 60
_LONGEST_TEXT = 500


@dataclass(frozen=True)
class Excerpt:
    marked: MarkedSheet
    height: int
    width: int
    rows: list[int]
    columns: list[int]

    @property
    def name(self) -> str:
        return self.marked.sheet.name

    @property
    def is_whole(self) -> bool:
        return (len(self.rows), len(self.columns)) == (self.height, self.width)

    def at(self, row: int, column: int) -> tuple[str, Mark | None]:
        cells = self.marked.sheet.rows[row]
        return (cell_text(cells[column]), self.marked.marks[row][column]) if column < len(cells) else ("", None)

    def filled(self) -> Iterator[tuple[Place, str, Mark | None]]:
        for row in self.rows:
            for column in self.columns:
                text, mark = self.at(row, column)
                if text:
                    yield Place.cell(self.name, row, column), text, mark

    def comments(self) -> list[tuple[tuple[int, int], str]]:
        """With the text boxes, which may lie beyond the last filled cell."""
        rows, comments = set(self.rows), sorted(self.marked.sheet.comments.items())
        return [(cell, text) for cell, text in comments if rows and (cell[0] in rows or cell[0] >= self.height)]


def cell_text(cell: Cell) -> str:
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"


def whole(marked: MarkedSheet) -> Excerpt:
    height, width = _size(marked)
    return Excerpt(marked, height, width, list(range(height)), list(range(width)))


def excerpts(file: MarkedFile, show: str = "") -> list[Excerpt]:
    """`show` is a place from which more is wanted. A sheet that is left out altogether has no rows."""
    wanted, found, cells = Place.parse(show), [], 0
    for marked in file.sheets:
        name, (height, width) = marked.sheet.name, _size(marked)
        noted = _noted(file, name)
        more = wanted if wanted and wanted.sheet == name else None
        margin = 2 if len(noted) <= _FEW_PLACES else 0
        rows = [near for row, _column in noted for near in range(row - margin, row + margin + 1)]
        columns = [column for _row, column in noted]
        if more:
            rows += range(more.top, more.top + _MORE_ROWS) if more.top else ()
            columns += range(more.left, more.left + _MORE_COLUMNS) if more.left else ()
        columns = _kept(width, _WHOLE_COLUMNS, _HEAD_COLUMNS, _TAIL_COLUMNS, columns)
        rows = _kept(height, min(_WHOLE_ROWS, _MOST_CELLS // len(columns)), _HEAD_ROWS, _TAIL_ROWS, rows)
        if cells >= _MOST_CELLS and not (noted or more):
            rows = []
        cells += len(rows) * len(columns)
        found.append(Excerpt(marked, height, width, rows, columns))
    return found


def _size(marked: MarkedSheet) -> tuple[int, int]:
    """Up to the last filled row and column."""
    height = width = 1
    for number, cells in enumerate(marked.sheet.rows, 1):
        if last := next((end for end in range(len(cells), 0, -1) if cells[end - 1] != ""), 0):
            height, width = number, max(width, last)
    return height, width


def _noted(file: MarkedFile, sheet: str) -> list[tuple[int, int]]:
    asked = [
        ((question.cell or question.place).top, question.place.left)
        for question in file.questions
        if question.place and question.place.sheet == sheet
    ]
    deciding = sorted((place.top, place.left) for place in file.deciding if place.sheet == sheet)
    answered = [(place.top, place.left) for place in file.answered if place.sheet == sheet]
    return asked + deciding[:_MOST_PLACES] + answered[-_MOST_PLACES:]


def _kept(count: int, whole_up_to: int, head: int, tail: int, noted: Iterable[int]) -> list[int]:
    if count <= whole_up_to:
        return list(range(count))
    return sorted(index for index in {*range(head), *range(count - tail, count), *noted} if 0 <= index < count)
