"""Tables as CSV and xlsx, in which text stays text."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence

import xlsxwriter

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FORMULA = re.compile(r"\s*[=+\-@\t\r'＝＋－＠]")
_CHUNK = 64 * 1024

Rows = Iterable[Sequence[object]]


def csv_chunks(rows: Rows) -> Iterator[bytes]:
    buffer = io.StringIO()
    buffer.write("\ufeff")  # or Excel takes UTF-8 for the local code page
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow([f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row])
        if buffer.tell() > _CHUNK:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def xlsx_chunks(rows: Rows, author: str = "") -> Iterator[bytes]:
    """Built on disk a row at a time, since a zip cannot be sent before it is whole."""
    with tempfile.TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}) as workbook:
            workbook.set_properties({"author": author})
            sheet = workbook.add_worksheet()
            sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
            sheet.set_column(0, 30, 22)
            sheet.freeze_panes(1, 0)
            bold = workbook.add_format({"bold": True})
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row, None if number else bold)
        file.seek(0)
        while chunk := file.read(_CHUNK):
            yield chunk


def table_chunks(rows: Rows, kind: str, author: str = "") -> Iterator[bytes]:
    return xlsx_chunks(rows, author) if kind == "xlsx" else csv_chunks(rows)


def table_bytes(rows: Rows, kind: str) -> bytes:
    return b"".join(table_chunks(rows, kind))
