"""OpenDocument spreadsheets, read from their XML: calamine gives none of their formats, errors or hidden rows."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from . import dates
from .fonts import Font
from .formats import Value, number_format
from .grid import Grid, Style, Trouble
from .ods_styles import DRAW, OFFICE, STYLE, TABLE, Styles, formula_text
from .ods_text import PARAGRAPH, page_texts, runs_of, text_within
from .places import Area, Place

_ROW, _COLUMN, _TABLE = TABLE + "table-row", TABLE + "table-column", TABLE + "table"
_CELLS = (TABLE + "table-cell", TABLE + "covered-table-cell")
_GROUPS = (TABLE + "table-row-group", TABLE + "table-column-group")
_STYLE_GROUPS = (OFFICE + "styles", OFFICE + "automatic-styles")
_STYLE_NAME, _CELL_STYLE = TABLE + "style-name", TABLE + "default-cell-style-name"
_KIND, _VALUE, _FORMULA, _NOTE = OFFICE + "value-type", OFFICE + "value", TABLE + "formula", OFFICE + "annotation"
_REPEATED, _DOWN, _ACROSS = (
    f"{TABLE}number-{name}" for name in ("columns-repeated", "rows-spanned", "columns-spanned")
)
_LIBREOFFICE_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_WATCHED = frozenset((_ROW, _COLUMN, _TABLE, *_GROUPS, *_STYLE_GROUPS))
_CALCULATING_PROGRAM = re.compile(rb"generator>[^<]{0,40}(?:Office|Gnumeric|Calligra)")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-Z/0]{3,6}[!?]|#N/A|Err:\d{3}")
_MOST_COLUMNS = 16_384


def grids(archive: ZipFile, room: int) -> Iterator[Grid]:
    styles, names = Styles(), archive.namelist()
    shared = fromstring(archive.read("styles.xml") if "styles.xml" in names else b"<none/>")
    for group in shared.findall(OFFICE + "styles"):
        styles.add(group)
    pages = _pages(shared)
    is_calculated = "meta.xml" in names and _CALCULATING_PROGRAM.search(archive.read("meta.xml")) is not None
    table = _TableReader(styles, room, is_calculated)
    for _, element in iterparse(archive.open("content.xml")):
        if (tag := element.tag) not in _WATCHED:
            continue
        if tag == _ROW:
            table.add_row(element)
        elif tag == _COLUMN:
            table.add_column(element)
        elif tag in _GROUPS:
            table.add_group(element)
        elif tag == _TABLE:
            yield table.finished(element, pages)
            room -= table.grid.size
            table = _TableReader(styles, room, is_calculated)
        else:
            styles.add(element)


def _pages(shared: Element) -> dict[str, list[str]]:
    """The headers and footers of each page style. Their fonts' names are apart from those of the content."""
    styles = Styles()
    for group in (group for group in shared if group.tag in _STYLE_GROUPS):
        styles.add(group)
    return {page.get(STYLE + "name", ""): list(page_texts(page, styles)) for page in shared.iter(STYLE + "master-page")}


