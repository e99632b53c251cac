"""Office Open XML workbooks. Calamine reads text and plain numbers, and the rest comes from the XML."""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook

from . import dates
from .colours import telling
from .fonts import PLAIN, Font
from .formats import BUILT_IN, number_format
from .grid import POINTS_PER_CHARACTER, THINNEST_POINTS, UNKNOWN_FORMULA, Grid, Style, Trouble
from .places import Area, Place, area_of, place_of
from .rules import Rule, comparisons
from .xlsx_colours import Palette
from .xlsx_overlays import page_texts, shape_texts

_YES, _NO = ("1", "true"), ("0", "false")
_UNNAMED_CELL = re.compile(rb'<c(?! r=")[\s>/]')
_TELLING_FONT = re.compile(rb"strike|superscript|[\"']Symbol", re.IGNORECASE)

Runs = list[tuple[str, Font | None]]  # None for the cell's own font


def grids(archive: ZipFile, content: bytes, room: int) -> Iterator[Grid]:
    book = _Book(archive)
    values = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for entry in book.root.iterfind("{*}sheets/{*}sheet"):
        grid = Grid(entry.attrib["name"], room, book.epoch)
        grid.is_hidden = entry.get("state", "visible") != "visible"
        _, path = book.links[next(value for key, value in entry.items() if key.endswith("}id"))]
        _copy_values(values.get_sheet_by_name(grid.name), grid)
        _SheetReader(book, grid).read(archive.read(book.member(path)))
        _read_comments(book, path, grid)
        _read_shapes(book, path, grid)
        room -= grid.size
        yield grid


def _copy_values(sheet: CalamineSheet, grid: Grid) -> None:
    if sheet.end:
        grid.reach(sheet.end)
        grid.rows = [
            [cell if type(cell) is float else float(cell) if type(cell) is int else str(cell) for cell in row]
            for row in sheet.to_python(skip_empty_area=False)
        ]


