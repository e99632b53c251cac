"""An instrument's checks over time."""

import math

from django.utils.translation import gettext as _

from emissions.charts.description import GREY, INK, Chart, Style, Trace, compound_colour
from emissions.compounds import compound_name
from emissions.quality_control import RECOVERY_PCT
from laboratory.models import InstrumentCheck

_DAYS_SHOWN = 40
_DATES_NAMED = 5
_MARGIN_PCT = 8


def _result(check: InstrumentCheck) -> str:
    return _("Withdrawn") if check.is_withdrawn else _("Pass") if check.passed else _("Fail")


def control_chart(checks: list[InstrumentCheck]) -> Chart | None:
    """Of checks in order of day. Days are spaced evenly, so that a busy week stays readable."""
    if not checks:
        return None
    days = sorted({check.day for check in checks})[-_DAYS_SHOWN:]
    shown = [check for check in checks if check.day >= days[0]]
    standing = [check for check in shown if not check.is_withdrawn]

    def trace(name: object, points: list[InstrumentCheck], style: Style, colour: int, shape: int = 0) -> Trace:
        x, y = [days.index(one.day) for one in points], [one.recovery_pct for one in points]
        labels = [f"{one.day} {compound_name(one.compound)}" for one in points]
        return Trace(str(name), x, y, style, colour, labels=labels, shape=shape)

    traces = [
        trace(
            compound_name(name),
            [one for one in standing if one.compound == name],
            Style.POINTS,
            compound_colour(name),
            shape,
        )
        for shape, name in enumerate(sorted({check.compound for check in standing}))
    ]
    traces.append(trace(_("Fail"), [one for one in standing if not one.passed], Style.RING, INK))
    traces.append(trace(_("Withdrawn"), [one for one in shown if one.is_withdrawn], Style.CROSSES, GREY))
    values, step = [*RECOVERY_PCT, *(check.recovery_pct for check in shown)], math.ceil(len(days) / _DATES_NAMED)
    return Chart(
        title=_("Control chart"),
        x_label=_("Days with a check"),
        y_label=_("Recovery (%)"),
        traces=traces,
        limits=[(f"{limit} %", limit) for limit in RECOVERY_PCT],
        x_names=["" if (len(days) - 1 - place) % step else day.isoformat() for place, day in enumerate(days)],
        y_span=(min(values) - _MARGIN_PCT, max(values) + _MARGIN_PCT),
        note=_("Up to the last 40 days with a check, evenly spaced."),
        own_table=[
            [_("Date"), _("Compound"), _("Recovery (%)"), _("Result")],
            *([str(one.day), str(compound_name(one.compound)), one.recovery_text, _result(one)] for one in shown),
        ],
    )
