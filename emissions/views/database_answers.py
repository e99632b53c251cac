"""The page that says which materials emit most, and how fast they fade."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.access import public
from accounts.dates import moment_text
from accounts.submission import asked
from accounts.throttling import limit_rate
from emissions import database
from emissions.charts.database import decay_chart, spread_chart
from emissions.compounds import ANALYTES
from emissions.forms.database import DatabaseForm
from emissions.listing_search import read_for_listings
from emissions.models import Analysis, ListedRate
from emissions.reference import studies
from emissions.reference.loader import ABRI_CREDIT
from emissions.schemes import Scheme
from emissions.services.schemes import current_scheme_versions, default_scheme_key
from emissions.summary import words
from emissions.summary.charts import fading_chart, levels_chart, scheme_for
from emissions.summary.figures import Summary, summarise
from emissions.summary.keeping import KEPT_MINUTES, kept_html

_MOST_CURVES = 16


def _schemes() -> list[Scheme]:
    default = default_scheme_key()
    return [one.scheme for one in sorted(current_scheme_versions(), key=lambda one: one.key != default)]


def _curves(rates: QuerySet[ListedRate]) -> list[tuple[str, Analysis]]:
    fitted = rates.exclude(model="").select_related("listing__material")
    listings = [one.listing for one in fitted.order_by("-listing__is_reference", "listing__code")[:_MOST_CURVES]]
    analyses = Analysis.objects.select_related("scheme_version", "test").in_bulk([one.analysis_id for one in listings])
    return [(f"{one.code} {one.material.name}", analyses[one.analysis_id]) for one in listings]


def _section(summary: Summary, rates: QuerySet[ListedRate], schemes: list[Scheme]) -> dict[str, Any]:
    alike = rates.filter(compound=summary.compound, tvoc_definition=summary.tvoc_definition)
    title = words.title_of(summary)
    return {
        "title": title,
        "emit_most": words.which_emit_most(summary),
        "levels": levels_chart(summary, schemes),
        "spread": spread_chart(alike, summary.compound, scheme_for(summary, schemes), title),
        "pace": words.how_fast_they_fade(summary),
        "fading": fading_chart(summary),
        "decay": summary.compound in ANALYTES and decay_chart(_curves(alike), summary.compound, title),
    }


def sections_of(rates: QuerySet[ListedRate], compounds: tuple[str, ...]) -> dict[str, Any]:
    """Of the definitions of TVOC, the one with the most tests is in view."""
    schemes, summaries = _schemes(), summarise(rates, compounds)
    totals = sorted(
        (one for one in summaries if one.tvoc_definition),
        key=lambda one: -sum(level.median.tests for level in one.levels),
    )
    ordered = [one for one in summaries if not one.tvoc_definition] + totals
    return {
        "sections": [_section(one, rates, schemes) | {"is_folded": one in totals[1:]} for one in ordered],
        "worked_out_at": moment_text(timezone.now()),
        "kept_minutes": KEPT_MINUTES,
    }


def identified() -> dict[str, Any]:
    return {"identified": studies.identified_compounds(), "screened": studies.MATERIALS_SCREENED, "credit": ABRI_CREDIT}


@public
@limit_rate("GET")
def charts(request: HttpRequest) -> HttpResponse:
    form = DatabaseForm(request.GET)
    filters = asked(form)

    def figures() -> dict[str, Any]:
        rates = database.rates_in(database.find_listings(**filters))
        counted = {"compounds": database.compounds_found(rates), "parameters": database.parameters_by_class(rates)}
        return sections_of(rates, ANALYTES) | identified() | counted

    answers = kept_html(request, "emissions/answers/all.html", filters, figures)
    context = {"form": form, "is_filtered": any(filters.values()), "answers": answers}
    context |= {"typed": filters["q"], "reading": filters["q"] and read_for_listings(filters["q"])}
    return render(request, "emissions/database_charts.html", context)
