"""Any supported file as grids of cells."""

import csv
import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from pathlib import Path

from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.readers import limits
from emissions.readers.cells import Cell
from emissions.readers.decoding import decode
from emissions.readers.errors import ReadError
from emissions.readers.numbers import is_number

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DELIMITERS = "\t;,|"
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x1a]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\ud800-\udfff]")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]* t="e"')
_TOO_MANY_CELLS = say("The file has too many rows, columns or cells. Keep only the table of results.")
_DAMAGED = say("The workbook cannot be opened. It may be damaged, too large or protected by a password.")


class Trouble(StrEnum):
    UNCALCULATED = "uncalculated"  # the cell holds the formula's text
    ERROR = "error"  # the cell holds `#DIV/0!` or the like
    STRUCK = "struck"
    DISGUISED = "disguised"  # the number shown is not the number stored


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from zero."""

    name: str  # empty for a text file
    rows: list[list[Cell]]
    semicolons: bool = False
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: tuple[tuple[int, int, int, int], ...] = ()  # top, left, bottom, right, inclusive
    troubles: Mapping[tuple[int, int], Trouble] = field(default_factory=dict)
    comments: Mapping[tuple[int, int], str] = field(default_factory=dict)


def read_sheets(content: bytes, encoding: str, findings: list[Finding]) -> list[Sheet]:
    if len(content) > limits.MAX_FILE_BYTES:
        raise ReadError("too_large", say("The file is larger than 10 MB."))
    if not content.strip():
        raise ReadError("empty", say("The file is empty."))
    if content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise ReadError("not_a_table", say("This is a PDF or a picture. Send the table as CSV, xlsx, xls or ods."))
    if content.startswith(_ZIP):
        _check_archive(content, findings)
    if content.startswith((_ZIP, _OLD_EXCEL)):
        sheets = _workbook_sheets(content)
    else:
        text, code_page = decode(content, encoding)
        if code_page:
            findings.append(Finding("encoding", Severity.INFO, say("The text was read as %(name)s.", name=code_page)))
        sheets = [_text_sheet(_INVISIBLE.sub("", text))]
    for sheet in sheets:
        if len(sheet.rows) > limits.MAX_ROWS or max(map(len, sheet.rows), default=0) > limits.MAX_COLUMNS:
            raise ReadError("too_many_cells", _TOO_MANY_CELLS)
    return sheets


def _trimmed(cell: Cell) -> Cell:
    # Spreadsheets write a leading apostrophe to keep a cell as text.
    return cell.strip().removeprefix("'") if isinstance(cell, str) else cell


def _text_sheet(text: str) -> Sheet:
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        message = say("Row %(row)s holds a NUL or another control character, so this is not a text table.", row=line)
        raise ReadError("not_text", message)
    if sum(map(text.count, _DELIMITERS)) > limits.MAX_CELLS:
        raise ReadError("too_many_cells", _TOO_MANY_CELLS)
    delimiter = max(_DELIMITERS, key=lambda candidate: _numbers_found(text[:20_000], candidate))
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [[_trimmed(cell) for cell in row] for row in islice(lines, limits.MAX_ROWS + 1)]
    except csv.Error:
        message = say("Row %(row)s has an unclosed quotation mark or an overlong cell.", row=lines.line_num)
        raise ReadError("bad_quoting", message) from None
    for number, row in enumerate(rows, 1):
        # A stray quotation mark swallows the rows after it, and with them the samples that decide.
        if any(re.search(rf"[\r\n][\d.,]+{re.escape(delimiter)}", str(cell)) for cell in row if "\n" in str(cell)):
            message = say("Row %(row)s has an unclosed quotation mark or an overlong cell.", row=number)
            raise ReadError("bad_quoting", message)
    return Sheet("", rows, semicolons=delimiter == ";")


def _numbers_found(sample: str, delimiter: str) -> tuple[int, int]:
    rows = list(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter))
    cells = [cell.strip() for row in rows if len(row) > 1 for cell in row]
    return sum(is_number(cell) - 2 * ("\t" in cell or ";" in cell) for cell in cells), len(cells)


def _check_archive(content: bytes, findings: list[Finding]) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                raise ReadError("too_large", say("The workbook is larger than 100 MB once unpacked."))
            names = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
            broken = [cell.decode() for name in names for cell in _ERROR_CELL.findall(archive.read(name))]
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, RuntimeError, OSError):
        raise ReadError("bad_workbook", _DAMAGED) from None
    if broken:
        message = say("Cells with a formula error were read as not analysed: %(cells)s.", cells=", ".join(broken[:10]))
        findings.append(Finding("formula_errors", Severity.WARNING, message))


def _workbook_sheets(content: bytes) -> list[Sheet]:
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), str(limits.MAX_CELLS)]
    try:
        sheets = json.loads(subprocess.run(command, input=content, capture_output=True, check=True, timeout=20).stdout)
    except subprocess.SubprocessError:
        raise ReadError("bad_workbook", _DAMAGED) from None
    if sheets is None:
        raise ReadError("too_many_cells", _TOO_MANY_CELLS)
    return [Sheet(name, [[_trimmed(cell) for cell in row] for row in rows]) for name, rows in sheets.items()]
