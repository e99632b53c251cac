"""What anyone may learn of a label's status today."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from accounts.access import public
from accounts.files import attachment
from accounts.throttling import limit_rate
from certification.exports.certificate import certificate_pdf
from certification.models import Certificate
from certification.suggestions import suggestions_for
from certification.timeline import public_history


@public
@never_cache
def verify(request: HttpRequest, number: str) -> HttpResponse:
    label = Certificate.objects.with_evidence().defer("analysis__stored_result").numbered(number).first()
    context = {
        "certificate": label,
        "number": number[:60],
        "history": label and public_history(label)[::-1],
        "suggestions": None if label else suggestions_for(number[:60]),
        "scanned": request.GET.get("issue", ""),
    }
    return render(request, "certification/verify.html", context, status=200 if label else 404)


@public
@never_cache
def badge(request: HttpRequest, number: str) -> HttpResponse:
    label = get_object_or_404(Certificate.objects.numbered(number)[:1])
    return render(request, "certification/badge.svg", {"certificate": label}, content_type="image/svg+xml")


def certificate_response(label: Certificate) -> HttpResponse:
    return attachment(certificate_pdf(label), f"{label.number}.pdf", "application/pdf")


@public
@never_cache
@limit_rate("GET")
def certificate(request: HttpRequest, number: str) -> HttpResponse:
    return certificate_response(get_object_or_404(Certificate.objects.with_evidence(), number=number))
