"""Excel 97–2003 workbooks. xlrd reads the cells; formulas, conditional formatting and shapes come from the records.

The records are laid out in Microsoft's [MS-XLS].
"""

import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from struct import iter_unpack, unpack_from

import xlrd
from xlrd.biffh import unpack_unicode
from xlrd.formula import FMLA_TYPE_CELL, decompile_formula

from . import dates
from .colours import BLACK, WHITE, Colours, telling
from .fonts import PLAIN, Font
from .formats import BUILT_IN, number_format
from .grid import POINTS_PER_CHARACTER, THINNEST_POINTS, UNKNOWN_FORMULA, Grid, Style, Trouble
from .places import Area, Place
from .rules import OPERATORS, Rule, comparisons
from .xls_overlays import OVERLAY_RECORDS, page_texts, shape_texts

_BOF, _EOF, _SHEET, _FORMULA, _RULE_AREAS, _RULE = 0x809, 0x0A, 0x85, 0x06, 0x1B0, 0x1B1
_SAVED_BY, _CALCULATED_BY_EXCEL, _UNCALCULATED = 0x5C, 0x1C1, 0x5E
_CALCULATE_ON_LOAD = 0x02
_HAS_NUMBER_FORMAT, _HAS_FONT, _STRUCK = 1 << 25, 1 << 26, 0x80
_HAS_ALIGNMENT, _HAS_BORDER, _HAS_FILL, _KEEPS_FILL_COLOUR = 1 << 27, 1 << 28, 1 << 29, 1 << 18
_NO_FILL, _SOLID_FILL = 0, 1
_WANTED = OVERLAY_RECORDS | {_FORMULA, _RULE_AREAS, _RULE, _UNCALCULATED}


def grids(content: bytes, room: int) -> Iterator[Grid]:
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # only that sectors are shared, which some report writers' files all do
        logfile=sys.stderr,
    )
    fonts = [Font(bool(font.struck_out), font.escapement == 1, font.name == "Symbol") for font in book.font_list]
    codes = {key: one.format_str or "" for key, one in book.format_map.items()} | BUILT_IN
    codes |= {one.format_key: one.format_str for one in book.format_list}
    styles = [
        Style(
            number_format(codes.get(xf.format_key, "")),
            fonts[xf.font_index] if xf.font_index < len(fonts) else PLAIN,
            telling(_cell_colours(book, xf)),
        )
        for xf in book.xf_list
    ]
    shared = list(_records(book, 0))
    starts = [unpack_from("<I", data)[0] for kind, data in shared if kind == _SHEET and data[5] == 0]
    by_excel = any(kind == _CALCULATED_BY_EXCEL for kind, _ in shared)
    by_libreoffice = any(kind == _SAVED_BY and data[3:].strip() == b"Calc" for kind, data in shared)
    for name, start in zip(book.sheet_names(), starts, strict=True):
        grid = Grid(name, room, dates.EPOCH_1904 if book.datemode else dates.EPOCH)
        sheet = book.sheet_by_name(name)
        _read_cells(sheet, grid, styles, fonts)
        _read_layout(sheet, grid)
        book.unload_sheet(name)
        records = [one for one in _records(book, start) if one[0] in _WANTED]
        if not by_libreoffice:
            _mark_uncalculated(book, records, grid, by_excel)
        grid.rules = list(_rules(book, records))
        grid.overlays += [((0, 0), text) for text in page_texts(book, records)]
        grid.overlays += shape_texts(book, records, fonts)
        room -= grid.size
        yield grid


def _cell_colours(book: xlrd.Book, xf: xlrd.formatting.XF) -> Colours:
    ink = (
        book.colour_map.get(book.font_list[xf.font_index].colour_index) if xf.font_index < len(book.font_list) else None
    )
    fills = {_NO_FILL: WHITE, _SOLID_FILL: book.colour_map.get(xf.background.pattern_colour_index)}
    return Colours(ink or BLACK, fills.get(xf.background.fill_pattern))


def _read_cells(sheet: xlrd.sheet.Sheet, grid: Grid, styles: list[Style], fonts: list[Font]) -> None:
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if value == "":
                continue
            place = (row, column)
            shown_as, font, colours = styles[sheet.cell_xf_index(row, column)]
            if colours:
                grid.colours[place] = colours
            if kind == xlrd.XL_CELL_ERROR:
                grid.put_trouble(place, xlrd.error_text_from_code.get(value, "#N/A"), Trouble.ERROR)
            elif kind == xlrd.XL_CELL_TEXT:
                changes = [(start, fonts[index]) for start, index in sheet.rich_text_runlist_map.get(place, ())]
                spans = pairwise([(0, font), *changes, (len(value), font)])
                grid.put_runs(place, [(value[start:end], own) for (start, own), (end, _) in spans], shown_as)
            else:
                value = str(bool(value)) if kind == xlrd.XL_CELL_BOOLEAN else float(value)
                grid.put(place, value, shown_as, font.is_struck)


