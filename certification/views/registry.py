from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accounts.access import public
from accounts.models import Organisation
from accounts.refusals import Refusal
from accounts.submission import asked
from accounts.throttling import limit_rate
from certification.applicants.public_numbers import public_numbers
from certification.forms.public import RegistryForm
from certification.models import Certificate, ImportedHolder
from certification.registry import ORDERS, Search
from certification.remembering import current_edition, remembered
from emissions.charts.database import decay_chart
from emissions.compounds import ANALYTES
from emissions.exports.open_data import open_data_response

_PAGE = 20
_MOST_COMPARED = 4


def _page_of(search: Any, request: HttpRequest) -> Page:
    return Paginator(search, _PAGE).get_page(request.GET.get("page"))


def _orders(search: Search) -> dict[str, Any]:
    """The usual order has no value, so that words typed next are sorted by how well they match."""
    if search.reading:
        return {"": _("Best match"), **ORDERS}
    return {"" if key == "newest" else key: name for key, name in ORDERS.items()}


def _results(request: HttpRequest) -> str:
    search, fields = Search(**asked(RegistryForm(request.GET))), RegistryForm.base_fields
    context = {
        "query": search.q,
        "sort": search.sort,
        "facets": [
            (name, fields[name].label, getattr(search, name), choices) for name, choices in search.facets().items()
        ],
        "reading": search.reading,
        "orders": _orders(search),
        "is_filtered": search != Search(sort=search.sort),
        "page": _page_of(search, request),
    }
    return render_to_string("certification/registry_results.html", context, request)


@public
def registry(request: HttpRequest) -> HttpResponse:
    question = ("results", request.get_full_path(), get_language())
    results = remembered(current_edition(), question, lambda: _results(request))
    return render(request, "certification/registry.html", {"results": results})


@public
@limit_rate("GET")
def export(request: HttpRequest, kind: str) -> HttpResponseBase:
    return open_data_response(Search(**asked(RegistryForm(request.GET))).rows(), "labels", kind)


@public
def compare(request: HttpRequest) -> HttpResponse:
    numbers = list(dict.fromkeys(request.GET.getlist("label")))
    if len(numbers) > _MOST_COMPARED:
        raise Refusal("too_many", _("You can compare up to four labels. Go back and untick some."), field="label")
    found = Certificate.objects.with_evidence().in_bulk(numbers, field_name="number")
    labels = [found[number] for number in numbers if number in found]
    tests = [(one.product.name, one.analysis) for one in labels if one.analysis]
    context = {
        "labels": labels,
        "charts": [decay_chart(tests, analyte) for analyte in ANALYTES] if tests else [],
        "has_unmeasured": len(tests) < len(labels),
    }
    return render(request, "certification/compare.html", context)


@public
def company(request: HttpRequest, pk: int) -> HttpResponse:
    if claimed := ImportedHolder.objects.filter(organisation=pk, claimed_by__isnull=False).first():
        return redirect("certification:company", claimed.claimed_by_id)
    holder = get_object_or_404(Organisation, pk=pk, pk__in=Certificate.objects.filter(holder=pk).values("holder"))
    holder.tax_id = public_numbers([holder])[pk]
    page = _page_of(Search(company=pk), request)
    return render(request, "certification/company.html", {"organisation": holder, "page": page})
