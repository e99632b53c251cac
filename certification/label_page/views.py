from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import public
from accounts.models import User
from certification.models import Certificate, LabelEvent
from certification.registry import standing_in_category
from certification.views.labels import may_manage


@public
def label(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate.objects.with_evidence().numbered(number)[:1])
    context = {
        "certificate": certificate,
        "standing": standing_in_category(certificate),
        "may_manage": isinstance(request.user, User) and may_manage(request.user, certificate),
    }
    return render(request, "certification/label.html", context)


@public
def label_test(request: HttpRequest, number: str, pk: int) -> HttpResponse:
    event = get_object_or_404(LabelEvent, label__number=number, pk=pk, approval__isnull=False)
    return render(request, "certification/label_test.html", {"event": event, "certificate": event.label})
