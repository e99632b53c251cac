"""One sheet as it is gathered from any kind of workbook, and as it is handed to the parent process."""

import re
from collections.abc import Iterator
from datetime import datetime
from enum import StrEnum
from itertools import product
from typing import NamedTuple

from .colours import Colours
from .fonts import PLAIN, Font, joined
from .formats import NumberFormat, Value, number_format
from .places import Area, Place
from .rules import Rule, bearing_on_usual_cells

UNKNOWN_FORMULA = "=…"
THINNEST_POINTS = 2  # nothing can be read in a row or column thinner than this
POINTS_PER_CHARACTER = 5.25
_MOST_ADDED_CELLS, _LAST_ADDED_COLUMN = 10_000, 255  # for a shape that lies beyond the cells
_WRITTEN_NUMBER = re.compile(r"[\s<>≤≥＜＞=+−-]*[.,]?\d")


class Trouble(StrEnum):
    UNCALCULATED = "uncalculated"  # the cell holds the formula's text
    ERROR = "error"  # the cell holds `#DIV/0!` or the like
    STRUCK = "struck"
    DISGUISED = "disguised"  # the number shown is not the number stored


class TooManyCells(Exception):
    pass


class Style(NamedTuple):
    shown_as: NumberFormat = number_format("")
    font: Font = PLAIN
    colours: Colours | None = None  # if they are not the usual dark on light

    @property
    def is_plain(self) -> bool:
        return self.shown_as.is_bare and not (self.font.is_struck or self.font.is_symbol or self.colours)


