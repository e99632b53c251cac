import io
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import count

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape
from python_calamine import CalamineWorkbook

from emissions.exports import xlsx


def written(rows, author=""):
    return io.BytesIO(b"".join(xlsx.xlsx_chunks(rows, author)))


def by_calamine(rows):
    book = CalamineWorkbook.from_filelike(written(rows))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def test_every_kind_of_value_is_read_back():
    cases = [
        *[(text, text) for text in ("=1+1", "007", " <a> & 甲醛 ", "a\r\nb\tc", "bell\x07", "_x0041_", "_x0041\x07")],
        ("half \ud83d", "half \ufffd"),
        ("x" * 40_000, "x" * 32_766 + "…"),
        ("𠮷" * 20_000, "𠮷" * 16_383 + "…"),
        (0, 0),
        (False, False),
        (0.1 + 0.2, 0.1 + 0.2),
        (np.float64(1e-9), 1e-9),
        (np.int64(7), 7),
        (Decimal("1200.50"), 1200.5),
        (2**60, "1152921504606846976"),
        (float("nan"), "nan"),
        (date(2024, 2, 29), date(2024, 2, 29)),
        (date(1899, 1, 1), "1899-01-01"),
        (datetime(2024, 2, 29, 17, 30, 5, tzinfo=UTC), datetime(2024, 3, 1, 1, 30, 5)),
    ]
    rows = [["value", None, "end"], *([value, None, "end"] for value, _ in cases)]
    assert by_calamine(rows)[0][1:] == [[expected, "", "end"] for _, expected in cases]
    book = openpyxl.load_workbook(written(rows, "R&D 中心"))
    sheet = book.active
    assert (book.properties.creator, sheet.freeze_panes, sheet["A1"].font.b) == ("R&D 中心", "A2", True)
    for cell, (_, expected) in zip(sheet["A"][1:], cases, strict=True):
        value = unescape(cell.value) if cell.data_type == "s" else cell.value
        assert cell.data_type != "f"
        assert (value.date() if type(expected) is date else value) == expected


@settings(max_examples=25)
@given(st.lists(st.text(min_size=1) | st.floats(allow_nan=False, allow_infinity=False), min_size=28, max_size=28))
def test_any_text_and_number_comes_back_in_its_column(values):
    values = [value.replace("\uffff", "?").replace("\ufffe", "?") if type(value) is str else value for value in values]
    assert by_calamine([list(range(28)), values])[0][1] == values


def test_rows_past_a_sheets_end_go_on_under_the_same_headings(monkeypatch):
    monkeypatch.setattr(xlsx, "SHEET_ROWS", 3)
    assert by_calamine([["n"]]) == [[["n"]]]
    assert by_calamine([["n"], [1], [2]]) == [[["n"], [1], [2]]]
    rows = [["n"], [1], [2], [3]]
    assert by_calamine(rows) == [[["n"], [1], [2]], [["n"], [3]]]
    assert openpyxl.load_workbook(written(rows)).sheetnames == ["Sheet1", "Sheet2"]


def test_bytes_leave_while_rows_are_still_being_read():
    numbers = count()
    chunks = xlsx.xlsx_chunks([n, n / 7] for n in numbers)
    assert next(chunks).startswith(b"PK")
    assert next(numbers) <= 200
    assert next(chunks)
    assert next(numbers) < 5000
