"""A chart as the JSON that plotly.js draws."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

from emissions.charts.description import LIMIT_COLOUR, MAX_DRAWN_POINTS, Chart, Style, Trace
from emissions.digits import significant

_MARKERS: dict[Style, dict[str, Any]] = {
    Style.POINTS: {"size": 7},
    Style.HOLLOW: {"size": 8, "symbol": "triangle-down-open"},
    Style.CROSSES: {"size": 7, "symbol": "x-thin-open"},
    Style.RING: {"size": 18, "symbol": "circle-open", "line": {"width": 2}},
}
_SHAPES = ("circle", "square", "diamond", "triangle-up", "cross", "star", "hourglass", "pentagon")
_TITLE = {"font": {"size": 12}, "standoff": 8}  # larger, and a long legend leaves it no room
_AXIS = {"gridcolor": "#e6ebe9", "zeroline": False, "showline": True, "linecolor": "#52605c", "automargin": True}


def _text(text: str) -> str:
    """Plotly reads tags in any label."""
    return escape(str(text), quote=False)


def _trace(trace: Trace, floor: float | None) -> dict[str, Any]:
    kept = trace.kept(MAX_DRAWN_POINTS)

    def pick(values: Sequence[float]) -> list[float | None]:
        return [float(f"{values[i]:.6g}") if math.isfinite(values[i]) else None for i in kept]

    drawn: dict[str, Any] = {"name": _text(trace.name), "x": pick(trace.x), "y": pick(trace.y)}
    if trace.folded:
        drawn["visible"] = "legendonly"
    if trace.labels:
        drawn |= {"text": [_text(trace.labels[i]) for i in kept], "hoverinfo": "text+y"}
    if trace.style == Style.BAND:
        lows = [max(y or 0, floor) for y in drawn["y"]] if floor else drawn["y"]
        outline = {"x": drawn["x"] + drawn["x"][::-1], "y": lows + pick(trace.y_high)[::-1]}
        red, green, blue = bytes.fromhex(trace.hex_colour[1:])
        fill = f"rgba({red},{green},{blue},0.16)"
        return drawn | outline | {"mode": "none", "fill": "toself", "fillcolor": fill, "hoverinfo": "skip"}
    if trace.style in _MARKERS:
        shape = _SHAPES[trace.shape % len(_SHAPES)]
        return drawn | {
            "mode": "markers",
            "marker": {"color": trace.hex_colour, "symbol": shape, **_MARKERS[trace.style]},
        }
    line = {"color": trace.hex_colour, "width": 2, "dash": "dot" if trace.style == Style.DASHED else "solid"}
    return drawn | {"mode": "lines", "line": line}


def figure(chart: Chart) -> dict[str, Any]:
    is_log, low, high = chart.y_axis()
    on_y, on_x = (math.log10 if log else float for log in (is_log, chart.log_x))
    left, right = chart.x_range()
    shapes: list[dict[str, Any]] = []
    notes: list[dict[str, Any]] = []
    if chart.shaded_from and chart.shaded_from[1] < right:
        label, start = chart.shaded_from
        shade = {"type": "rect", "layer": "below", "fillcolor": "rgba(82,96,92,0.09)", "line": {"width": 0}}
        shapes.append(shade | {"x0": start, "x1": right, "yref": "paper", "y0": 0, "y1": 1})
        notes.append({"text": _text(label), "yref": "paper", "y": 1, "font": {"color": "#52605c"}})
    for label, value in chart.limits:
        line = {"color": LIMIT_COLOUR, "width": 2 if value == chart.limits[-1][1] else 1, "dash": "dash"}
        shapes.append({"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": value, "y1": value, "line": line})
        place = chart.clearest_place(value)
        anchor = {"x": place, "xanchor": ("left", "center", "right")[int(2 * place)]}
        notes.append({"text": _text(label), "y": on_y(value), "font": {"color": LIMIT_COLOUR}, **anchor})
    x_title, y_title = chart.axis_titles()
    x_axis: dict[str, Any] = {"title": {"text": _text(x_title), **_TITLE}, "range": [on_x(left), on_x(right)]}
    x_axis |= {"type": "log", "dtick": 1} if chart.log_x else {"type": "linear"}
    if chart.x_marks:
        x_axis |= {"tickvals": chart.x_ticks(), "ticktext": [significant(tick) for tick in chart.x_ticks()]}
        x_axis |= {"hoverformat": ".3~g", "tickangle": 0}
    if chart.x_names:
        x_axis |= {"tickvals": list(range(len(chart.x_names))), "ticktext": list(map(_text, chart.x_names))}
        x_axis |= {"tickangle": -30, "ticklabeloverflow": "allow"}
    y_axis = {
        "title": {"text": _text(y_title), **_TITLE},
        "type": "log" if is_log else "linear",
        "range": [on_y(low), on_y(high)],
        "tickvals": chart.y_ticks(),
        "ticktext": [significant(tick) for tick in chart.y_ticks()],
        "hoverformat": ".3~g",
    }
    traces = [trace for trace in chart.traces if len(trace.x)]
    corner = {"xref": "paper", "x": 1, "xanchor": "right", "yanchor": "bottom", "showarrow": False}
    return {
        "data": [_trace(trace, low / 10 if is_log else None) for trace in traces],
        "layout": {
            "xaxis": _AXIS | x_axis,
            "yaxis": _AXIS | y_axis,
            "shapes": shapes,
            "annotations": [corner | note for note in notes],
            "showlegend": True,
            "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0, "maxheight": 0.45},
            "height": 400 + 14 * max(len(traces) - 5, 0),
            "margin": {"l": 50, "r": 8, "t": 22, "b": 50},
            "font": {"size": 13, "color": "#17211f"},
            "dragmode": False,  # so that a finger scrolls the page
        },
    }
