"""Sheets as the bytes of a text file or a workbook."""

import csv
import io
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import takewhile

import xlsxwriter

from benchmarks.layouts.grids import Cell, Grid, HiddenRow, Merged, Sheet, padded
from benchmarks.layouts.style import Style

LOCAL_ENCODINGS = {"en": "cp1252", "zh-Hant": "cp950", "zh-Hans": "gb18030", "ja": "cp932"}
# What someone would type where the code page lacks the sign.
STAND_INS = {"³": "3", "²": "2", "µ": "μ", "μ": "µ", "·": "・", "※": "*"}
TIME_FORMATS = {datetime: "yyyy/mm/dd hh:mm", date: "yyyy/mm/dd", time: "hh:mm", timedelta: "[h]:mm"}


def text_file(style: Style, grid: Grid) -> tuple[bytes, str]:
    separators = {"semicolon": 8, "tab": 2} if style.decimal_mark == "," else {"comma": 85, "tab": 13, "semicolon": 2}
    separator = style.pick("separator", separators)
    text = io.StringIO()
    writer = csv.writer(text, delimiter={"comma": ",", "semicolon": ";", "tab": "\t"}[separator])
    for row in padded(grid) if style.has("padded rows", 0.7) else grid:
        writer.writerow(_text(style, cell) for cell in row)
    encoding = style.pick("encoding", {"utf-8": 3, "utf-8-sig": 3, "utf-16": 0.7, LOCAL_ENCODINGS[style.language]: 3})
    typed = "".join(sign if sign.encode(encoding, "ignore") else STAND_INS.get(sign, sign) for sign in text.getvalue())
    suffix = "tsv" if separator == "tab" else "csv"
    try:
        return typed.encode(encoding), suffix
    except UnicodeEncodeError:
        style.fix("encoding", "utf-8")
        return text.getvalue().encode(), suffix


def _text(style: Style, cell: Cell) -> str:
    return "" if isinstance(cell, Merged) else style.number(cell) if isinstance(cell, Decimal) else str(cell)


def workbook(style: Style, sheets: list[Sheet]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2025, 1, 1)})  # so that a seed always gives the same bytes
        pages = [book.add_worksheet(sheet.name) for sheet in sheets]
        next(page for page, sheet in zip(pages, sheets, strict=True) if not sheet.hidden).activate()
        for page, sheet in zip(pages, sheets, strict=True):
            _fill(style, book, page, padded(sheet.grid))
            if sheet.hidden:
                page.hide()
    return content.getvalue()


def _fill(style: Style, book: xlsxwriter.Workbook, page: xlsxwriter.worksheet.Worksheet, grid: Grid) -> None:
    for top, row in enumerate(grid):
        if isinstance(row, HiddenRow):
            page.set_row(top, options={"hidden": True})
        for left, cell in enumerate(row):
            if cell == "" or isinstance(cell, Merged):
                continue
            across = len(list(takewhile(lambda other: other is Merged.LEFT, row[left + 1 :])))
            down = len(list(takewhile(lambda other: other is Merged.ABOVE, (one[left] for one in grid[top + 1 :]))))
            if across or down:
                page.merge_range(top, left, top + down, left + across, "")
            if isinstance(cell, str) or (isinstance(cell, Decimal) and style.has("numbers as text", 0.07)):
                page.write_string(top, left, _text(style, cell))
            elif isinstance(cell, Decimal):
                shown = f"{0:.{max(0, -cell.as_tuple().exponent)}f}" if style.has("number formats", 0.5) else "General"
                page.write_number(top, left, float(cell), book.add_format({"num_format": shown}))
            else:
                page.write_datetime(top, left, cell, book.add_format({"num_format": TIME_FORMATS[type(cell)]}))
