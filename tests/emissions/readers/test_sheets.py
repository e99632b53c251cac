import copy
import io
import zipfile
from functools import cache
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from emissions.readers import ReadError
from emissions.readers.cells import Formatted
from emissions.readers.sheets import Trouble, read_sheets
from emissions.readers.workbooks.formats import NumberFormat
from tests.emissions.readers.features import FORMATS, features

every_kind = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])


@cache
def saved(kind):
    return features() if kind == "xlsx" else Path(__file__).with_name(f"features.{kind}").read_bytes()


@cache
def sheets(content):
    return {sheet.name: sheet for sheet in read_sheets(content, "", [])}


def edited(kind, member, *changes):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(kind))) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for before, after in changes if name == member else ():
                assert before.encode() in part
                part = part.replace(before.encode(), after.encode())
            new.writestr(name, part)
    return content.getvalue()


def only_sheet(fill, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        fill(book, book.add_worksheet())
    return read_sheets(content.getvalue(), "", [])[0]


@every_kind
def test_a_cell_says_what_its_number_format_shows(kind):
    sheet = sheets(saved(kind))["Formats"]
    assert sheet.rows == [[shown] for _, _, shown, _ in FORMATS]
    assert sheet.troubles == {(row, 0): Trouble.DISGUISED for row, case in enumerate(FORMATS) if case[3]}
    for (stored, code, shown, _), (cell,) in zip(FORMATS, sheet.rows, strict=True):
        is_worded = isinstance(stored, int | float) and isinstance(shown, str) and ":" not in shown
        assert isinstance(cell, Formatted) == is_worded, code
        assert not is_worded or copy.deepcopy(cell).stored == stored


@every_kind
def test_what_is_hidden_merged_or_noted(kind):
    book = sheets(saved(kind))
    assert [name for name, sheet in book.items() if sheet.is_hidden] == ["Hidden", "Very hidden"]
    layout = book["Layout"]
    assert (layout.hidden_rows, layout.hidden_columns) == ({2, 3, 4}, {2, 3, 5})
    assert layout.merged == ((0, 0, 1, 1), (6, 4, 6, 5))
    assert [row[:2] for row in layout.rows[:2]] == [["Title", ""], ["", ""]]
    assert layout.comments == {(5, 0): "Tube broken\n重測"}


@every_kind
def test_errors_and_fonts(kind):
    cells = sheets(saved(kind))["Cells"]
    assert [row[0] for row in cells.rows[:7]] == ["#DIV/0!", 0.25, 0.5, "0.5 0.05", "µg/m3", "0.05¹", "True"]
    troubles = [cells.troubles.get((row, 0)) for row in range(7)]
    assert troubles == [Trouble.ERROR, None, Trouble.STRUCK, Trouble.STRUCK, None, None, None]


@every_kind
def test_conditional_formats(kind):
    rules = sheets(saved(kind))["Rules"]
    assert [rules.troubles.get((row, 0)) for row in (0, 1)] == [None, Trouble.STRUCK]
    if kind != "xls":  # LibreOffice saves no conditional number format in xls
        assert [row[1:3] for row in rules.rows] == [["<0.002", "<0.002"], [0.05, 0.05]]
        assert rules.troubles[0, 3] is Trouble.DISGUISED


CALCULATED_RECORD = b"\xc1\x01\x08\x00"
CELLS = "xl/worksheets/sheet3.xml"
ZERO_FORMULA = {
    "placeholder": (lambda: saved("xlsx"), "=A2-A2"),
    "no value": (lambda: edited("xlsx", CELLS, ("A2</f><v>0</v>", "A2</f><v/>")), "=A2-A2"),
    "shared": (lambda: edited("xlsx", CELLS, ("<f>A2-A2</f>", '<f t="shared" si="0"/>')), "=…"),
    "xls from a script": (
        lambda: saved("xls").replace(b"Calc ", b"None ").replace(CALCULATED_RECORD, b"\xff\x0f\x08\x00"),
        "=A2-A2",
    ),
    "ods from a script": (lambda: edited("ods", "meta.xml", ("LibreOffice", "ODFPY")), "=A2-A2"),
    "calculated xlsx": (lambda: edited("xlsx", "xl/workbook.xml", (' fullCalcOnLoad="1"', "")), 0),
    "calculated xls": (lambda: saved("xls"), 0),
    "calculated ods": (lambda: saved("ods"), 0),
}


@pytest.mark.parametrize("case", ZERO_FORMULA)
def test_a_formula_is_zero_only_if_it_was_calculated(case):
    content, expected = ZERO_FORMULA[case]
    cells = sheets(content())["Cells"]
    assert (cells.rows[7], cells.troubles.get((7, 0))) == ([expected], Trouble.UNCALCULATED if expected else None)
    assert cells.rows[1] == [0.25]


def test_every_cell_of_an_uncalculated_array_is_marked():
    sheet = only_sheet(lambda _, sheet: sheet.write_array_formula("A1:A2", "{=B1:B2*2}"))
    assert sheet.troubles == dict.fromkeys([(0, 0), (1, 0)], Trouble.UNCALCULATED)


def test_a_value_under_a_merged_cell_is_not_dropped_in_silence():
    def fill(_, sheet):
        sheet.merge_range("A1:A2", 0.01)
        sheet.write("A2", 0.9)

    sheet = only_sheet(fill)
    assert (sheet.rows, sheet.troubles) == ([[0.01], [""]], {(0, 0): Trouble.DISGUISED})


def test_dates_counted_from_1904():
    sheet = only_sheet(lambda book, sheet: sheet.write("A1", 366, book.add_format({"num_format": 14})), date_1904=True)
    assert sheet.rows == [["1905-01-01"]]


def test_cells_without_names_keep_their_places():
    unnamed = edited("xlsx", "xl/worksheets/sheet2.xml", ('<c r="B3"><v>2</v>', '<c s="1"><v>2</v>'))
    assert sheets(unnamed)["Layout"].rows[2][:3] == [2, "<2", 2]


def test_a_workbook_whose_formats_cannot_be_read_is_refused():
    with pytest.raises(ReadError, match="cannot be opened"):
        sheets(edited("xlsx", CELLS, ('<c r="A3" s="', '<c r="A3" s="99')))


def test_xlsb_is_refused_by_name():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    with pytest.raises(ReadError, match="xlsb"):
        sheets(content.getvalue())


def test_repeated_cells_count_against_the_limit():
    def repeated(times):
        cell = "<table:table-cell table:formula"
        return edited("ods", "content.xml", (cell, cell.replace(" ", f' table:number-columns-repeated="{times}" ')))

    assert sheets(repeated(3))["Cells"].rows[1][:3] == [0.25] * 3
    with pytest.raises(ReadError, match="too many rows"):
        sheets(repeated(3_000_000))


@given(st.floats(0, 1e12), st.sampled_from(["0", "0.00", "#,##0.0", "0.0E+00", "General"]))
def test_a_sign_in_a_format_keeps_every_digit(value, digits):
    shown, is_disguised = NumberFormat(f'"<"{digits}" ppm"').show(value)
    assert (float(shown.removeprefix("<").removesuffix(" ppm")), is_disguised) == (value, False)


@given(st.text('0#?.,;%"\\_*@[]$-hmsdyE+/( ', max_size=16), st.floats(allow_nan=False) | st.just("ND"))
def test_no_format_changes_a_value_unless_it_becomes_text(code, value):
    shown, _ = NumberFormat(code).show(value)
    assert isinstance(shown, str) or shown == value
