"""For search engines: the public pages, in files of up to 10,000 addresses."""

import math

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import public
from certification.models import Certificate
from emissions.compounds import NAMED_COMPOUNDS
from emissions.models import Listing

_PER_FILE = 10_000
_PAGES = (
    "home certification:registry rooms:planner rooms:three_phase rooms:slab emissions:database "
    "emissions:database_charts certification:check_certificate welcome:how_to_apply body:terms "
    "emissions:compounds emissions:self_check emissions:bag certification:report_misuse api-docs"
)


def _xml(request: HttpRequest, paths: list[str], *, is_index: bool = False) -> HttpResponse:
    context = {"addresses": [settings.EMICERT_SITE_URL + path for path in paths], "is_index": is_index}
    return render(request, "sitemap.xml", context, content_type="application/xml")


@public
def index(request: HttpRequest) -> HttpResponse:
    files = 1 + math.ceil(Certificate.objects.count() / _PER_FILE)
    return _xml(request, [reverse("sitemap-part", args=[number]) for number in range(files)], is_index=True)


@public
def part(request: HttpRequest, number: int) -> HttpResponse:
    """Part 0 is everything but the labels."""
    if number == 0:
        holders = Certificate.objects.values_list("holder", flat=True).distinct().order_by("holder")
        paths = [reverse(name) for name in _PAGES.split()]
        paths += [reverse("emissions:compound", args=[key]) for key in NAMED_COMPOUNDS]
        paths += [listing.get_absolute_url() for listing in Listing.objects.filter(is_reference=True)]
        return _xml(request, paths + [reverse("certification:company", args=[pk]) for pk in holders])
    if (number - 1) * _PER_FILE >= Certificate.objects.count():
        raise Http404
    labels = Certificate.objects.only("number").order_by("pk")[(number - 1) * _PER_FILE : number * _PER_FILE]
    return _xml(request, [label.get_absolute_url() for label in labels])


@public
def robots(request: HttpRequest) -> HttpResponse:
    lines = ["User-agent: *", "Disallow: /rooms/*?", f"Sitemap: {settings.EMICERT_SITE_URL}{reverse('sitemap')}"]
    return HttpResponse("\n".join(lines) + "\n", content_type="text/plain")