def _read_layout(sheet: xlrd.sheet.Sheet, grid: Grid) -> None:
    grid.is_hidden = bool(sheet.visibility)
    for row, line in sheet.rowinfo_map.items():
        if line.hidden or (line.height_mismatch and line.height / 20 < THINNEST_POINTS):
            grid.hidden_rows.append(range(row, row + 1))
    if sheet.default_row_hidden:
        grid.hidden_rows += [range(row, row + 1) for row in range(sheet.nrows) if row not in sheet.rowinfo_map]
    for column, line in sheet.colinfo_map.items():
        if line.hidden or line.width / 256 * POINTS_PER_CHARACTER < THINNEST_POINTS:
            grid.hidden_columns.append(range(column, column + 1))
    grid.merged = [(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    for place, note in sheet.cell_note_map.items():
        grid.put_comment(place, note.text)


def _records(book: xlrd.Book, start: int) -> Iterator[tuple[int, bytes]]:
    """Those of the workbook or of one sheet, without those of the charts in it."""
    position, depth = book.base + start, 0
    while True:
        kind, length = unpack_from("<HH", book.mem, position)
        position += 4 + length
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, book.mem[position - length : position]


def _mark_uncalculated(book: xlrd.Book, records: list[tuple[int, bytes]], grid: Grid, by_excel: bool) -> None:
    """Programs that write formulas without working them out store a zero or an empty text."""
    is_calculated = by_excel and all(kind != _UNCALCULATED for kind, _ in records)
    for data in (data for kind, data in records if kind == _FORMULA):
        row, column, flags, length = unpack_from("<HH10xH4xH", data)
        if grid.value_at((row, column)) in ("", 0) and (flags & _CALCULATE_ON_LOAD or not is_calculated):
            text = _formula(book, data[22 : 22 + length], (row, column))
            grid.put_trouble((row, column), f"={text}" if text else UNKNOWN_FORMULA, Trouble.UNCALCULATED)


def _formula(book: xlrd.Book, tokens: bytes, place: Place) -> str:
    # xlrd fails in many ways on the tokens that it does not know, and the callers take no text for "unknown".
    with suppress(Exception):
        return decompile_formula(book, tokens, len(tokens), FMLA_TYPE_CELL, *place) or ""
    return ""


def _rules(book: xlrd.Book, records: list[tuple[int, bytes]]) -> Iterator[Rule]:
    areas: list[Area] = []
    for kind, data in records:
        if kind == _RULE_AREAS:
            areas = [(top, left, bottom, right) for top, bottom, left, right in iter_unpack("<4H", data[14:])]
        if kind != _RULE or not areas:
            continue
        rule_kind, operator, first, second, parts, has_own_code = unpack_from("<BBHHIH", data)
        shown_as, font_at = None, 12
        if parts & _HAS_NUMBER_FORMAT:
            code = unpack_unicode(data, 14) if has_own_code & 1 else BUILT_IN.get(data[13], "")
            shown_as = number_format(code)
            font_at += unpack_from("<H", data, 12)[0] if has_own_code & 1 else 2
        strikes = bool(parts & _HAS_FONT and data[font_at + 68] & ~data[font_at + 92] & _STRUCK)
        colours = telling(_rule_colours(book, data[font_at:], parts))
        if shown_as or strikes or colours:
            split = len(data) - second
            operands = [_formula(book, one, areas[0][:2]) for one in (data[split - first : split], data[split:])]
            tests = comparisons(list(OPERATORS)[operator - 1], operands) if rule_kind == 1 else ()
            yield Rule(areas, areas[0][:2], tests, shown_as, strikes, colours)


def _rule_colours(book: xlrd.Book, blocks: bytes, parts: int) -> Colours:
    ink = book.colour_map.get(unpack_from("<I", blocks, 80)[0]) if parts & _HAS_FONT else None
    if not parts & _HAS_FILL or parts & _KEEPS_FILL_COLOUR:
        return Colours(ink, None)
    fill_at = sum(size for part, size in ((_HAS_FONT, 118), (_HAS_ALIGNMENT, 8), (_HAS_BORDER, 8)) if parts & part)
    return Colours(ink, book.colour_map.get(unpack_from("<2xH", blocks, fill_at)[0] >> 7 & 0x7F))
