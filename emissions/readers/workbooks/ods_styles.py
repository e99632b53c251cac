"""OpenDocument styles, with their number formats written as Excel's codes."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from .colours import NAMED, WHITE, Colour, Colours, from_hex, telling
from .fonts import Font
from .formats import number_format
from .grid import THINNEST_POINTS, Style
from .places import Area, place_of
from .rules import THIS_CELL, Rule, bearing_on_usual_cells, comparisons

OFFICE, TABLE, TEXT, STYLE, NUMBER, FO, DRAW = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle", "xsl-fo-compatible", "drawing")
)
_AUTOMATIC_INK = STYLE + "use-window-font-color"
_POINTS = {"in": 72, "cm": 28.35, "mm": 2.835, "pt": 1, "pc": 12, "px": 0.75}
_CODES = {
    "text-content": "@", "scientific-number": "0", "fraction": "0", "boolean": "General",
    "year": "y", "month": "d", "day": "d", "day-of-week": "d", "hours": "h", "minutes": "s", "seconds": "s",
}  # fmt: skip
_COLOUR_CODES: dict[Colour | None, str] = {colour: f"[{name}]" for name, colour in NAMED.items()}
_REFERENCE = re.compile(r"\[([^\[\]]*)\]")
_CALL = re.compile(r"([a-z-]+)\((.*)\)")


def formula_text(formula: str) -> str:
    """`[.B2]/[.C2]` as `B2/C2`."""
    return _REFERENCE.sub(lambda name: name[1].removeprefix(".").replace(":.", ":"), formula)


class Styles:
    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], Element] = {}
        self._data_styles: dict[str, Element] = {}
        self._cells: dict[str, Style] = {}

    def add(self, group: Element) -> None:
        for style in group:
            name = style.get(STYLE + "name", "")
            if style.tag.startswith(NUMBER):
                self._data_styles[name] = style
            elif style.tag == STYLE + "style":
                self._styles[style.get(STYLE + "family", ""), name] = style

    def of_cell(self, name: str) -> Style:
        if name not in self._cells:
            code = self._code(self._properties("table-cell", name).get(STYLE + "data-style-name", ""))
            colours = telling(self._colours(name).over(Colours(None, WHITE)))
            self._cells[name] = Style(number_format(code), self.font("table-cell", name, Font()), colours)
        return self._cells[name]

    def page_of(self, table_style: str) -> str:
        return self._properties("table", table_style).get(STYLE + "master-page-name", "Default")

    def font(self, family: str, name: str, around: Font) -> Font:
        properties = self._properties(family, name)
        line = properties.get(STYLE + "text-line-through-style") or properties.get(STYLE + "text-line-through-type")
        position = properties.get(STYLE + "text-position")
        face = properties.get(STYLE + "font-name") or properties.get(FO + "font-family")
        return Font(
            line != "none" if line else around.is_struck,
            not position.startswith(("sub", "-", "0")) if position else around.is_raised,
            face.rstrip("0123456789") == "Symbol" if face else around.is_symbol,
        )

    def hides(self, family: str, name: str) -> bool:
        """Of a table, row or column."""
        properties = self._properties(family, name)
        size = properties.get(STYLE + "row-height") or properties.get(STYLE + "column-width") or ""
        is_thin = size[-2:] in _POINTS and float(size[:-2]) * _POINTS[size[-2:]] < THINNEST_POINTS
        return is_thin or properties.get(TABLE + "display") == "false"

    def has_rules(self, name: str) -> bool:
        rules, style = list(self.rules(name, [])), self.of_cell(name)
        return bool(rules if style.colours or style.shown_as.has_ink else bearing_on_usual_cells(rules))

    def rules(self, name: str, areas: list[Area]) -> Iterator[Rule]:
        for style in self._lineage("table-cell", name):
            for link in style.findall(STYLE + "map"):
                applied = link.get(STYLE + "apply-style-name", "")
                shown_as, font, _ = self.of_cell(applied)
                colours = telling(self._colours(applied))
                if font.is_struck or colours or not shown_as.is_bare:
                    origin = place_of(link.get(STYLE + "base-cell-address", "A1").rpartition(".")[2])
                    tests = _tests(formula_text(link.get(STYLE + "condition", "")))
                    yield Rule(areas, origin, tests, None if shown_as.is_bare else shown_as, font.is_struck, colours)

    def _colours(self, name: str) -> Colours:
        """An automatic font colour is left unknown: it turns white on a dark fill."""
        properties = self._properties("table-cell", name)
        is_automatic = properties.get(_AUTOMATIC_INK) == "true"
        ink = None if is_automatic else from_hex(properties.get(FO + "color", ""))
        return Colours(ink, from_hex(properties.get(FO + "background-color", "")))

    def _lineage(self, family: str, name: str) -> list[Element]:
        lineage: list[Element] = []
        while (style := self._styles.get((family, name))) is not None and style not in lineage:
            lineage.append(style)
            name = style.get(STYLE + "parent-style-name", "")
        return lineage

    def _properties(self, family: str, name: str) -> dict[str, str]:
        styles = reversed(self._lineage(family, name))
        properties: dict[str, str] = {}
        for part in (part for style in styles for part in (style, *style)):
            if FO + "color" in part.attrib:  # it overrides a parent's automatic colour
                properties.pop(_AUTOMATIC_INK, None)
            properties |= part.attrib
        return properties

    def _code(self, name: str) -> str:
        if (style := self._data_styles.get(name)) is None:
            return ""
        sections = []
        for link in style.findall(STYLE + "map"):
            condition = link.attrib[STYLE + "condition"].removeprefix("value()").replace("!=", "<>").replace(" ", "")
            sections.append(f"[{condition}]{_section(self._data_styles[link.attrib[STYLE + 'apply-style-name']])}")
        if sections and style.tag == NUMBER + "text-style":
            sections += ["General"] * (3 - len(sections))
        return ";".join([*sections, _section(style)]) or '""'


def _section(style: Element) -> str:
    code = "[h]" if style.get(NUMBER + "truncate-on-overflow") == "false" else ""
    for part in style:
        tag = part.tag.rpartition("}")[2]
        if tag in ("text", "currency-symbol"):
            is_percentage = style.tag == NUMBER + "percentage-style"
            code += "".join(one if one == "%" and is_percentage else "\\" + one for one in part.text or "")
        elif tag == "number":
            thousands = (len(part.get(NUMBER + "display-factor", "1").partition(".")[0]) + 1) // 3
            inside = "".join(f'"{text.text}"0' for text in part.findall(NUMBER + "embedded-text"))
            code += "0" + inside + "," * thousands
        elif tag == "text-properties" and FO + "color" in part.attrib:
            code += _COLOUR_CODES.get(from_hex(part.attrib[FO + "color"]), "[Color9]")
        else:
            code += _CODES.get(tag, "")
    return code


def _tests(condition: str) -> tuple[str, ...]:
    condition = condition.removeprefix("of:")
    if condition.startswith("cell-content()"):
        return (condition.replace("cell-content()", THIS_CELL).replace("!=", "<>"),)
    if not (call := _CALL.fullmatch(condition)):
        return ()
    if call[1] == "cell-content-is-between" and call[2].count(",") == 1:
        return comparisons("between", call[2].split(","))
    return (call[2],) if call[1] == "is-true-formula" else ()
