"""Whether a cell's text can be seen against its fill."""

from typing import NamedTuple

Colour = tuple[int, int, int]

BLACK, WHITE = (0, 0, 0), (255, 255, 255)
# In the order of Excel's palette, under their names in number formats.
NAMED: dict[str, Colour] = {
    "black": BLACK, "white": WHITE, "red": (255, 0, 0), "green": (0, 255, 0),
    "blue": (0, 0, 255), "yellow": (255, 255, 0), "magenta": (255, 0, 255), "cyan": (0, 255, 255),
}  # fmt: skip
_FAINTEST = 16  # of 255 in each channel; Excel's "white, darker 5%" is 13 from white


class Colours(NamedTuple):
    """None for one that is not known, or that a conditional format leaves as it is."""

    ink: Colour | None = BLACK
    fill: Colour | None = WHITE

    @property
    def are_alike(self) -> bool:
        if not (self.ink and self.fill):
            return False
        return all(abs(one - other) <= _FAINTEST for one, other in zip(self.ink, self.fill, strict=True))

    @property
    def are_usual(self) -> bool:
        """Dark on light. Nearly all cells are, and they are taken for black on white."""
        return _is_light(self.fill or WHITE) and not _is_light(self.ink or BLACK) and not self.are_alike

    def over(self, under: "Colours") -> "Colours":
        return Colours(self.ink or under.ink, self.fill or under.fill)


def telling(colours: Colours) -> Colours | None:
    return None if colours.are_usual else colours


def from_hex(text: str) -> Colour | None:
    """Of `#RRGGBB` or `AARRGGBB`."""
    try:
        red, green, blue = bytes.fromhex(text[-6:])
    except ValueError:
        return None
    return red, green, blue


def _is_light(colour: Colour) -> bool:
    return 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2] > 128
