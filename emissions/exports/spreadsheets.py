"""Tables as CSV and xlsx, in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from emissions.exports.xlsx import xlsx_chunks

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


def table_chunks(rows: Rows, kind: str, author: str = "") -> Iterator[bytes]:
    return xlsx_chunks(rows, author) if kind == "xlsx" else csv_chunks(rows)


def table_bytes(rows: Rows, kind: str) -> bytes:
    return b"".join(table_chunks(rows, kind))
