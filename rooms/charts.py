"""A plan's curves."""

import numpy as np
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from emissions.charts.description import Chart, Style, Trace
from emissions.compounds import compound_name
from emissions.digits import significant
from fitting.arrays import Floats
from rooms.remedies import COMPARED_AIR_CHANGES
from rooms.report import Report

_MOST_SHARES = 6


def _times(report: Report, compound: str) -> Floats:
    """Up to somewhat past the dates that matter."""
    plan, found = report.plan, report.answer
    last = max(plan.target, found.cautious_on or found.likely_on or plan.target)
    end_h = min(1.3 * max(plan.hours_to(last), 24 * 7), plan.airs[compound].duration_h)
    grid = plan.airs[compound].likely[0]
    times = np.union1d(grid[(grid >= 1) & (grid < end_h)], np.linspace(1, end_h, 50))
    return times[np.unique(np.round(times / end_h * 400), return_index=True)[1]]


def _chart(report: Report, compound: str, title: str, traces: list[Trace]) -> Chart:
    plan, limit = report.plan, report.plan.guideline.limits.get(compound)
    tested_h = min(
        plan.hours_to(item.installed_on) + min(one.tested_until_h for one in item.emissions.values())
        for item in plan.items
    )
    return Chart(
        title=title % {"compound": compound_name(compound)},
        x_label=_("Days from the first installation"),
        y_label=_("Concentration (mg/m³)"),
        traces=traces,
        limits=[(f"{_('Guideline')} {significant(limit)}", limit)] if limit else [],
        shaded_from=(_("Extrapolated"), tested_h / 24),
        note=_("At least this much: not every material was tested for it.") if compound in plan.unknown else "",
        most_decades=4,
    )


def concentration_chart(report: Report, compound: str) -> Chart:
    air, times = report.plan.airs[compound], _times(report, compound)
    days, high = (times / 24).tolist(), air.at(times).tolist()
    traces = [
        Trace(_("Range"), days, air.at(times, "lowest").tolist(), Style.BAND, 1, y_high=high, secondary=True),
        Trace(_("Cautious"), days, high, Style.DASHED, 1),
        Trace(_("Best estimate"), days, air.at(times, "likely").tolist(), Style.LINE, 0),
    ]
    return _chart(report, compound, _("%(compound)s in the room"), traces)


def shares_chart(report: Report, compound: str) -> Chart:
    times = _times(report, compound)
    parts = sorted(report.plan.airs[compound].by_owner(times, "likely").items(), key=lambda part: -part[1].sum())
    traces = [
        Trace(
            Truncator(str(report.plan.items[owner])).chars(40), (times / 24).tolist(), part.tolist(), Style.LINE, colour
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
