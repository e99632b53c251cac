from typing import Any
from urllib.parse import quote

from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.submission import asked
from accounts.throttling import limit_rate
from emissions import database, toxicity
from emissions.compounds import ANALYTES, NAMED_COMPOUNDS
from emissions.exports.open_data import open_data_response
from emissions.forms.database import DatabaseForm
from emissions.guidelines import GUIDELINES
from emissions.listing_search import read_for_listings
from emissions.model_names import MODEL_NAMES, parameters_text
from emissions.models import ListedRate, Listing
from emissions.reference.mistakes import mistakes_in
from emissions.reference.studies import original_study
from emissions.summary.keeping import kept_html
from emissions.views.database_answers import identified, sections_of
from emissions.views.downloads import data_response


@public
def listings(request: HttpRequest) -> HttpResponse:
    form = DatabaseForm(request.GET)
    analytes = Prefetch("rates", ListedRate.objects.filter(compound__in=ANALYTES).order_by("compound"))
    page = Paginator(database.find_listings(**asked(form)).prefetch_related(analytes), 50).get_page(
        request.GET.get("page")
    )
    sources = {listing.material.source for listing in page if listing.is_reference}
    typed = form.cleaned_data["q"]
    context = {"form": form, "page": page, "sources": sorted(sources)}
    context |= {"typed": typed, "reading": typed and read_for_listings(typed)}
    return render(request, "emissions/database.html", context)


@public
@limit_rate("GET")
def export(request: HttpRequest, kind: str) -> HttpResponseBase:
    found = database.find_listings(**asked(DatabaseForm(request.GET)))
    return open_data_response(database.open_data_rows(found), "emissions", kind)


def _fading(found: Listing) -> list[dict[str, Any]]:
    rates = found.rates.filter(compound__in=ANALYTES, left_at_24_h__isnull=False).order_by("compound")
    return [
        {"compound": one.compound, "pct": 100 * (one.left_at_24_h or 0), "is_bound": one.left_at_24_h_is_upper_bound}
        for one in rates
    ]


@public
def listing(request: HttpRequest, code: str) -> HttpResponse:
    found = get_object_or_404(Listing, code=code)
    if not found.is_reference:
        return redirect("certification:label", code)
    result, published = found.analysis and found.analysis.result, []
    for fit in found.material.published_fits.order_by("pk"):
        series = result and result.series_of(fit.compound)
        ours = series.fits.get(fit.model) if series else None
        texts = [parameters_text(fit.model, one.parameters) if one else "" for one in (fit, ours)]
        published.append({"fit": fit, "ours": ours, "model": MODEL_NAMES[fit.model], "texts": texts})
    context = {
        "listing": found,
        "material": found.material,
        "analysis": found.analysis,
        "mistakes": mistakes_in(code),
        "published": published,
        "study": original_study(found.material),
        "fading": _fading(found),
        "reported": found.rates.order_by("pk") if result and not result.series else [],
    }
    return render(request, "emissions/listing.html", context)


@public
@limit_rate("GET")
def listing_data(request: HttpRequest, code: str, kind: str) -> HttpResponse:
    found = get_object_or_404(Listing, code=code, analysis__isnull=False)
    assert found.analysis
    return data_response(found.analysis.test, kind)


@public
def compound(request: HttpRequest, key: str) -> HttpResponse:
    rates, family = ListedRate.objects.filter(compound=key), toxicity.family_of(key)
    if key not in NAMED_COMPOUNDS and not rates.exists():
        raise Http404
    # Only the named compounds are few enough to keep.
    chosen = {"compound" if key in NAMED_COMPOUNDS else "q": quote(key)}
    in_the_tests = kept_html(request, "emissions/answers/compound.html", chosen, lambda: sections_of(rates, (key,)))
    group = toxicity.IARC_GROUPS.get(family)
    context = {
        "key": key,
        "compound": NAMED_COMPOUNDS.get(key),
        "is_isomer": family == "xylenes" != key,
        "effects": toxicity.EFFECTS.get(family),
        "iarc": group and (group, toxicity.IARC_MEANINGS[group]),
        "guidelines": [(one, limit) for one in GUIDELINES.values() if (limit := one.limit_of(family))],
        "toxicity": [
            (one.name, *values)
            for one in toxicity.TOXICITY_SETS.values()
            if any(
                values := [
                    table.get(family) for table in (one.unit_risk, one.reference_concentration, one.reference_dose)
                ]
            )
        ],
        "in_the_tests": in_the_tests,
    }
    return render(request, "emissions/compound.html", context)


@public
def compounds(request: HttpRequest) -> HttpResponse:
    return render(request, "emissions/compounds.html", {"compounds": NAMED_COMPOUNDS.values(), **identified()})
