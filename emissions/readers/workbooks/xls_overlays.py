"""The text that an xls sheet has outside its cells, which xlrd drops. The records are in [MS-XLS] and [MS-ODRAW]."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from struct import iter_unpack, unpack_from

import xlrd
from xlrd.biffh import unpack_string, unpack_unicode, unpack_unicode_update_pos

from .fonts import PLAIN, Font, joined
from .headers import header_text
from .places import Place

_HEADER, _FOOTER, _OTHER_PAGES = 0x14, 0x15, 0x89C
_DRAWING, _OBJECT, _TEXT, _CONTINUE = 0xEC, 0x5D, 0x1B6, 0x3C
OVERLAY_RECORDS = frozenset((_HEADER, _FOOTER, _OTHER_PAGES, _DRAWING, _OBJECT, _TEXT, _CONTINUE))
_ANCHOR = b"\x00\x00\x10\xf0\x12\x00\x00\x00"  # how an OfficeArtClientAnchorSheet begins
_TEXT_BOX, _NOTE = 0x06, 0x19
_EXCEL_97 = 80

Record = tuple[int, bytes]


def page_texts(book: xlrd.Book, records: Iterable[Record]) -> Iterator[str]:
    for kind, data in records:
        if kind in (_HEADER, _FOOTER) and data:
            is_old = book.biff_version < _EXCEL_97
            yield header_text(unpack_string(data, 0, book.encoding) if is_old else unpack_unicode(data, 0))
        elif kind == _OTHER_PAGES and len(data) > 38:
            switches, *lengths = unpack_from("<5H", data, 28)
            position = 38
            for switch, length in zip((1, 1, 2, 2), lengths, strict=True):  # even pages, then the first
                if length:
                    text, position = unpack_unicode_update_pos(data, position)
                    yield header_text(text) if switches & switch else ""


def shape_texts(book: xlrd.Book, records: Iterable[Record], fonts: list[Font]) -> Iterator[tuple[Place, str]]:
    rest, drawing, place, is_note = iter(records), b"", (0, 0), False
    for kind, data in rest:
        if kind in (_DRAWING, _CONTINUE):
            drawing += data
        elif kind == _OBJECT:
            (sort,) = unpack_from("<H", data, 4)
            if sort == _TEXT_BOX and book.biff_version < _EXCEL_97:
                raise ValueError("A text box from before Excel 97 cannot be read, and may bear on the values.")
            if (start := drawing.rfind(_ANCHOR)) >= 0:  # a shape in a group has none, and keeps the group's
                column, row = unpack_from("<10xH2xH", drawing, start)
                place = (row, column)
            drawing, is_note = b"", sort == _NOTE
        elif kind == _TEXT:
            text = _text(data, rest, fonts)
            if not is_note:
                yield place, text


def _text(head: bytes, rest: Iterator[Record], fonts: list[Font]) -> str:
    """The characters, and then their fonts, are in the records that follow."""
    length, runs_size = unpack_from("<HH", head, 10)
    wide = runs = b""
    while len(wide) < 2 * length:
        _, data = next(rest)
        wide += data[1:] if data[0] & 1 else data[1:].decode("latin-1").encode("utf-16-le")
    while length and len(runs) < runs_size:
        runs += next(rest)[1]
    changes = [(start, fonts[index] if index < len(fonts) else PLAIN) for start, index in iter_unpack("<HH4x", runs)]
    spans = pairwise([(0, PLAIN), *changes, (length, PLAIN)])
    return joined(
        (wide[2 * start : 2 * end].decode("utf-16-le", "replace"), font) for (start, font), (end, _) in spans
    )[0]
