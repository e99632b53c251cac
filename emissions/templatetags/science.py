"""Charts, numbers and compound names in templates."""

from functools import cache
from importlib.metadata import version
from typing import Any

from django import template
from django.urls import reverse

from accounts.dates import day_text
from emissions import compounds, digits, typography
from emissions.charts.description import Chart
from emissions.charts.plotly_figure import figure

register = template.Library()
register.filter("compound_name", compounds.compound_name)
register.filter("day", day_text)
register.filter("in_a_list", typography.in_a_list)
_version = cache(version)


@register.filter
def significant(value: float | None, count: int = 3) -> str:
    return digits.significant(value, count) if isinstance(value, int | float) else "–"


@register.filter
def in_micrograms(milligrams: float) -> str:
    return digits.significant(1000 * milligrams)


@register.inclusion_tag("charts/chart.html", takes_context=True)
def chart(context: template.RequestContext, description: Chart | None) -> dict[str, Any]:
    if description is None:
        return {}
    # The page's frame loads plotly.js only if a chart has asked for it.
    context.request.plotly_url = reverse("plotly", args=[_version("plotly")])  # type: ignore[attr-defined]
    headings, rows, is_cut = description.table()
    return {"chart": description, "figure": figure(description), "headings": headings, "rows": rows, "is_cut": is_cut}
