"""Finding the tables of labels in a file, and the rows of each."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from certification.importing import vocabulary as words
from emissions.findings import Finding
from emissions.messages import Message, say
from emissions.readers.cells import Cell
from emissions.readers.errors import ReadError, excerpt, listed
from emissions.readers.sheets import Sheet, read_sheets
from emissions.readers.workbooks.grid import Trouble

MOST_ROWS = 20_000
_NEEDED = {
    ("number",): "核定編號 (Label number)",
    ("name", "name_en"): "建材名稱 (Product name)",
    ("company", "company_en"): "公司名稱 (Company)",
    ("valid_from",): "啟用日期 (Valid from)",
    ("valid_until",): "截止日期 (Valid until)",
}
_FEWEST_HEADINGS = 3
_LAST_COMMON_BIG5_LEAD = 0xC6


@dataclass(frozen=True)
class Row:
    sheet: str
    row: int  # as a spreadsheet counts
    cells: dict[str, str]  # by what their columns mean
    others: list[tuple[str, str]]  # every other cell and comment, with its heading
    titles: list[str]  # the sheet's name, and what stands above the table or this part of it
    is_hidden: bool
    is_struck: bool
    is_garbled: bool
    overflows: bool


@dataclass
class Tables:
    rows: list[Row] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)


def read_tables(content: bytes) -> Tables:
    findings: list[Finding] = []
    sheets = read_sheets(content, "big5" if _is_big5(content) else "", findings)
    tables = Tables(notes=[finding.message for finding in findings])
    for sheet in sheets:
        if len(sheet.rows) > MOST_ROWS and sum(any(row) for row in sheet.rows) > MOST_ROWS:
            raise ReadError("too_many_rows", say("A sheet holds more than 20,000 rows. Split the list."))
        rows = list(_rows_of(sheet, tables.notes))
        tables.rows += rows
        if not rows and sheet.name and any(map(any, sheet.rows)):
            tables.notes.append(say("Sheet “%(name)s” holds no table of labels.", name=excerpt(sheet.name)))
    if not tables.rows:
        raise ReadError(
            "no_labels",
            say("The file holds no labels under these headings: %(headings)s.", headings=", ".join(_NEEDED.values())),
        )
    return tables


def _is_big5(content: bytes) -> bool:
    """A list has none of the words by which the reader of runs tells code pages apart."""
    with suppress(UnicodeDecodeError):
        content.decode()
        return False
    if b"\0" in content or content.startswith((b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf")):
        return False
    wide = [one.encode("cp950", "replace") for one in content[:20_000].decode("cp950", "replace") if not one.isascii()]
    common = sum(len(code) == 2 and code[0] <= _LAST_COMMON_BIG5_LEAD for code in wide)
    return common > 0.9 * len(wide)


def _text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return "".join(filter(str.isprintable, " ".join(cell.split())))


def _lines(cell: Cell) -> str:
    """Line breaks and tabs are kept, since they divide a list of models."""
    return (
        "\n".join(map(_text, cell.replace("\t", "\n").splitlines())).strip() if isinstance(cell, str) else _text(cell)
    )


def _grid(sheet: Sheet, text_of: Callable[[Cell], str] = _text) -> list[list[str]]:
    """A cell merged down its column speaks for each of those rows."""
    grid = [[text_of(cell) for cell in row] for row in sheet.rows]
    for top, left, bottom, _right in sheet.merged:
        for row in grid[top + 1 : bottom + 1]:
            row[left] = grid[top][left]
    return grid


def _is_heading_row(cells: list[str]) -> bool:
    short = [cell for cell in cells if 0 < len(cell) < 60 and not cell[-1].isdigit()]
    if len(short) < _FEWEST_HEADINGS:
        return False
    meanings = {
        words.heading_meaning(cell, words.HEADINGS) or words.heading_meaning(cell, words.LOOSE_HEADINGS)
        for cell in short
    }
    return len(meanings - {None}) >= _FEWEST_HEADINGS


def _columns(headings: list[str], below: list[list[str]], row: int) -> dict[str, int]:
    columns: dict[str, int] = {}
    for known in (words.HEADINGS, words.LOOSE_HEADINGS):
        settled = set(columns)
        for index, heading in enumerate(headings):
            if index in columns.values():
                continue
            meaning = words.heading_meaning(heading, known)
            may_be_class = meaning == "category" or (known is words.LOOSE_HEADINGS and not meaning)
            if may_be_class and "label_class" not in columns and _holds_classes(index, below):
                meaning = "label_class"
            if meaning is None or meaning in settled:
                continue
            if meaning in columns:
                message = say(
                    "The columns “%(one)s” and “%(other)s” mean the same. Remove or rename one.",
                    one=excerpt(headings[columns[meaning]]),
                    other=excerpt(heading),
                )
                raise ReadError("repeated_column", message)
            columns[meaning] = index
    if missing := [name for meanings, name in _NEEDED.items() if columns.keys().isdisjoint(meanings)]:
        message = say("The headings in row %(row)s lack: %(headings)s.", row=row, headings=", ".join(missing))
        raise ReadError("missing_column", message)
    return columns


def _holds_classes(index: int, rows: list[list[str]]) -> bool:
    return any(words.meaning_of(cell, words.CLASSES) for cell in {row[index] for row in rows if index < len(row)})


def _rows_of(sheet: Sheet, notes: list[Message]) -> Iterator[Row]:
    grid = _grid(sheet)
    starts = [index for index, cells in enumerate(grid) if _is_heading_row(cells)]
    if not starts:
        return
    titles = [sheet.name, *(cell for cells in grid[: starts[0]] for cell in cells if cell)]
    section: list[str] = []
    unjoined: list[list[str]] = []
    for start, end in zip(starts, [*starts[1:], len(grid)], strict=True):
        headings = grid[start]
        columns = _columns(headings, grid[start + 1 : end], start + 1)
        notes += [note for note in _notes_on(headings, columns) if note not in notes]
        if (models := columns.get("models")) is not None:
            unjoined = unjoined or _grid(sheet, _lines)
            for index in range(start + 1, end):
                grid[index][models : models + 1] = unjoined[index][models : models + 1]
        for index in range(start + 1, end):
            filled = [cell for cell in grid[index] if cell]
            if len(filled) == 1:
                section = filled
            if filled:
                yield _row(sheet, index, grid[index], headings, columns, titles + section)


def _notes_on(headings: list[str], columns: dict[str, int]) -> Iterator[Message]:
    if unread := [heading for index, heading in enumerate(headings) if heading and index not in columns.values()]:
        yield say("These columns are not imported: %(headings)s.", headings=listed(unread))
    if "label_class" not in columns:
        yield say("No column gives the label's class. Check that every label listed rests on a chamber test.")
    if "status" not in columns:
        yield say("No column gives a status. Check that no label listed has been suspended or revoked.")


def _row(
    sheet: Sheet, index: int, cells: list[str], headings: list[str], columns: dict[str, int], titles: list[str]
) -> Row:
    by_column, read = dict(enumerate(cells)), set(columns.values())
    heading_of = dict(enumerate(headings))
    troubles = {sheet.troubles.get((index, column)) for column in read}
    others = [(heading_of.get(column, ""), cell) for column, cell in by_column.items() if cell and column not in read]
    others += [("", comment) for column in by_column if (comment := sheet.comments.get((index, column)))]
    return Row(
        sheet=sheet.name,
        row=index + 1,
        cells={meaning: by_column.get(column, "") for meaning, column in columns.items()},
        others=others,
        titles=titles,
        is_hidden=sheet.is_hidden or index in sheet.hidden_rows,
        is_struck=Trouble.STRUCK in troubles,
        is_garbled=bool(troubles - {None, Trouble.STRUCK}),
        # In a text file, that is what a comma in an unquoted name does.
        overflows=not sheet.name
        and any(cell and not heading_of.get(column) for column, cell in by_column.items() if column > max(read)),
    )
