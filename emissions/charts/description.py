"""A chart as plain data."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from django.utils.translation import gettext as _

from emissions.compounds import COMPOUNDS, HCHO, TVOC
from emissions.digits import significant

# Okabe and Ito's colours for colour-blind readers, darkened where white gave too little contrast.
_DISTINCT = ("#17211f", "#0072b2", "#c25400", "#00805d", "#a8548a", "#8a6d00", "#3f8fc0", "#666666")
_SPARE = ("#5b3fa8", "#7a3b1d", "#5c8a00", "#c2296b", "#12406b", "#008b96", "#9a5fe0", "#3d5222")
PALETTE = _DISTINCT + _SPARE
INK, GREY = 0, 7  # for what is not a compound
_USUAL_COMPOUNDS = {HCHO: 1, TVOC: 4, "benzene": 2, "toluene": 3, "ethylbenzene": 5, "m,p-xylene": 6, "o-xylene": 8}
_OTHER_COMPOUNDS = [key for key in COMPOUNDS if key not in _USUAL_COMPOUNDS]
_SHARED_COLOURS = range(max(_USUAL_COMPOUNDS.values()) + 1, len(PALETTE))
LIMIT_COLOUR = "#b0241a"
MAX_DRAWN_POINTS = 600
_MAX_TABLE_ROWS = 120
_LOG_FROM_RATIO = 40


def compound_colour(compound: str) -> int:
    """A `Trace.colour` that is the same on every chart. Rare compounds share theirs, but never with a usual one."""
    if compound in _USUAL_COMPOUNDS:
        return _USUAL_COMPOUNDS[compound]
    place = _OTHER_COMPOUNDS.index(compound) if compound in COMPOUNDS else zlib.crc32(compound.encode())
    return _SHARED_COLOURS[place % len(_SHARED_COLOURS)]


class Style(StrEnum):
    POINTS = "points"
    HOLLOW = "hollow"  # non-detects, drawn at their limit
    CROSSES = "crosses"
    RING = "ring"  # singles out a point
    LINE = "line"
    DASHED = "dashed"
    BAND = "band"


@dataclass(frozen=True)
class Trace:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Style = Style.POINTS
    colour: int = 0
    y_high: Sequence[float] = ()  # the top of a band
    labels: Sequence[str] = ()  # one for each point
    secondary: bool = False  # does not set the axis, and is left out of the table
    folded: bool = False  # hidden until chosen in the legend
    shape: int = 0  # of its points on a page, where colour alone would not tell traces apart

    @property
    def hex_colour(self) -> str:
        return PALETTE[self.colour % len(PALETTE)]

    def kept(self, most: int) -> list[int]:
        """The indexes to show of a long series: its ends, and each stretch's lowest and highest point."""
        if len(self.y) <= most:
            return list(range(len(self.y)))
        values, kept = np.asarray(self.y), {0, len(self.y) - 1}
        for stretch in np.array_split(np.arange(values.size), most // 2 - 1):
            kept.update(stretch[[values[stretch].argmin(), values[stretch].argmax()]].tolist())
        return sorted(kept)


@dataclass(frozen=True, kw_only=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    traces: list[Trace]
    limits: list[tuple[str, float]] = field(default_factory=list)
    shaded_from: tuple[str, float] | None = None  # extrapolation, to the right of this x
    log_x: bool = False
    always_linear: bool = False
    y_span: tuple[float, float] | None = None  # the ends of a linear axis that need not start at zero
    x_names: Sequence[str] = ()  # for categories at x = 0, 1, 2, …
    note: str = ""
    most_decades: int = 8  # on a logarithmic axis
    x_marks: Sequence[float] = ()  # in place of the usual ticks
    own_table: Sequence[Sequence[str]] = ()  # headings and then rows, in place of the traces' points

    def axis_titles(self) -> tuple[str, str]:
        """Of x and y. A logarithmic axis says that it is one."""
        x, y = (
            _("%(axis)s, log scale") % {"axis": label} if is_log else label
            for label, is_log in ((self.x_label, self.log_x), (self.y_label, self.y_axis()[0]))
        )
        return x, y

    def x_range(self) -> tuple[float, float]:
        xs = [x for trace in self.traces for x in trace.x]
        if self.x_names:
            return -0.6, len(self.x_names) - 0.4
        if self.log_x:
            return min(xs) / 1.2, max(xs) * 1.2
        return 0, max(xs, default=0) * 1.03 or 1

    def y_axis(self) -> tuple[bool, float, float]:
        """Whether it is logarithmic, and its ends. A curve that dives out of sight does not stretch it."""
        if self.y_span:
            return False, *self.y_span
        ys = [y for trace in self.traces if not trace.secondary for y in trace.y] + [y for _name, y in self.limits]
        positive = [y for y in ys if y > 0]
        if positive and not self.always_linear and max(positive) > _LOG_FROM_RATIO * min(positive):
            floor = min([max(positive) / 10**self.most_decades, *(y / 100 for _name, y in self.limits)])
            return True, max(min(positive), floor) / 2, max(positive) * 2
        return False, min([0, *ys]) * 1.1, max(positive, default=1) * 1.15

    def clearest_place(self, level: float) -> float:
        """Where along a level line its label hides least: 0 is the left end and 1 the right."""
        (is_log, low, high), (left, right) = self.y_axis(), self.x_range()
        points = np.array([(x, y) for trace in self.traces for x, y in zip(trace.x, trace.y, strict=True)]).reshape(
            -1, 2
        )
        if is_log:
            above = np.log(np.maximum(points[:, 1], low / 10) / level) / math.log(high / low)
        else:
            above = (points[:, 1] - level) / (high - low)
        xs = points[(above > -0.02) & (above < 0.1), 0]
        in_the_way = np.log(xs / left) / math.log(right / left) if self.log_x else (xs - left) / (right - left)
        return min((1, 0.5, 0), key=lambda place: (np.abs(in_the_way - (0.15 + 0.7 * place)) < 0.17).sum())

    def x_ticks(self) -> list[float]:
        left, right = self.x_range()
        return [mark for mark in self.x_marks if left <= mark <= right] or ticks(self.log_x, left, right)

    def y_ticks(self) -> list[float]:
        return ticks(*self.y_axis())

    def table(self) -> tuple[list[str], list[list[str]], bool]:
        """Headings, rows, and whether rows were left out."""
        if self.own_table:
            headings, *rows = map(list, self.own_table)
            return headings, rows, False
        traces = [trace for trace in self.traces if not trace.secondary and len(trace.x)]
        if self.x_names:
            rows = [
                [self.x_names[round(x)], trace.labels[i] if trace.labels else trace.name, significant(y)]
                for trace in traces
                for i, (x, y) in enumerate(zip(trace.x, trace.y, strict=True))
            ]
            return [self.x_label, self.title, self.y_label], sorted(rows)[:_MAX_TABLE_ROWS], len(rows) > _MAX_TABLE_ROWS
        xs = sorted({trace.x[i] for trace in traces for i in trace.kept(_MAX_TABLE_ROWS)})
        shown = sorted({*xs[:: math.ceil(len(xs) / _MAX_TABLE_ROWS) or 1], *xs[-1:]})
        columns = [dict(zip(trace.x, trace.y, strict=True)) for trace in traces]
        rows = [[significant(x, 5), *(significant(c[x], 4) if x in c else "" for c in columns)] for x in shown]
        return [self.x_label, *(trace.name for trace in traces)], rows, any(len(c) > len(shown) for c in columns)


def ticks(is_log: bool, low: float, high: float) -> list[float]:
    if is_log:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        steps = (1, 3) if len(decades) < 6 else (1,)
        return [tick for decade in decades for step in steps if low <= (tick := step * 10.0**decade) <= high]
    power = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 7)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
