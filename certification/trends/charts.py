"""The charts under the operator's answers."""

from collections.abc import Callable
from dataclasses import replace

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from certification.trends.laboratories import Laboratory, Measure
from certification.trends.months import Span, Trends
from certification.trends.turns import Turn
from certification.trends.words import finding_text, interval_text, percent
from emissions.charts.description import GREY, Chart, Style, Trace

_PERCENTS = (-4, 104)


def _monthly(name: str, trends: Trends, value_of: Callable[[Span], float | None], colour: int) -> Trace:
    """Points, since a line would run through the months that have nothing."""
    values = {place: value for place, span in enumerate(trends.months) if (value := value_of(span)) is not None}
    return Trace(str(name), list(values), list(values.values()), colour=colour, shape=colour - 1)


def _intervals(bounds: dict[int, tuple[float, float]]) -> Trace:
    """As one band that has no width between its bars."""
    x, low, high = [], [], []
    for place, (bottom, top) in bounds.items():
        x += [place - 0.15, place - 0.15, place + 0.15, place + 0.15]
        low += [0.0, 100 * bottom, 100 * bottom, 0.0]
        high += [0.0, 100 * top, 100 * top, 0.0]
    return Trace(_("95% interval"), x, low, Style.BAND, 1, y_high=high, secondary=True)


def _days(days: float | None) -> str:
    return "–" if days is None else f"{days:.1f}"


def monthly_charts(trends: Trends) -> dict[str, Chart]:
    names = [f"{span.first_day:%Y-%m}" for span in trends.months]

    def chart(title: str, y_label: str, traces: list[Trace], columns: dict[str, list[str]]) -> Chart:
        table = [[_("Month"), *columns], *zip(names, *columns.values(), strict=True)]
        return Chart(
            title=title,
            x_label=f"{names[0]} – {names[-1]}",
            y_label=y_label,
            traces=traces,
            x_names=[str(span.first_day.month) for span in trends.months],
            own_table=table,
            always_linear=True,
            note=_("The last month is not over yet."),
        )

    def by_turn(turn: Turn) -> Callable[[Span], float | None]:
        return lambda span: round(span.mean_days_by_turn[turn], 1) if span.decided else None

    def pass_rate(span: Span) -> float | None:
        return 100 * span.passed / span.tests if span.tests else None

    months, decided = trends.months, [str(span.decided) for span in trends.months]
    received = _monthly(_("Cases received"), trends, lambda span: span.received, 1)
    bounds = {place: span.pass_rate_interval for place, span in enumerate(months) if span.pass_rate_interval}
    passing = chart(
        _("Pass rate by month"),
        _("Share of tests (%)"),
        [_intervals(bounds), _monthly(_("Test passed"), trends, pass_rate, 1)],
        {
            _("Test passed"): [f"{span.passed} / {span.tests}" for span in months],
            _("95% interval"): [interval_text(span.pass_rate_interval) for span in months],
        },
    )
    return {
        "volume": chart(
            _("Cases by month"),
            _("Cases"),
            [
                replace(received, style=Style.LINE),
                replace(_monthly(_("Decided"), trends, lambda span: span.decided, 2), style=Style.DASHED),
            ],
            {_("Cases received"): [str(span.received) for span in months], _("Decided"): decided},
        ),
        "waiting": chart(
            _("Days to a decision, by whose turn it was"),
            _("Mean days"),
            [_monthly(str(turn.label), trends, by_turn(turn), colour) for colour, turn in enumerate(Turn, 1)],
            {
                _("Decided"): decided,
                **{str(turn.label): [_days(by_turn(turn)(span)) for span in months] for turn in Turn},
                _("Median of the whole wait"): [_days(span.median_days) for span in months],
            },
        ),
        "pass_rate": replace(passing, y_span=_PERCENTS),
    }


def measure_chart(measure: Measure, laboratories: list[Laboratory]) -> Chart:
    found = {
        place: one for place, each in enumerate(laboratories) for one in each.comparisons if one.measure == measure
    }
    shares = {place: 100 * one.hits / one.of for place, one in found.items() if one.of}
    expected = {place: 100 * one.expected_share for place, one in found.items() if one.expected_share is not None}
    headings = [_("Laboratory"), _("Tests"), _("95% interval"), _("Others, on like materials"), _("Comparison")]
    rows = [
        [
            laboratories[place].name,
            f"{one.hits} / {one.of}",
            interval_text(one.interval),
            "–" if one.expected_share is None else percent(one.expected_share),
            finding_text(one),
        ]
        for place, one in found.items()
    ]
    return Chart(
        title=str(measure.label),
        x_label=_("Laboratory"),
        y_label=_("Share of tests (%)"),
        x_names=[Truncator(one.name).chars(22) for one in laboratories],
        traces=[
            _intervals({place: one.interval for place, one in found.items() if one.interval}),
            Trace(_("This laboratory"), list(shares), list(shares.values()), colour=1),
            Trace(_("Others, on like materials"), list(expected), list(expected.values()), Style.RING, GREY),
        ],
        y_span=_PERCENTS,
        own_table=[headings, *rows],
    )
