"""What a font adds to the meaning of text."""

from collections.abc import Iterable
from typing import NamedTuple

_RAISED = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_SYMBOL = str.maketrans("m\uf06d£³", "µµ≤≥")


class Font(NamedTuple):
    is_struck: bool = False
    is_raised: bool = False
    is_symbol: bool = False  # the Symbol typeface, whose m is drawn as µ


PLAIN = Font()


def joined(runs: Iterable[tuple[str, Font]]) -> tuple[str, bool]:
    """The text as it is seen, and whether any of it is struck through."""
    pieces: list[str] = []
    is_struck = False
    for text, font in runs:
        if font.is_symbol:
            text = text.translate(_SYMBOL)
        if font.is_raised and pieces and pieces[-1][-1].isdigit():  # a power or a footnote's mark, not one more digit
            text = text.translate(_RAISED)
        is_struck |= font.is_struck and bool(text.strip())
        if text:
            pieces.append(text)
    return "".join(pieces), is_struck
