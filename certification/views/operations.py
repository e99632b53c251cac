from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, requires
from accounts.models import Role
from accounts.refusals import Refusal
from accounts.submission import posted, show_refusal
from certification.forms.schemes import SchemeForm
from certification.models import Recheck
from certification.rechecks import labels_not_rechecked
from certification.services.scheme_revisions import preview_revision, publish_revision
from certification.statistics import overview
from emissions.models import SchemeVersion
from emissions.services.schemes import current_scheme_versions


@requires(Role.OPERATOR)
def dashboard(request: SignedInRequest) -> HttpResponse:
    rechecks = {
        "not_rechecked": labels_not_rechecked(),
        "open_rechecks": Recheck.objects.open_for(request.user).count(),
    }
    return render(request, "certification/operations.html", overview() | rechecks)


@requires(Role.OPERATOR)
def schemes(request: SignedInRequest) -> HttpResponse:
    versions = SchemeVersion.objects.annotate(tests=Count("commissions")).order_by("key", "-version")
    return render(request, "certification/schemes.html", {"versions": versions, "current": current_scheme_versions()})


@requires(Role.OPERATOR)
def revise_scheme(request: SignedInRequest, key: str) -> HttpResponse:
    current = next((version for version in current_scheme_versions() if version.key == key), None)
    if current is None:
        raise Http404
    form = SchemeForm(posted(request), scheme=current.scheme)
    context: dict[str, Any] = {"form": form, "current": current}
    if form.is_valid():
        try:
            if token := request.POST.get("publish"):
                made = publish_revision(
                    actor=request.user, draft=form.draft(), token=token, reason=form.cleaned_data["reason"]
                )
                messages.success(
                    request, _("%(version)s is published. New applications are filed under it.") % {"version": made}
                )
                return redirect("certification:schemes")
            context["impact"] = preview_revision(actor=request.user, draft=form.draft())
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, "certification/revise_scheme.html", context, status=400 if form.errors else 200)
