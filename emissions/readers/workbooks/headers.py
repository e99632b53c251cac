"""The text of a page's header or footer, without its page numbers, dates and other fields."""

import re

from .fonts import PLAIN, Font, joined

# Excel's codes (ECMA-376, part 1, 18.3.1.46): a typeface, a colour, a size, a shifted page number, or one character.
_CODE = re.compile(r'(&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d{1,3}|P[+-]\d+|.))', re.DOTALL)
_SECTIONS, _FIELDS = "LCR", "PNDTAFZG"
_PAGE_NUMBERING = re.compile(r"(?:page|of|ページ|[第共頁页\s,，/()（）-])*", re.IGNORECASE)


def worded(text: str) -> str:
    """Without the lines that only number the page, which many programs add unasked."""
    return "\n".join(" ".join(line.split()) for line in text.splitlines() if not _PAGE_NUMBERING.fullmatch(line))


def header_text(coded: str) -> str:
    runs: list[tuple[str, Font]] = []
    font = PLAIN
    for piece in _CODE.split(coded):
        if not _CODE.fullmatch(piece):
            runs.append((piece, font))
        elif (code := piece[1]) == "&":
            runs.append((code, font))
        elif code in _SECTIONS:
            runs.append(("\n", font := PLAIN))
        elif code in _FIELDS:
            runs.append((" ", font))
        elif code == "X":
            font = font._replace(is_raised=not font.is_raised)
        elif code == '"' and not piece.startswith('&"-'):
            font = font._replace(is_symbol=piece.lower().startswith('&"symbol'))
    return worded(joined(runs)[0])
