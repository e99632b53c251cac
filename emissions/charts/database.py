"""Charts across many tests."""

from collections.abc import Iterable

import numpy as np
from django.db.models import QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from emissions.charts.description import Chart, Style, Trace, compound_colour
from emissions.charts.runs import MAX_OVERLAID, limit_lines, rate_label, rate_samples, time_label
from emissions.compounds import compound_name
from emissions.database import SAMPLE
from emissions.models import Analysis, Category, ListedRate
from emissions.schemes import Scheme


def spread_chart(rates: QuerySet[ListedRate], compound: str, scheme: Scheme | None, title: str) -> Chart | None:
    shown = rates.filter(compound=compound, rate__gt=0).exclude(is_lower_bound=True).select_related("listing__material")
    many = list(shown.filter(listing__is_reference=True).order_by("-pk")[:SAMPLE])
    many += shown.filter(listing__is_reference=False).order_by("-pk")[: SAMPLE - len(many)]
    categories = [key for key in Category.values if any(rate.listing.material.category == key for rate in many)]

    def trace(name: str, chosen: list[ListedRate], style: Style) -> Trace:
        # The golden ratio spreads the points of a column evenly, and the same way each time.
        x = [
            categories.index(rate.listing.material.category) + (rate.listing_id * 0.618 % 1 - 0.5) / 2
            for rate in chosen
        ]
        labels = [f"{rate.listing.code} {Truncator(rate.listing.material.name).chars(40)}" for rate in chosen]
        return Trace(name, x, [rate.rate for rate in chosen], style, compound_colour(compound), labels=labels)

    if not many:
        return None
    return Chart(
        title=_("%(compound)s: final rates by category") % {"compound": title},
        x_label=_("Category"),
        y_label=rate_label(),
        x_names=[str(Category(key).label) for key in categories],
        traces=[
            trace(
                _("Reference specimens"), [r for r in many if r.is_detected and r.listing.is_reference], Style.CROSSES
            ),
            trace(
                _("Labelled products"), [r for r in many if r.is_detected and not r.listing.is_reference], Style.POINTS
            ),
            trace(_("Not detected (at its limit)"), [r for r in many if not r.is_detected], Style.HOLLOW),
        ],
        limits=limit_lines(scheme, compound)[-1:] if scheme else [],
        note=_("Only the reference specimens and the newest products are drawn.") if len(many) == SAMPLE else "",
    )


def decay_chart(tests: Iterable[tuple[str, Analysis]], compound: str, title: str = "") -> Chart | None:
    """Each test's fitted curve over the hours that it measured, or its samples where no curve fits."""
    traces: list[Trace] = []
    limits: dict[float, set[str]] = {}  # two schemes may share a line
    for name, analysis in tests:
        if not analysis.result or not (series := analysis.result.series_of(compound)):
            continue
        for label, value in limit_lines(analysis.scheme_version.scheme, compound)[-1:]:
            limits.setdefault(value, set()).add(label)
        if curve := series.prediction.curve:
            times = np.unique(np.geomspace(curve.first_h, curve.last_h, 40).round(1).clip(curve.first_h, curve.last_h))
            x, y, style = times.tolist(), curve.rate(times).tolist(), Style.LINE
        else:
            found, missed = rate_samples(series, analysis.test.air_change_per_h)
            shown = found if found.x else missed
            x, y, style = list(shown.x), list(shown.y), shown.style
        traces.append(Trace(Truncator(name).chars(34), x, y, style, len(traces), folded=len(traces) >= MAX_OVERLAID))
    if not traces:
        return None
    return Chart(
        title=_("%(compound)s: how the rate falls") % {"compound": title or compound_name(compound)},
        x_label=time_label(),
        y_label=rate_label(),
        traces=traces,
        limits=[(", ".join(sorted(limits[value])), value) for value in sorted(limits)],
        note=_(
            "Lines are fitted curves, over the hours of each test. Points are samples that no curve fits, and hollow "
            "ones are detection limits. Choose a name in the legend to show or hide it."
        ),
    )
