"""Conditional formatting, where it changes a number format or colours, or strikes a cell through."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from .colours import BLACK, WHITE, Colours
from .formats import COMPARISONS, NumberFormat, Value
from .places import CELL_NAME, Area, Place, place_of

THIS_CELL = "@"
_COMPARISON = re.compile(r'("[^"]*"|[^<>="]+)(<=|>=|<>|<|>|=)("[^"]*"|[^<>="]+)')
# In the order of their numbers in xls, under their names in xlsx.
OPERATORS = {
    "between": ("@>={0}", "@<={1}"),
    "notBetween": (),
    "equal": ("@={0}",),
    "notEqual": ("@<>{0}",),
    "greaterThan": ("@>{0}",),
    "lessThan": ("@<{0}",),
    "greaterThanOrEqual": ("@>={0}",),
    "lessThanOrEqual": ("@<={0}",),
}


def comparisons(operator: str, operands: list[str]) -> tuple[str, ...]:
    return tuple(template.format(*operands) for template in OPERATORS.get(operator, ()))


class Rule(NamedTuple):
    areas: list[Area]
    origin: Place  # the cell for which the tests are written
    tests: tuple[str, ...]  # all must hold; none if the rule is of a kind that is not worked out here
    number_format: NumberFormat | None
    strikes: bool
    colours: Colours | None

    def holds(self, place: Place, value_at: Callable[[Place], Value]) -> bool | None:
        """None unless each test is a comparison of two numbers, texts or cells."""
        results = []
        for test in self.tests:
            if not (match := _COMPARISON.fullmatch(test)):
                return None
            left, right = (self._operand(match[side].strip(), place, value_at) for side in (1, 3))
            if left is None or right is None:
                return None
            results.append(COMPARISONS[match[2]](_rank(left, right), _rank(right, left)))
        return all(results) if results else None

    def _operand(self, text: str, place: Place, value_at: Callable[[Place], Value]) -> Value | None:
        if text == THIS_CELL:
            return value_at(place)
        if text.startswith('"'):
            return text[1:-1]
        if name := CELL_NAME.fullmatch(text):
            row, column = place_of(text)
            down, across = place[0] - self.origin[0], place[1] - self.origin[1]
            return value_at((row if name[3] else row + down, column if name[1] else column + across))
        with suppress(ValueError):
            return float(text)
        return None


def bearing_on_usual_cells(rules: list[Rule]) -> list[Rule]:
    """Most rules only highlight, in colours that cannot hide dark text on a light fill, and are slow to work out."""
    colours = [rule.colours for rule in rules if rule.colours]
    inks, fills = {BLACK, *(one.ink for one in colours)}, {WHITE, *(one.fill for one in colours)}
    may_hide = any(Colours(ink, fill).are_alike for ink in inks for fill in fills)
    return [rule for rule in rules if may_hide or rule.number_format or rule.strikes]


def _rank(value: Value, other: Value) -> tuple[bool, Value]:
    """Spreadsheets put any text above any number, ignore case, and take an empty cell beside a number for zero."""
    if value == "" and isinstance(other, float):
        return False, 0.0
    return (True, value.casefold()) if isinstance(value, str) else (False, value)
