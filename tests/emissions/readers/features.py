"""A workbook with every feature that a plain reading of its cells would miss.

`features.xls` and `features.ods` are this workbook, recalculated and saved by LibreOffice 7.4.
"""

import io
from datetime import date, datetime, time

import xlsxwriter

# The stored value, its number format, what is read, and whether that is a disguise.
FORMATS = [
    (0.002, '"<"0.000', "<0.002", False),
    (0.00003, '"<"0.0', "<0.00003", False),
    (5, r"\>0.0", ">5", False),
    (0, '"N.D."', "N.D.", False),
    (0, '0.000;-0.000;"ND"', "ND", False),
    (0.05, '0.000;-0.000;"ND"', 0.05, False),
    (-0.002, '0.000;"<"0.000', "<0.002", False),
    (0.001, '[<0.002]"<"0.000;0.000', "<0.001", False),
    (0.002, '[<0.002]"<"0.000;0.000', 0.002, False),
    (48, '0" h"', "48 h", False),
    (48, '0"小時"', "48小時", False),
    (48, 'General" h"', "48 h", False),
    (1234.5678, '#,##0.00" ppm"', "1234.5678 ppm", False),
    (0.05, '0.00" mg/m3"', "0.05 mg/m3", False),
    (0.07, "0%", "7%", False),
    (0.05, r"\(0.00\)", "(0.05)", False),
    (-0.05, r"0.00_);\(0.00\)", "(0.05)", False),
    (0.0849, "0.00_ ", 0.0849, False),
    (0.05, "[Red]0.00", 0.05, False),
    (-0.05, r"0.00;[Red]\-0.00", -0.05, False),
    (0.00003, "0.00E+00", 0.00003, False),
    (1.5, "# ?/?", 1.5, False),
    (12, '"NT$"#,##0', 12.0, False),
    (0, r'_-* #,##0.00_-;\-* #,##0.00_-;_-* "-"??_-;_-@_-', 0.0, False),
    ("ND", r'_-* #,##0.00_-;\-* #,##0.00_-;_-* "-"??_-;_-@_-', "ND", False),
    ("0.002", '"<"@', "<0.002", False),
    (0.5, ";;;", 0.5, True),
    (64, "0.000,", 64.0, True),
    (64, '0.000," mg"', "0.064 mg", True),
    (0.5, '"ND"', "ND", True),
    (0.001, '[<0.002]"<0.002";0.000', "<0.002", True),
    (5, '"0.0"0', "0.05", True),
    (1234, '0"."000', 1234.0, True),
    (-0.05, "0.00;0.00", -0.05, True),
    (datetime(2026, 3, 4), "yyyy-mm-dd hh:mm", "2026-03-04 00:00:00", False),
    (date(2026, 3, 4), "d mmm yyyy", "2026-03-04", False),
    (date(2026, 3, 4), 14, "2026-03-04", False),
    (date(2026, 3, 4), '[$-404]e"年"m"月"d"日"', "2026-03-04", False),
    (datetime(2026, 3, 4, 9, 30), "yyyy-mm-dd", "2026-03-04 09:30:00", False),
    (datetime(2026, 3, 4, 8, 59, 59, 999_700), 22, "2026-03-04 09:00:00", False),
    (time(11), "h:mm AM/PM", "11:00:00", False),
    (0, "hh:mm", "00:00:00", False),
    (2, "[h]:mm", "48:00:00", False),
    (2, "h:mm", "48:00:00", True),
]


def features():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        formats = book.add_worksheet("Formats")
        for row, (value, code, _, _) in enumerate(FORMATS):
            formats.write(row, 0, value, book.add_format({"num_format": code}))
        _layout(book.add_worksheet("Layout"))
        _cells(book, book.add_worksheet("Cells"))
        _rules(book, book.add_worksheet("Rules"))
        for name, hide in (("Hidden", "hide"), ("Very hidden", "very_hidden")):
            sheet = book.add_worksheet(name)
            sheet.write("A1", 1)
            getattr(sheet, hide)()
    return content.getvalue()


def _layout(sheet):
    sheet.merge_range("A1:B2", "Title")
    sheet.merge_range("E7:H9", "Beyond")
    for row in range(2, 6):
        sheet.write_row(row, 0, [row] * 6)
    sheet.set_row(2, options={"hidden": True})
    sheet.set_row(3, options={"hidden": True, "level": 1})
    sheet.set_row(4, 0.75)
    sheet.set_row(50, options={"hidden": True})
    sheet.set_column("C:D", options={"hidden": True})
    sheet.set_column_pixels("F:F", 1)
    sheet.set_column("K:XFD", options={"hidden": True})
    sheet.write_comment("A6", "Tube broken\n重測")


def _cells(book, sheet):
    struck, raised = book.add_format({"font_strikeout": True}), book.add_format({"font_script": 1})
    sheet.write_formula("A1", "=1/0", None, "#DIV/0!")
    sheet.write_formula("A2", "=1/4", None, 0.25)
    sheet.write("A3", 0.5, struck)
    sheet.write_rich_string("A4", struck, "0.5", " 0.05")
    sheet.write_rich_string("A5", book.add_format({"font_name": "Symbol"}), "m", "g/m", raised, "3")
    sheet.write_rich_string("A6", "0.05", raised, "1")
    sheet.write("A7", True)
    sheet.write_formula("A8", "=A2-A2")
    sheet.write_blank("A9", None, struck)


def _rules(book, sheet):
    below, struck = book.add_format({"num_format": '"<"0.000'}), book.add_format({"font_strikeout": True})
    for column in range(4):
        sheet.write_column(0, column, [0.002, 0.05])
    sheet.write_column("E1", ["nd", 0.002])
    sheet.conditional_format("A1:A2", {"type": "cell", "criteria": ">", "value": 0.01, "format": struck})
    sheet.conditional_format("B1:B2", {"type": "cell", "criteria": "<=", "value": "$E$2", "format": below})
    sheet.conditional_format("C1:C2", {"type": "formula", "criteria": '=$E1="ND"', "format": below})
    sheet.conditional_format("D1:D2", {"type": "formula", "criteria": "=ISTEXT(E1)", "format": below})
