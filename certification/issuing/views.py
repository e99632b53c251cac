"""Checking a certificate, fetching a stored one, and reissuing."""

from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.access import SignedInRequest, public, requires, signed_in
from accounts.files import attachment
from accounts.models import Role, User
from accounts.submission import form_page, posted
from accounts.throttling import limit_rate
from certification.issuing.examination import examine
from certification.issuing.files import bytes_of
from certification.issuing.forms import CertificateFileForm, NumberForm, ReasonForm, ReissueForm, content_to_examine
from certification.issuing.health import key_health
from certification.issuing.record import file_name, gets_stored_files
from certification.issuing.reissuing import MOST_AT_ONCE, left_behind, reissue, reissue_left_behind, why_not_reissue
from certification.issuing.services import latest_issue
from certification.models import Certificate
from certification.views.labels import managed_label
from certification.views.verification import verify


@public
@never_cache
@limit_rate("POST")
def check(request: HttpRequest) -> HttpResponse:
    by_number = NumberForm(request.GET if "number" in request.GET else None)
    if by_number.is_valid():
        label = Certificate.objects.numbered(typed := by_number.cleaned_data["number"]).first()
        return redirect("certification:verify", label.number) if label else verify(request, typed)

    def answer(file: "UploadedFile[Any]") -> HttpResponse:
        found = examine(content_to_examine(file), file.name or "")
        context = {"found": found, "certificate": found.label, "file_name": file.name}
        return render(request, "certification/issuing/answer.html", context)

    by_file = CertificateFileForm(posted(request), request.FILES or None)
    return form_page(request, by_file, answer, "certification/issuing/check.html", by_number=by_number)


def stored_response(user: User, number: str, serial: int) -> HttpResponse:
    label = get_object_or_404(Certificate, number=number)
    if not gets_stored_files(user, label):
        raise Http404
    issue = get_object_or_404(label.issues, serial=serial)
    return attachment(bytes_of(issue), file_name(issue), "application/pdf")


@signed_in
@never_cache
@limit_rate("GET")
def stored(request: SignedInRequest, number: str, serial: int) -> HttpResponse:
    return stored_response(request.user, number, serial)


@requires(Role.REVIEWER, Role.OPERATOR)
def reissue_one(request: SignedInRequest, number: str) -> HttpResponse:
    label = managed_label(request.user, number)
    if obstacle := why_not_reissue(label):
        raise obstacle

    def save(**values: Any) -> HttpResponse:
        issue = reissue(actor=request.user, label=label, **values)
        messages.success(
            request, _("Issue %(serial)s is now the certificate of this label.") % {"serial": issue.serial}
        )
        return redirect("certification:manage_label", number)

    latest = latest_issue(label)
    return form_page(
        request,
        ReissueForm(posted(request), initial={"supersedes": latest and latest.serial}),
        save,
        title=_("Reissue the certificate"),
        caption=f"{label.number} · {label.product}",
        intro=_(
            "The new certificate has today's details and signing key. The present one stays on record as superseded, "
            "and no longer checks as in force. The holder is told. The label's status and dates do not change."
        ),
        button=_("Reissue the certificate"),
        back=label,
    )


@requires(Role.OPERATOR)
def signing(request: SignedInRequest) -> HttpResponse:
    def save(reason: str) -> HttpResponse:
        count = reissue_left_behind(actor=request.user, reason=reason)
        messages.success(request, _("Certificates reissued: %(count)s.") % {"count": count})
        return redirect("certification:signing")

    health = key_health()
    behind = 0 if health.problem else left_behind(health.key).count()
    context = {"health": health, "behind": behind, "most": MOST_AT_ONCE}
    return form_page(request, ReasonForm(posted(request)), save, "certification/issuing/signing.html", **context)
