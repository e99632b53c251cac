from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import public
from certification.models import Certificate
from certification.registry import find_labels


@public
def registry(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    page = Paginator(find_labels(query), 20).get_page(request.GET.get("page"))
    return render(request, "certification/registry.html", {"query": query, "page": page})


@public
def label(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate.objects.with_evidence(), number=number)
    return render(request, "certification/label.html", {"certificate": certificate})
