"""A table as an xlsx workbook, sent while its rows are still being read.

An xlsx file is a zip of XML parts (ECMA-376). A zip can give each part's size after the part, so nothing waits for
the end, and strings are written in their cells, so nothing is kept.
"""

import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from html import escape
from itertools import chain
from numbers import Integral, Real
from typing import IO, cast

from django.utils import timezone

SHEET_ROWS = 1_048_576
_SHEET_BYTES = 2_000_000_000  # a larger part needs ZIP64, which Excel is fussy about
_CELL_UNITS = 32_767  # of UTF-16
_EXACT_INTEGERS = 10**15
_DAY_ZERO, _FIRST_DAY = datetime(1899, 12, 30), datetime(1900, 3, 1)  # Excel takes 1900 for a leap year
_BATCH = 200
# What XML cannot hold, and an underscore that would be read as the start of such a character's code.
_CODED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_SURROGATE = re.compile(r"[\ud800-\udfff]")

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-"
_SHEET_START = (
    f'{_XML}<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
    '<cols><col min="1" max="31" width="22" customWidth="1"/></cols><sheetData>'
)
_PLAIN, _BOLD, _DAY, _MOMENT = "", ' s="1"', ' s="2"', ' s="3"'  # places in `cellXfs`
_STYLES = (
    f'<styleSheet xmlns="{_MAIN}"><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>'
    '<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="4"><xf numFmtId="0" fontId="0" xfId="0"/><xf numFmtId="0" fontId="1" xfId="0" applyFont="1"/>'
    '<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="165" fontId="0" xfId="0" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class _Outbox:
    """Takes what the zip writes. It cannot seek, which tells the zip to write each size after its part."""

    def __init__(self) -> None:
        self.waiting: list[bytes] = []

    def write(self, content: bytes) -> int:
        self.waiting.append(content)
        return len(content)

    def flush(self) -> None:
        pass

    def take(self) -> bytes:
        taken, self.waiting = b"".join(self.waiting), []
        return taken


def _escaped(text: str) -> str:
    if len(text) > _CELL_UNITS // 2 and len(units := text.encode("utf-16-le", "replace")) > 2 * _CELL_UNITS:
        text = units[: 2 * (_CELL_UNITS - 1)].decode("utf-16-le", "ignore") + "…"
    if "_x" in text or not text.isprintable():
        text = _CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", _SURROGATE.sub("\ufffd", text))
    return escape(text, quote=False).replace("\r", "&#13;")


def _date_cell(place: str, value: date) -> str:
    if isinstance(value, datetime):
        moment, style = timezone.make_naive(value) if value.tzinfo else value, _MOMENT
    else:
        moment, style = datetime(value.year, value.month, value.day), _DAY
    if moment < _FIRST_DAY:
        return _cell(place, value.isoformat())
    return f'<c r="{place}"{style}><v>{(moment - _DAY_ZERO) / timedelta(days=1)!r}</v></c>'


def _cell(place: str, value: object, style: str = _PLAIN) -> str:
    """A value that a spreadsheet would alter goes as text."""
    if value is None or value == "":
        return ""
    if isinstance(value, str):
        return f'<c r="{place}"{style} t="inlineStr"><is><t xml:space="preserve">{_escaped(value)}</t></is></c>'
    if isinstance(value, bool):
        return f'<c r="{place}"{style} t="b"><v>{value:d}</v></c>'
    if isinstance(value, date):
        return _date_cell(place, value)
    if isinstance(value, Integral):
        if abs(int(value)) < _EXACT_INTEGERS:
            return f'<c r="{place}"{style}><v>{value}</v></c>'
    elif isinstance(value, Real | Decimal) and math.isfinite(value):
        return f'<c r="{place}"{style}><v>{float(value)!r}</v></c>'
    return _cell(place, str(value), style)


@cache
def _column(index: int) -> str:
    return (_column(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _row(number: int, values: Sequence[object], style: str = _PLAIN) -> bytes:
    cells = [_cell(f"{_column(index)}{number}", value, style) for index, value in enumerate(values)]
    return f'<row r="{number}">{"".join(cells)}</row>'.encode()


def _relationships(*links: tuple[str, str]) -> str:
    items = (f'<Relationship Id="rId{n}" Type="{kind}" Target="{part}"/>' for n, (kind, part) in enumerate(links, 1))
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(items)}</Relationships>'


def _other_parts(sheet_count: int, author: str) -> dict[str, str]:
    numbers = range(1, sheet_count + 1)
    sheets = [f"worksheets/sheet{n}.xml" for n in numbers]
    types = {
        "docProps/core.xml": "package.core-properties",
        "xl/workbook.xml": "officedocument.spreadsheetml.sheet.main",
        "xl/styles.xml": "officedocument.spreadsheetml.styles",
    } | {f"xl/{sheet}": "officedocument.spreadsheetml.worksheet" for sheet in sheets}
    overrides = "".join(f'<Override PartName="/{part}" ContentType="{_TYPES}{of}+xml"/>' for part, of in types.items())
    tabs = "".join(f'<sheet name="Sheet{n}" sheetId="{n}" r:id="rId{n}"/>' for n in numbers)
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>',
        "_rels/.rels": _relationships(
            (f"{_LINKS}/officeDocument", "xl/workbook.xml"),
            (f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties", "docProps/core.xml"),
        ),
        "docProps/core.xml": f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
        f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:creator>{_escaped(author)}</dc:creator></cp:coreProperties>',
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(
            *((f"{_LINKS}/worksheet", sheet) for sheet in sheets), (f"{_LINKS}/styles", "styles.xml")
        ),
        "xl/styles.xml": _STYLES,
    }


def xlsx_chunks(rows: Iterable[Sequence[object]], author: str = "") -> Iterator[bytes]:
    """The first row holds the headings. Rows that a sheet has no room for go on in the next, under the same ones."""
    remaining, outbox, sheet_count = iter(rows), _Outbox(), 0
    headings = _row(1, next(remaining, ()), _BOLD)
    with zipfile.ZipFile(cast(IO[bytes], outbox), "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        while (first := next(remaining, None)) is not None or not sheet_count:
            sheet_count += 1
            with archive.open(f"xl/worksheets/sheet{sheet_count}.xml", "w") as sheet:
                size = sheet.write(_SHEET_START.encode() + headings)
                for number, values in enumerate(chain([first or ()], remaining), 2):
                    size += sheet.write(_row(number, values))
                    if number % _BATCH == 0 and (chunk := outbox.take()):
                        yield chunk
                    if number == SHEET_ROWS or size > _SHEET_BYTES:
                        break
                sheet.write(b"</sheetData></worksheet>")
        for name, content in _other_parts(sheet_count, author).items():
            archive.writestr(name, _XML + content)
    yield outbox.take()
