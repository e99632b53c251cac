"""What a material will emit from the end of its test to a year."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from emissions.analysis.result import AnalysisResult
from emissions.charts.description import INK, Chart, Style, Trace, compound_colour
from emissions.charts.runs import judged_ring, limit_lines, rate_label, rate_samples
from emissions.compounds import compound_name
from emissions.digits import significant
from emissions.measurements import Conditions
from emissions.schemes import Scheme
from fitting.course import REPORTED_AGES_H, Course

_MARKED_DAYS = (0.1, 0.25, 0.5, 1, 2, 7, 28, 91, 365)
_SAMPLES_FROM = 0.25  # of the run's length: the part whose slope the outlook uses
_MOST_SAMPLES = 24


def has_outlook(compound: str, result: AnalysisResult) -> bool:
    """Not for a compound that was never detected, nor after a test that itself lasted a year."""
    series, analyte, course = result.series_of(compound), result.analytes[compound], result.outlooks.get(compound)
    was_detected = any(series.detected if series else ()) or (analyte.rate is not None and analyte.qualifier != "<")
    return was_detected and course is not None and course.from_h < REPORTED_AGES_H[-1]


def _measured(compound: str, result: AnalysisResult, conditions: Conditions, from_h: float) -> list[Trace]:
    """The end of the run, and the judged value. A reported result is at the age from which its outlook starts."""
    series, analyte, traces = result.series_of(compound), result.analytes[compound], []
    for trace in rate_samples(series, conditions.air_change_per_h) if series else ():
        first = int(np.searchsorted(trace.x, _SAMPLES_FROM * from_h))
        late = replace(trace, x=trace.x[first:], y=trace.y[first:])
        kept = late.kept(_MOST_SAMPLES)
        traces.append(replace(late, x=[late.x[i] / 24 for i in kept], y=[late.y[i] for i in kept]))
    if series is None and analyte.rate is not None:
        return [Trace(_("Reported result"), [from_h / 24], [analyte.rate], colour=INK)]
    return traces + ([] if series and series.forecast else judged_ring(analyte, 24))


def _table(course: Course) -> list[list[str]]:
    ages = [course.from_h, *(age for age in REPORTED_AGES_H if age > course.from_h)]
    rows = zip(ages, *course.at(ages), strict=True)
    return [
        [_("Age (days)"), _("Bottom of the band"), _("Likely rate"), _("Top of the band")],
        *([significant(age / 24), *(significant(rate, 2) for rate in rates)] for age, *rates in rows),
    ]


def outlook_chart(compound: str, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> Chart | None:
    if not has_outlook(compound, result):
        return None
    course, colour = result.outlooks[compound], compound_colour(compound)
    ages = course.age_h[course.age_h <= REPORTED_AGES_H[-1]]
    days, (low, rate, high) = (ages / 24).tolist(), (bound.tolist() for bound in course.at(ages))
    return Chart(
        title=_("%(compound)s: outlook for the first year") % {"compound": compound_name(compound)},
        x_label=_("Age (days)"),
        y_label=rate_label(),
        traces=[
            Trace(_("90 % band of the outlook"), days, low, Style.BAND, colour, y_high=high, secondary=True),
            Trace(_("Top of the band"), days, high, Style.DASHED, colour),
            Trace(_("Likely rate"), days, rate, Style.LINE, colour),
            *_measured(compound, result, conditions, course.from_h),
        ],
        limits=limit_lines(scheme, compound),
        shaded_from=(_("Extrapolated"), days[0]),
        log_x=True,
        x_marks=_MARKED_DAYS,
        most_decades=5,
        own_table=_table(course),
        note=_(
            "The evidence is thin: this rests on the end of the test and on a few published series of other materials, "
            "and is no part of the verdict. The band should hold the real rate 9 times in 10, but a source that levels "
            "off, or a warmer or damper room, can be above it."
        ),
    )
