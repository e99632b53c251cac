"""What one cell of a grid holds."""

from typing import Self

Cell = str | float


class Formatted(str):
    """A number as its number format shows it, where the format adds meaning: `<0.002`, `48 h`, `N.D.`."""

    stored: float

    def __new__(cls, shown: str, stored: float) -> Self:
        cell = super().__new__(cls, shown)
        cell.stored = stored
        return cell

    def __reduce__(self) -> tuple[type[Self], tuple[str, float]]:
        return type(self), (str(self), self.stored)
