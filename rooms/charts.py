"""A plan's curves."""

from dataclasses import replace
from datetime import date

import numpy as np
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from emissions.charts.description import INK, Chart, Style, Trace, compound_colour
from emissions.compounds import compound_name
from emissions.digits import significant
from emissions.typography import filled
from fitting.arrays import Floats
from rooms.readings import NOON_H
from rooms.remedies import COMPARED_AIR_CHANGES
from rooms.report import Report
from rooms.words.verdict import owner_name

_MOST_SHARES = 6
_AMBER = 2
_EVEN_POINTS, _FINEST = 24, 100


def _times(report: Report, compound: str) -> Floats:
    """From the first measurement to somewhat past the dates that matter, with the ends and the peak of each stretch."""
    plan, air = report.plan, report.plan.airs[compound]
    days = [wait.cautious_on or wait.likely_on or date.max for wait in report.answer.waits if wait.compound == compound]
    end_h = min(
        1.3 * max(plan.hours_to(max([plan.target, *days, *(one.measured_on for one in plan.readings)])), 24 * 7),
        air.duration_h,
    )
    stretches = plan.unmeasured(compound)
    first_h = stretches[0][1] if stretches and not stretches[0][0] else 0
    end_h = max(end_h, 2 * first_h)
    is_shown = (air.grid >= first_h) & (air.grid < end_h)
    grid, values = air.grid[is_shown], air.on_grid[1, is_shown]
    turns = np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1
    steps = [step.time_h + shift for one in air.emitters for step in one.steps for shift in (-0.01, 0)]
    thinned = grid[np.unique(np.round(grid / end_h * _FINEST), return_index=True)[1]]
    times = np.concatenate([thinned, grid[turns], steps, np.linspace(first_h, end_h, _EVEN_POINTS)])
    return np.unique(times[(times >= first_h) & (times <= end_h)])


def _with_unmeasured(chart: Chart, stretches: list[tuple[float, float]]) -> Chart:
    """A bar as tall as the chart over each stretch."""
    if not stretches:
        return chart
    merged = [list(stretches[0])]
    for start_h, end_h in stretches[1:]:
        if start_h <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], end_h)
        else:
            merged.append([start_h, end_h])
    _is_log, low, high = chart.y_axis()
    days = [hours / 24 for start_h, end_h in merged for hours in (start_h, start_h, end_h, end_h)]
    tops = [low, high, high, low] * len(merged)
    bars = Trace(
        _("Unknown: not yet measured"), days, [low] * len(days), Style.BAND, _AMBER, y_high=tops, secondary=True
    )
    return replace(chart, traces=[*chart.traces, bars])


def _chart(report: Report, compound: str, title: str, traces: list[Trace]) -> Chart:
    plan, limit = report.plan, report.plan.guideline.limits.get(compound)
    tested_h = min(
        plan.hours_to(item.installed_on) + min((one.until_h for one in item.product.emissions.values()), default=0)
        for item in plan.items
    )
    chart = Chart(
        title=filled(title, compound=compound_name(compound)),
        x_label=_("Days from the first installation"),
        y_label=_("Concentration (mg/m³)"),
        traces=traces,
        limits=[(f"{_('Guideline')} {significant(limit)}", limit)] if limit else [],
        shaded_from=(_("Extrapolated"), tested_h / 24),
        note=_("At least this much: not every material was tested for it.") if compound in plan.unknown else "",
        most_decades=4,
    )
    return _with_unmeasured(chart, plan.unmeasured(compound))


def concentration_chart(report: Report, compound: str) -> Chart:
    air, times = report.plan.airs[compound], _times(report, compound)
    days, (low, likely, high) = (times / 24).tolist(), air.band(times).tolist()
    colour = compound_colour(compound)
    traces = [
        Trace(_("Range of the estimate"), days, low, Style.BAND, colour, y_high=high, secondary=True),
        Trace(_("Cautious"), days, high, Style.DASHED, colour),
        Trace(_("Best estimate"), days, likely, Style.LINE, INK),
    ]
    plan = report.plan
    if readings := [one for one in plan.readings if one.compound == compound and one.measured_on >= plan.start]:
        moments = [(plan.hours_to(one.measured_on) + NOON_H) / 24 for one in readings]
        values = [one.corrected(plan.climate_factor) for one in readings]
        traces.append(Trace(_("Your measurements"), moments, values, Style.POINTS, colour))
    return _chart(report, compound, _("%(compound)s in the room"), traces)


def main_chart(report: Report) -> Chart | None:
    """Of the compound that decides the date, or else the one nearest to its guideline."""
    found = report.answer
    wait = found.worst or max(found.waits, key=lambda one: one.peak / one.limit, default=None)
    return concentration_chart(report, wait.compound) if wait else None


def shares_chart(report: Report, compound: str) -> Chart:
    times = _times(report, compound)
    parts = sorted(report.plan.airs[compound].by_owner(times, "likely").items(), key=lambda part: -part[1].sum())
    traces = [
        Trace(
            Truncator(owner_name(report.plan, owner)).chars(40),
            (times / 24).tolist(),
            part.tolist(),
            Style.LINE,
            colour,
        )
        for colour, (owner, part) in enumerate(parts[:_MOST_SHARES], 1)
    ]
    return _chart(report, compound, _("%(compound)s from each material"), traces)


def ventilation_chart(report: Report, compound: str) -> Chart:
    air, times = report.plan.airs[compound], _times(report, compound)
    traces = [
        Trace(
            f"{significant(rate)} /h",
            (times / 24).tolist(),
            air.ventilated(rate).at(times).tolist(),
            Style.LINE,
            colour,
        )
        for colour, rate in enumerate(COMPARED_AIR_CHANGES)
    ]
    return _chart(report, compound, _("%(compound)s at other air changes (cautious)"), traces)
