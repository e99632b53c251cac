"""Cells on sheets, before they have a file format."""

from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum, auto


class Merged(Enum):
    """A cell that is covered by its neighbour. A text file leaves it empty."""

    LEFT = auto()
    ABOVE = auto()


Cell = str | Decimal | date | time | timedelta | Merged
Grid = list[list[Cell]]


class HiddenRow(list[Cell]):
    pass


@dataclass
class Sheet:
    name: str
    grid: Grid
    hidden: bool = False


def padded(grid: Grid) -> Grid:
    width = max(map(len, grid))
    return [type(row)([*row, *[""] * (width - len(row))]) for row in grid]


def turned(grid: Grid) -> Grid:
    swapped = {Merged.LEFT: Merged.ABOVE, Merged.ABOVE: Merged.LEFT}
    return [[swapped.get(cell, cell) for cell in column] for column in zip(*padded(grid), strict=True)]


def stacked(grids: list[Grid]) -> Grid:
    return [row for grid in grids if grid for row in ([], *grid)][1:]


def side_by_side(left: Grid, right: Grid, gap: int) -> Grid:
    height = max(len(left), len(right))
    left, right = (padded([*grid, *[[]] * (height - len(grid))]) for grid in (left, right))
    return [[*one, *[""] * gap, *other] for one, other in zip(left, right, strict=True)]
