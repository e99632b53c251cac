"""The Chinese font draws some Western marks a whole character wide. They are redrawn from its own Western glyphs.

Falling back to the European font would not do: it lacks ≤ and ≥, and nearly every PDF would have to load it.
"""

from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.transformPen import TransformPen
from fpdf.fonts import TTFFont

# A glyph, and the affine transform that places it, in thousandths of an em.
_Part = tuple[str, tuple[float, float, float, float, float, float]]


def _moved(character: str, x: float = 0, y: float = 0) -> _Part:
    return character, (1, 0, 0, 1, x, y)


def _turned_comma(x: float) -> _Part:
    return ",", (-1, 0, 0, -1, x, 580)


_MARKS: dict[str, tuple[int, list[_Part]]] = {  # width, parts
    "‘": (278, [_turned_comma(278)]),
    "’": (278, [_moved(",", 0, 650)]),
    "“": (474, [_turned_comma(278), _turned_comma(474)]),
    "”": (474, [_moved(",", 0, 650), _moved(",", 196, 650)]),
    "·": (278, [_moved(".", 0, 290)]),
    "…": (834, [_moved("."), _moved(".", 278), _moved(".", 556)]),
    "±": (555, [_moved("+", 0, 40), _moved("−", 0, -330)]),
    "≤": (555, [_moved("<", 0, 40), _moved("−", 0, -330)]),
    "≥": (555, [_moved(">", 0, 40), _moved("−", 0, -330)]),
    "×": (555, [("+", (0.707, 0.707, -0.707, 0.707, 343, -110))]),
    "÷": (555, [_moved("−"), _moved(".", 139, 490), _moved(".", 139, 130)]),
}


def narrow_western_marks(font: TTFFont) -> None:
    """Changes only the document's own copy of the font."""
    outlines, metrics = font.ttfont["CFF "].cff.topDictIndex[0].CharStrings, font.ttfont["hmtx"].metrics
    widths = {}
    for mark, (width, parts) in _MARKS.items():
        name = font.cmap[ord(mark)]
        old = outlines[name]
        pen = T2CharStringPen(width - old.private.nominalWidthX, None)
        for character, transform in parts:
            outlines[font.cmap[ord(character)]].draw(TransformPen(pen, transform))
        outlines[name] = pen.getCharString(old.private, old.globalSubrs)
        metrics[name], widths[name] = (width, 0), width
    # Several characters can share a glyph.
    font.cw.update({code: widths[name] for code, name in font.cmap.items() if name in widths})