class _Book:
    """What the sheets of a workbook share."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        path = next((path for kind, path in self.links_of("").values() if kind == "officeDocument"), "xl/workbook.xml")
        self.root, self.links = self.part(path), self.links_of(path)
        paths = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"} | dict(self.links.values())
        self.epoch = dates.EPOCH_1904 if _attribute(self.root, "workbookPr", "date1904") in _YES else dates.EPOCH
        # Programs that write formulas without working them out store a zero, and ask Excel to calculate on loading.
        self.awaits_calculation = _attribute(self.root, "calcPr", "fullCalcOnLoad") in _YES or any(
            _attribute(self.root, "calcPr", name) in _NO for name in ("calcCompleted", "calcOnSave")
        )
        styles = self.part_if_any(paths["styles"])
        self.palette = Palette(styles, self.part_if_any(paths.get("theme", "")))
        codes = BUILT_IN | {
            int(one.attrib["numFmtId"]): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        fonts = dict(enumerate(map(_font, styles.iterfind("{*}fonts/{*}font"))))
        self.styles = [
            Style(
                number_format(codes.get(int(xf.get("numFmtId", 0)), "")),
                fonts.get(int(xf.get("fontId", 0)), PLAIN),
                telling(self.palette.of_cell(xf)),
            )
            for xf in styles.iterfind("{*}cellXfs/{*}xf")
        ] or [Style()]
        self.rule_styles = styles.findall("{*}dxfs/{*}dxf")
        self.rich_texts = dict(_rich_texts(self._optional(paths["sharedStrings"])))

    def member(self, path: str) -> str:
        return self._members[path.lower()]

    def part(self, path: str) -> Element:
        return fromstring(self.archive.read(self.member(path)))

    def part_if_any(self, path: str) -> Element:
        return fromstring(self._optional(path) or b"<none/>")

    def links_of(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to, by its id."""
        folder, name = posixpath.split(path)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self.part_if_any(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def without_plain_cells(self, xml: bytes) -> bytes:
        """Nearly all cells of a large sheet have nothing to add, and parsing them would double the time."""
        if _UNNAMED_CELL.search(xml) or not self.styles[0].is_plain:
            return xml  # a cell with no name is placed by those before it
        plain = "|".join(str(index) for index, style in enumerate(self.styles) if style.is_plain)
        kinds = "n" if self.rich_texts else "ns"
        cell = rf'<c r="[A-Z]+\d+"(?: s="(?:{plain})")?(?: t="[{kinds}]")?(?:/>|><v>[^<]*</v></c>)'
        return re.sub(cell.encode(), b"", xml)

    def _optional(self, path: str) -> bytes:
        return self.archive.read(self.member(path)) if path.lower() in self._members else b""


class _SheetReader:
    def __init__(self, book: _Book, grid: Grid) -> None:
        self.book, self.grid = book, grid
        self.awaits_calculation = book.awaits_calculation
        self.zero_formulas: list[tuple[Area, str]] = []
        self.rules: list[tuple[int, Rule]] = []

    def read(self, xml: bytes) -> None:
        row = -1
        for _, element in iterparse(io.BytesIO(self.book.without_plain_cells(xml))):
            prefix, brace, tag = element.tag.rpartition("}")
            if tag == "row" and "drawing" not in prefix.lower():
                row = int(element.get("r", row + 2)) - 1
                self._row(element, row, prefix + brace)
                element.clear()
            elif tag == "col" and "min" in element.attrib:
                if _is_hidden(element, "width", POINTS_PER_CHARACTER):
                    self.grid.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
            elif tag == "mergeCell":
                self.grid.merged.append(area_of(element.attrib["ref"]))
            elif tag == "conditionalFormatting":
                self.rules.extend(self._rules(element))
            elif tag == "headerFooter":
                self.grid.overlays += [((0, 0), text) for text in page_texts(element)]
            elif tag == "sheetCalcPr":
                self.awaits_calculation |= element.get("fullCalcOnLoad") in _YES
        self.grid.rules = [rule for _, rule in sorted(self.rules, key=lambda ranked: ranked[0])]
        for area, formula in self.zero_formulas if self.awaits_calculation else ():
            self._mark_uncalculated(area, formula)

    def _row(self, element: Element, row: int, prefix: str) -> None:
        if _is_hidden(element, "ht", 1):
            self.grid.hidden_rows.append(range(row, row + 1))
        place = (row, -1)
        for cell in element.findall(prefix + "c"):
            place = place_of(name) if (name := cell.get("r")) else (row, place[1] + 1)
            if len(cell):
                self._cell(cell, place, prefix)

    def _cell(self, cell: Element, place: Place, prefix: str) -> None:
        kind, stored = cell.get("t", "n"), (cell.findtext(prefix + "v") or "").strip()
        shown_as, font, colours = self.book.styles[int(cell.get("s") or 0)]
        if colours:
            self.grid.colours[place] = colours
        if (formula := cell.find(prefix + "f")) is not None and kind != "b" and stored in ("", "0", "0.0"):
            area = area_of(formula.attrib["ref"]) if formula.get("t") == "array" else (*place, *place)
            text = f"={formula.text}" if formula.text else UNKNOWN_FORMULA
            is_empty_text = kind == "str" and cell.find(prefix + "v") is not None
            if not (stored or is_empty_text or kind == "inlineStr"):
                self._mark_uncalculated(area, text)
                return
            self.zero_formulas.append((area, text))
        if kind == "e":
            self.grid.put_trouble(place, stored or "#N/A", Trouble.ERROR)
        elif kind == "n" and stored and not (shown_as.is_bare and isinstance(self.grid.value_at(place), str)):
            self.grid.put(place, float(stored), shown_as, font.is_struck)
        elif kind == "d" and "-" in stored:
            shown_as = number_format("yyyy-mm-dd") if shown_as.is_bare else shown_as
            self.grid.put(place, dates.days_of(stored, self.grid.epoch), shown_as, font.is_struck)
        else:
            runs = self.book.rich_texts.get(stored) if kind == "s" else _telling_runs(cell.find(prefix + "is"))
            runs = runs or [(str(self.grid.value_at(place)), None)]
            self.grid.put_runs(place, [(text, own or font) for text, own in runs], shown_as)

    def _mark_uncalculated(self, area: Area, formula: str) -> None:
        self.grid.reach(area[2:])
        for place in self.grid.places(area):
            if self.grid.value_at(place) in ("", "0", 0):
                self.grid.put_trouble(place, formula, Trouble.UNCALCULATED)

    def _rules(self, element: Element) -> Iterator[tuple[int, Rule]]:
        for rule in element.iterfind("{*}cfRule"):
            style = self.book.rule_styles[int(rule.attrib["dxfId"])] if "dxfId" in rule.attrib else rule.find("{*}dxf")
            if style is None:
                continue
            code = _attribute(style, "numFmt", "formatCode")
            strikes = any(_font(font).is_struck for font in style.iterfind("{*}font"))
            colours = telling(self.book.palette.of_rule(style))
            if not (code or strikes or colours):
                continue
            areas = [area_of(name) for name in (element.findtext("{*}sqref") or element.attrib["sqref"]).split()]
            formulas = [one.text or "" for one in (*rule.iterfind("{*}formula"), *rule.iterfind("{*}f"))]
            tests = tuple(formulas) if rule.get("type") == "expression" else ()
            if rule.get("type") == "cellIs":
                tests = comparisons(rule.get("operator", ""), formulas)
            shown_as = number_format(code) if code else None
            yield int(rule.get("priority", 0)), Rule(areas, areas[0][:2], tests, shown_as, strikes, colours)


def _read_comments(book: _Book, sheet_path: str, grid: Grid) -> None:
    paths = dict(book.links_of(sheet_path).values())
    if "comments" in paths:
        for comment in book.part(paths["comments"]).iterfind(".//{*}comment"):
            text = "".join(text for body in comment.iterfind("{*}text") for text, _ in _runs(body))
            grid.put_comment(area_of(comment.attrib["ref"])[:2], text)
    if "threadedComment" in paths:  # each thread replaces the note that stands in for it in older versions of Excel
        threads: dict[Place, list[str]] = {}
        for reply in book.part(paths["threadedComment"]).iterfind("{*}threadedComment"):
            threads.setdefault(place_of(reply.attrib["ref"]), []).append(reply.findtext("{*}text", ""))
        for place, replies in threads.items():
            grid.put_comment(place, "\n".join(replies))


def _read_shapes(book: _Book, sheet_path: str, grid: Grid) -> None:
    for kind, path in book.links_of(sheet_path).values():
        if kind == "drawing":
            grid.overlays += shape_texts(book.part_if_any(path))


def _rich_texts(xml: bytes) -> Iterator[tuple[str, Runs]]:
    if _TELLING_FONT.search(xml):
        texts = (element for _, element in iterparse(io.BytesIO(xml)) if element.tag.rpartition("}")[2] == "si")
        for index, text in enumerate(texts):
            if runs := _telling_runs(text):
                yield str(index), runs
            text.clear()


def _telling_runs(text: Element | None) -> Runs:
    runs = [] if text is None else _runs(text)
    return runs if any(font not in (None, PLAIN) for _, font in runs) else []


def _runs(text: Element) -> Runs:
    return [
        (run.findtext("{*}t", "").replace("_x000D_", "\r"), next(map(_font, run.iterfind("{*}rPr")), None))
        for run in (text, *text.iterfind("{*}r"))
    ]


def _font(font: Element) -> Font:
    features = {child.tag.rpartition("}")[2]: child.get("val", "1") for child in font}
    name = features.get("name") or features.get("rFont", "")
    return Font(features.get("strike") in _YES, features.get("vertAlign") == "superscript", name.lower() == "symbol")


def _is_hidden(line: Element, size: str, points: float) -> bool:
    return line.get("hidden") in _YES or float(line.get(size) or "inf") * points < THINNEST_POINTS


def _attribute(parent: Element, tag: str, name: str) -> str:
    return next((child.get(name, "") for child in parent.iterfind("{*}" + tag)), "")
