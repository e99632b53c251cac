"""Text to rows of cells."""

import csv
import io
import re
from collections import Counter
from itertools import chain, groupby, islice

from emissions.messages import say
from emissions.readers import limits
from emissions.readers.errors import ReadError
from emissions.readers.numbers import is_number

_DELIMITERS = "\t;|,"  # a comma comes last, since it has the most other uses
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\ud800-\udfff]")
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[\t;|, ]*(?=[\r\n])', re.IGNORECASE)
_NO_NUMBER = re.compile(r"n\.?[da]\.?|未檢出|未检出|不検出", re.IGNORECASE)
_SPLIT_DECIMAL = re.compile(r"\d[\t;|]|[\t;|][<\d]")
_LOCANTS = re.compile(r"\d(?:,\d){1,5}-[^\W\d]")
_GAP, _RULE = re.compile(" {2,}"), re.compile(r" *[-=_]{3}[-=_ ]*")
_WINDOWS, _WINDOW_LENGTH = 10, 8000
_LONGEST_VALUE = 40
_END = "\0"


def split(text: str) -> tuple[list[list[str]], str]:
    """The rows, and the delimiter that was used."""
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        message = say("Row %(row)s holds a NUL or another control character, so this is not a text table.", row=line)
        raise ReadError("not_text", message)
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]  # its line stays, empty, so that rows keep their numbers
    else:
        sample = _sample(text)
        delimiter = max(_DELIMITERS, key=lambda candidate: _likeness_to_a_table(sample, candidate))
        if not _likeness_to_a_table(sample, delimiter)[0] and (tabbed := _aligned_by_spaces(text)):
            delimiter, text = "\t", tabbed
    if text.count(delimiter) > limits.MAX_CELLS:
        raise too_many_cells()
    lines = csv.reader(chain(io.StringIO(text, newline=""), [_END]), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in islice(lines, limits.MAX_ROWS + 2):
            rows.append(row)
    except csv.Error:
        raise _bad_quoting(len(rows) + 1) from None
    if len(rows) > limits.MAX_ROWS + 1:
        raise too_many_cells()
    if rows[-1] == [_END]:
        rows.pop()
    elif "\n" in (last := rows[-1][-1].removesuffix(_END)).strip().replace("\r", "\n"):
        raise _bad_quoting(len(rows))
    else:
        rows[-1][-1] = last
    if '"' in text:
        _check_quoting(rows, delimiter)
    return rows, delimiter


def _aligned_by_spaces(text: str) -> str:
    """A typed table, with tabs for its gaps. Spaces cannot show which cell is empty, so every row must be full."""
    rows = [[] if _RULE.fullmatch(line) else _GAP.split(line.strip()) for line in text.splitlines()]
    for _, paragraph in groupby(rows, key=lambda row: row == [""]):
        widths = {len(row) for row in paragraph if len(row) > 1 or (row and row[0][:1].isdigit())}
        if len(widths) > 1:
            return ""
    is_a_table = sum(len(row) > 1 for row in rows) > 1 and "\t" not in text
    return "\n".join(map("\t".join, rows)) if is_a_table else ""


def too_many_cells() -> ReadError:
    message = say("The file has too many rows, columns or cells. Keep only the table of results.")
    return ReadError("too_many_cells", message)


def _bad_quoting(row: int) -> ReadError:
    return ReadError("bad_quoting", say("Row %(row)s has an unclosed quotation mark or an overlong cell.", row=row))


def _check_quoting(rows: list[list[str]], delimiter: str) -> None:
    """Two stray quotation marks, such as ditto marks, swallow the rows between them, and the samples that decide."""
    starts_with_number = re.compile(rf"[\r\n](?!{_LOCANTS.pattern})[\d.,]{{1,40}}{re.escape(delimiter)}")
    for number, row in enumerate(rows, 1):
        for cell in row:
            if delimiter in cell and ("\n" in cell or "\r" in cell):
                pieces = re.split(rf"[\r\n{re.escape(delimiter)}]", _LOCANTS.sub("x", cell))
                holds_a_row = cell.count(delimiter) >= len(row) - 1 > 0 and any(map(_is_bare_value, pieces))
                if holds_a_row or starts_with_number.search(cell):
                    raise _bad_quoting(number)


def _sample(text: str) -> list[str]:
    """Lines from all through the text, since its title block and its notes may each be long."""
    if len(text) > _WINDOWS * _WINDOW_LENGTH:
        step = (len(text) - _WINDOW_LENGTH) // (_WINDOWS - 1)
        text = "\n".join(text[index * step : index * step + _WINDOW_LENGTH] for index in range(_WINDOWS))
    return [line for line in text.splitlines() if line.strip()]


def _likeness_to_a_table(lines: list[str], delimiter: str) -> tuple[int, int]:
    """By the values that the delimiter sets free, and then by how many rows it makes equally wide."""
    rows = [
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if delimiter in line else []
        for line in lines
    ]
    score, widths = 0, Counter[int]()
    for above, row, below in zip([[], *rows], rows, [*rows[1:], []], strict=False):
        if len(row) > 1:
            widths[len(row)] += 1
            values = sum(_is_bare_value(cell.strip()) for cell in row)
            if delimiter == ",":
                values -= sum(_SPLIT_DECIMAL.search(cell) is not None for cell in row)
            # Several values in a row mark a table. A line by itself, or a label with one number, may be a title's.
            if values > 0 and max(len(above), len(below)) > 1:
                score += min(values, 3) ** 3
    return score * (1 if delimiter == "," else 2), max(widths.values(), default=0)


def _is_bare_value(cell: str) -> bool:
    return 0 < len(cell) <= _LONGEST_VALUE and cell[0] != " " and (is_number(cell) or bool(_NO_NUMBER.fullmatch(cell)))
