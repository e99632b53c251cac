"""The charts under the database's answers. They draw medians, so their size does not follow the number of tests."""

from django.utils.translation import gettext as _

from emissions.charts.description import Chart, Style, Trace
from emissions.charts.runs import limit_lines, rate_label
from emissions.digits import significant
from emissions.models import Category
from emissions.schemes import Scheme
from emissions.summary.fading import DAY_H, TWO_DAYS_H
from emissions.summary.figures import FEWEST_TESTS, Median, Summary
from emissions.summary.words import class_name, median_text, origin_name, title_of

_COLOURS = {True: 2, False: 1}  # research, and labelled products


def _traces(name: str, medians: list[tuple[float, Median]], colour: int, shape: int, scale: float = 1) -> list[Trace]:
    """A median that is only bounded is drawn at its bound, and apart from those that are known."""

    def trace(title: str, style: Style, points: list[tuple[float, float, Median]]) -> Trace:
        labels = [f"{median_text(one, scale)} · {_('Tests')}: {one.tests}" for _x, _y, one in points]
        x, y = [x for x, _y, _one in points], [scale * y for _x, y, _one in points]
        return Trace(title, x, y, style, colour, labels=labels, shape=shape)

    exact = [(x, one.low, one) for x, one in medians if one.is_exact]
    at_most = [(x, one.high, one) for x, one in medians if one.high and not one.is_exact]
    at_least = [(x, one.low, one) for x, one in medians if one.high is None and one.low]
    return [
        trace(name, Style.POINTS, exact),
        trace(_("%(name)s: at most") % {"name": name}, Style.HOLLOW, at_most),
        trace(_("%(name)s: at least") % {"name": name}, Style.CROSSES, at_least),
    ]


def _note(medians: list[Median]) -> str:
    is_thin = any(one.tests < FEWEST_TESTS for one in medians)
    return _("Some points rest on only one or two tests. The table gives the numbers.") if is_thin else ""


def scheme_for(summary: Summary, schemes: list[Scheme]) -> Scheme | None:
    """The first whose limit is of the same thing."""
    return next((one for one in schemes if summary.tvoc_definition in ("", one.tvoc_definition)), None)


def levels_chart(summary: Summary, schemes: list[Scheme]) -> Chart:
    categories, traces = list(dict.fromkeys(one.category for one in summary.levels)), []
    for is_reference, colour in _COLOURS.items():
        medians = [
            (categories.index(one.category) + (-0.12 if is_reference else 0.12), one.median)
            for one in summary.levels
            if one.is_reference == is_reference
        ]
        traces += _traces(origin_name(is_reference), medians, colour, shape=is_reference)
    headings = [_("Category"), _("Source"), _("Tests"), _("Not detected"), _("Median"), _("Highest detected")]
    rows = [
        [
            str(Category(one.category).label),
            origin_name(one.is_reference),
            str(one.median.tests),
            str(one.median.not_detected),
            median_text(one.median),
            significant(one.highest_detected, 2) if one.highest_detected else "–",
        ]
        for one in summary.levels
    ]
    scheme = scheme_for(summary, schemes)
    return Chart(
        title=_("Median rate at the end of the test: %(compound)s") % {"compound": title_of(summary)},
        x_label=_("Category"),
        y_label=rate_label(),
        x_names=[str(Category(key).label) for key in categories],
        traces=traces,
        limits=limit_lines(scheme, summary.compound)[-1:] if scheme else [],
        note=_note([one.median for one in summary.levels]),
        own_table=[headings, *rows],
    )


def fading_chart(summary: Summary) -> Chart | None:
    if not summary.fading:
        return None
    classes, traces = list(dict.fromkeys(one.material_class for one in summary.fading)), []
    groups = [(is_reference, age_h) for is_reference in _COLOURS for age_h in (DAY_H, TWO_DAYS_H)]
    for place, (is_reference, age_h) in enumerate(groups):
        medians = [
            (classes.index(one.material_class) + 0.14 * (place - 1.5), one.median)
            for one in summary.fading
            if (one.is_reference, one.age_h) == (is_reference, age_h)
        ]
        name = f"{origin_name(is_reference)}, {age_h} h"
        traces += _traces(name, medians, _COLOURS[is_reference], shape=place, scale=100)
    rows = [
        [
            class_name(one.material_class),
            origin_name(one.is_reference),
            str(one.age_h),
            str(one.median.tests),
            median_text(one.median, 100),
        ]
        for one in summary.fading
    ]
    return Chart(
        title=_("What is left after one and two days: %(compound)s") % {"compound": title_of(summary)},
        x_label=_("Kind of material"),
        y_label=_("Share of the rate at 6 h (%)"),
        x_names=list(map(class_name, classes)),
        traces=traces,
        limits=[(_("No fading"), 100)],
        always_linear=True,
        note=_note([one.median for one in summary.fading]),
        own_table=[[_("Kind of material"), _("Source"), _("Time (h)"), _("Tests"), _("Median")], *rows],
    )
