"""Cells and ranges by their names, counted from zero."""

import re
from functools import cache

Place = tuple[int, int]
Area = tuple[int, int, int, int]  # top, left, bottom, right, inclusive

CELL_NAME = re.compile(r"(\$?)([A-Z]{1,3})(\$?)(\d{1,7})")
_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?(\d{0,7})")
_LAST = 2**20


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def place_of(name: str) -> Place:
    if not (match := CELL_NAME.fullmatch(name.upper())) or not int(match[4]):
        raise ValueError(f"{name} is not a cell.")
    return int(match[4]) - 1, _column(match[2])


def area_of(name: str) -> Area:
    """Of `B2`, `B2:C9`, `B:C` or `2:9`."""
    corners = name.upper().split(":")
    first, last = _CORNER.fullmatch(corners[0]), _CORNER.fullmatch(corners[-1])
    if not (first and last):
        raise ValueError(f"{name} is not a range.")
    top, bottom = sorted((int(first[2] or 1) - 1, int(last[2] or _LAST) - 1))
    left, right = sorted((_column(first[1] or "A"), _column(last[1] or "XFD")))
    return top, left, bottom, right