class Grid:
    def __init__(self, name: str, room: int, epoch: datetime) -> None:
        self.name, self.room, self.epoch = name, room, epoch
        self.is_hidden = False
        self.rows: list[list[Value]] = []
        self.width = 0
        self.hidden_rows: list[range] = []
        self.hidden_columns: list[range] = []
        self.merged: list[Area] = []
        self.rules: list[Rule] = []  # the one that prevails comes first
        self.troubles: dict[Place, Trouble] = {}
        self.comments: dict[Place, str] = {}
        self.overlays: list[tuple[Place, str]] = []  # the text of shapes, headers and footers
        self.colours: dict[Place, Colours] = {}
        self._formats: dict[Place, NumberFormat] = {}

    @property
    def size(self) -> int:
        return len(self.rows) * self.width

    def check_room(self, height: int, width: int) -> None:
        if height * width > self.room:
            raise TooManyCells

    def reach(self, place: Place) -> None:
        height, width = max(len(self.rows), place[0] + 1), max(self.width, place[1] + 1)
        self.check_room(height, width)
        if width > self.width:
            for row in self.rows:
                row.extend([""] * (width - self.width))
            self.width = width
        self.rows.extend([""] * width for _ in range(height - len(self.rows)))

    def value_at(self, place: Place) -> Value:
        row, column = place
        return self.rows[row][column] if 0 <= row < len(self.rows) and 0 <= column < self.width else ""

    def put(self, place: Place, value: Value, shown_as: NumberFormat | None = None, struck: bool = False) -> None:
        if value == "":
            return
        if place[0] >= len(self.rows) or place[1] >= self.width:
            self.reach(place)
        self.rows[place[0]][place[1]] = value
        if shown_as and not shown_as.is_bare:
            self._formats[place] = shown_as
        if struck:
            self.troubles[place] = Trouble.STRUCK

    def put_runs(self, place: Place, runs: list[tuple[str, Font]], shown_as: NumberFormat) -> None:
        text, is_struck = joined(runs)
        self.put(place, text, shown_as, is_struck)

    def put_trouble(self, place: Place, text: str, trouble: Trouble) -> None:
        self.put(place, text)
        self._formats.pop(place, None)
        self.troubles[place] = trouble

    def put_comment(self, place: Place, text: str) -> None:
        if text.strip():
            self.reach(place)
            self.comments[place] = text.strip()

    def places(self, area: Area) -> Iterator[Place]:
        top, left, bottom, right = self._clipped(area)
        return product(range(top, bottom + 1), range(left, right + 1))

    def finished(self) -> dict[str, object]:
        self._apply_rules()
        merged = [area for area in map(self._clipped, self.merged) if self._merge(area)]
        self._mark_invisible()
        formatted = self._apply_formats()
        self._add_overlays()
        return {
            "name": self.name,
            "rows": self.rows,
            "formatted": formatted,
            "is_hidden": self.is_hidden,
            "hidden_rows": _within(self.hidden_rows, len(self.rows)),
            "hidden_columns": _within(self.hidden_columns, self.width),
            "merged": sorted(merged),
            "troubles": sorted((*place, trouble) for place, trouble in self.troubles.items()),
            "comments": sorted((*place, text) for place, text in self.comments.items()),
        }

    def _clipped(self, area: Area) -> Area:
        return area[0], area[1], min(area[2], len(self.rows) - 1), min(area[3], self.width - 1)

    def _apply_rules(self) -> None:
        settled: set[Place] = set()
        recoloured: dict[Place, Colours] = {}
        unusual, general = self._unusually_coloured(), set(map(id, bearing_on_usual_cells(self.rules)))
        for rule in self.rules:
            places = (place for area in rule.areas for place in self.places(area))
            for place in places if id(rule) in general else filter(unusual.__contains__, places if unusual else ()):
                value = self.value_at(place)
                if value == "" or self.troubles.get(place) in (Trouble.UNCALCULATED, Trouble.ERROR):
                    continue
                if (holds := rule.holds(place, self.value_at)) is False:
                    continue
                if rule.colours and holds:
                    recoloured[place] = recoloured.get(place, rule.colours).over(rule.colours)
                if rule.strikes:
                    self.troubles.setdefault(place, Trouble.STRUCK if holds else Trouble.DISGUISED)
                if not rule.number_format or place in settled:
                    continue
                usual = self._formats.get(place, number_format(""))
                if holds:
                    self._formats[place] = rule.number_format
                    settled.add(place)
                elif rule.number_format.show(value, self.epoch) != usual.show(value, self.epoch):
                    self.troubles.setdefault(place, Trouble.DISGUISED)  # it may be shown either way
        for place, colours in recoloured.items():
            self.colours[place] = colours.over(self.colours.get(place, Colours()))

    def _unusually_coloured(self) -> set[Place]:
        return {*self.colours, *(place for place, shown_as in self._formats.items() if shown_as.has_ink)}

    def _mark_invisible(self) -> None:
        for place in self._unusually_coloured():
            value, colours = self.value_at(place), self.colours.get(place, Colours())
            if place in self._formats and (ink := self._formats[place].ink_for(value)):
                colours = Colours(ink, colours.fill)
            if colours.are_alike and (isinstance(value, float) or _WRITTEN_NUMBER.match(value)):
                self.troubles.setdefault(place, Trouble.DISGUISED)

    def _add_overlays(self) -> None:
        """Each joins the comment of its cell. One far beyond the cells goes under them, to keep the grid small."""
        below, last, most = len(self.rows), max(self.width - 1, 0), min(self.size + _MOST_ADDED_CELLS, self.room)
        texts: dict[Place, list[str]] = {}
        for (row, column), text in self.overlays:
            if not text.strip():
                continue
            size = max(len(self.rows), row + 1) * max(self.width, column + 1)
            is_near = (row < below and column <= last) or (size <= most and column <= max(last, _LAST_ADDED_COLUMN))
            place = (row, column) if is_near else (below, min(column, last))
            self.reach(place)
            texts.setdefault(place, [self.comments.get(place, "")]).append(text.strip())
        for place, parts in texts.items():
            self.put_comment(place, "\n".join(dict.fromkeys(parts)))

    def _merge(self, area: Area) -> bool:
        """Empties the covered cells, and tells whether there are any."""
        corner = area[:2]
        covered = [place for place in self.places(area) if place != corner]
        for place in covered:
            if self.value_at(place) not in ("", self.value_at(corner)):
                self.troubles.setdefault(corner, Trouble.DISGUISED)
            self.rows[place[0]][place[1]] = ""
            self.troubles.pop(place, None)
        return bool(covered)

    def _apply_formats(self) -> list[tuple[int, int, float]]:
        formatted = []
        for (row, column), shown_as in self._formats.items():
            stored = self.rows[row][column]
            shown, is_disguised = shown_as.show(stored, self.epoch)
            self.rows[row][column] = shown
            if is_disguised:
                self.troubles.setdefault((row, column), Trouble.DISGUISED)
            if isinstance(stored, float) and isinstance(shown, str) and not shown_as.shows_as_time(stored):
                formatted.append((row, column, stored))
        return formatted


def _within(spans: list[range], count: int) -> list[int]:
    return sorted({index for span in spans for index in range(span.start, min(span.stop, count))})