class _TableReader:
    def __init__(self, styles: Styles, room: int, is_calculated: bool) -> None:
        self.styles, self.is_calculated = styles, is_calculated
        self.grid = Grid("", room, dates.EPOCH)
        self.next_row = 0
        self.column_styles: list[str] = []
        self.spans: dict[Element, range] = {}
        self.ruled: dict[str, list[Area]] = {}
        self.hides, self.has_rules = cache(styles.hides), cache(styles.has_rules)

    def add_column(self, column: Element) -> None:
        first = len(self.column_styles)
        self.spans[column] = span = range(first, min(first + int(column.get(_REPEATED, 1)), _MOST_COLUMNS))
        self.column_styles += [column.get(_CELL_STYLE, "Default")] * len(span)
        if self._is_hidden(column, "table-column"):
            self.grid.hidden_columns.append(span)

    def add_row(self, row: Element) -> None:
        self.spans[row] = span = range(self.next_row, self.next_row + int(row.get(TABLE + "number-rows-repeated", 1)))
        self.next_row = span.stop
        if self._is_hidden(row, "table-row"):
            self.grid.hidden_rows.append(span)
        column, row_style = 0, row.get(_CELL_STYLE)
        for cell in row:
            if cell.tag not in _CELLS:
                continue
            first, attributes = column, cell.attrib
            column += int(attributes.get(_REPEATED, 1))
            if _DOWN in attributes or _ACROSS in attributes:
                down, across = int(attributes.get(_DOWN, 1)), int(attributes.get(_ACROSS, 1))
                self.grid.merged.append((span.start, first, span.start + down - 1, first + across - 1))
            if len(cell) > 1 or (len(cell) and cell[0].tag != PARAGRAPH):
                self._take_shapes(cell, (span.start, first))
            if _KIND in attributes or _FORMULA in attributes or (len(cell) and any(cell.itertext())):
                self.grid.check_room(span.stop, column)
                for number in span:
                    for index in range(first, column):
                        self._cell(cell, (number, index), attributes.get(_STYLE_NAME) or row_style)
        row.clear()

    def add_group(self, group: Element) -> None:
        if group.get(TABLE + "display") == "false":
            self.grid.hidden_rows += [self.spans[row] for row in group.iter(_ROW)]
            self.grid.hidden_columns += [self.spans[column] for column in group.iter(_COLUMN)]

    def finished(self, table: Element, pages: dict[str, list[str]]) -> Grid:
        self.grid.overlays += [
            ((0, 0), text) for text in pages.get(self.styles.page_of(table.get(_STYLE_NAME, "")), ())
        ]
        for on_page in table.findall(TABLE + "shapes"):  # these are anchored to no cell
            self._take_shapes(on_page, (0, 0))
        self.grid.name = table.get(TABLE + "name", "")
        self.grid.is_hidden = self.hides("table", table.get(_STYLE_NAME, ""))
        self.grid.rules = [rule for name, areas in self.ruled.items() for rule in self.styles.rules(name, areas)]
        return self.grid

    def _take_shapes(self, parent: Element, place: Place) -> None:
        shapes = [child for child in parent if child.tag.startswith(DRAW)]
        self.grid.overlays += [(place, text_within(shape, self.styles)) for shape in shapes]
        for shape in shapes:
            shape.clear()  # so that its cell does not count as filled

    def _is_hidden(self, line: Element, family: str) -> bool:
        return line.get(TABLE + "visibility", "visible") != "visible" or self.hides(family, line.get(_STYLE_NAME, ""))

    def _cell(self, cell: Element, place: Place, style_name: str | None) -> None:
        if not style_name:
            style_name = self.column_styles[place[1]] if place[1] < len(self.column_styles) else "Default"
        if self.has_rules(style_name):
            self.ruled.setdefault(style_name, []).append((*place, *place))
        style = self.styles.of_cell(style_name)
        if style.colours:
            self.grid.colours[place] = style.colours
        if (note := cell.find(_NOTE)) is not None:
            self.grid.put_comment(place, text_within(note, self.styles))
        if not self._put_trouble(cell, place):
            self._put_value(cell, place, style)

    def _put_trouble(self, cell: Element, place: Place) -> bool:
        if (formula := cell.get(_FORMULA)) is None:
            return False
        text = self._text(cell)
        if "error" in (cell.get(_LIBREOFFICE_KIND), cell.get(_KIND)) or _ERROR.fullmatch(text):
            self.grid.put_trouble(place, text if text.startswith("#") else "#VALUE!", Trouble.ERROR)
        elif not self.is_calculated and ((value := _stored(cell)[0]) == 0 or value == text == ""):
            self.grid.put_trouble(place, "=" + formula_text(formula.partition("=")[2]), Trouble.UNCALCULATED)
        return place in self.grid.troubles

    def _put_value(self, cell: Element, place: Place, style: Style) -> None:
        value, usual_code = _stored(cell)
        shown_as = style.shown_as
        if value == "":
            self.grid.put_runs(place, self._runs(cell, style.font), shown_as)
        else:
            if usual_code and shown_as.is_bare:
                shown_as = number_format(usual_code)
            self.grid.put(place, value, shown_as, style.font.is_struck)

    def _text(self, parent: Element) -> str:
        return "".join(text for text, _ in self._runs(parent, Font()))

    def _runs(self, parent: Element, font: Font) -> list[tuple[str, Font]]:
        return runs_of(parent.findall(PARAGRAPH), font, self.styles)


def _stored(cell: Element) -> tuple[Value, str]:
    """The value in a cell's attributes, and the format that its kind implies."""
    kind = cell.get(_KIND)
    if kind in ("float", "currency", "percentage") and (number := cell.get(_VALUE)):
        return float(number), "0%" if kind == "percentage" else ""
    if kind == "date" and (date := cell.get(OFFICE + "date-value")):
        return dates.days_of(date, dates.EPOCH), "y h" if "T" in date else "y"
    if kind == "time" and (time := _DURATION.fullmatch(cell.get(OFFICE + "time-value", ""))):
        days = sum(float(part or 0) / size for part, size in zip(time.groups()[1:], (1, 24, 1440, 86_400), strict=True))
        return -days if time[1] else days, "h" if days < 1 else "[h]"
    if kind == "boolean":
        return str(cell.get(OFFICE + "boolean-value", "").lower() == "true"), ""
    return cell.get(OFFICE + "string-value", ""), ""
