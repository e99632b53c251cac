"""What reading the original files again has found."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, requires
from accounts.models import Role, User
from accounts.submission import form_page, posted
from certification.forms.reviewing import OutcomeForm
from certification.models import Certificate, Recheck
from certification.rechecks import progress
from certification.services.rechecks import MENDABLE, close_recheck, retry_rechecks
from certification.workflow import moves_for
from emissions.analysis import ENGINE_VERSION

_REMEDIES = ("suspend", "order_surveillance", "revoke", "request_retest")
_TONES: dict[str, str] = {Recheck.Outcome.FAIL: "fail", Recheck.Outcome.HARMLESS: "quiet"}


def _entry(user: User, recheck: Recheck) -> dict[str, Any]:
    subject = recheck.subject
    label = subject if isinstance(subject, Certificate) else None
    route, key = ("certification:move_label", label.number) if label else ("certification:move", subject.pk)
    moves = [] if recheck.is_closed else moves_for(user, subject)
    return {
        "recheck": recheck,
        "label": label,
        "tone": _TONES.get(recheck.outcome, "warning"),
        "results": [(_("As stored"), recheck.before), (_("Today"), recheck.now)],
        "remedies": [
            (move.label, reverse(route, args=[key, move.action])) for move in moves if move.action in _REMEDIES
        ],
    }


@requires(Role.REVIEWER, Role.OPERATOR)
def entries(request: SignedInRequest) -> HttpResponse:
    found = Recheck.objects.found().visible_to(request.user)
    page = Paginator(found, 20).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "entries": [_entry(request.user, recheck) for recheck in page],
        "open_count": found.filter(is_closed=False).count(),
        "progress": progress(),
        "engine_version": ENGINE_VERSION,
        "may_retry": request.user.is_operator and found.filter(outcome__in=MENDABLE).exclude(checked_at=None).exists(),
    }
    return render(request, "certification/rechecks.html", context)


@requires(Role.REVIEWER, Role.OPERATOR)
def poll(request: SignedInRequest) -> HttpResponse:
    return JsonResponse({"finished": progress().finished})


@requires(Role.OPERATOR)
@require_POST
def retry(request: SignedInRequest) -> HttpResponse:
    count = retry_rechecks(actor=request.user)
    messages.success(request, _("Tests queued to be rechecked: %(count)s.") % {"count": count})
    return redirect("certification:rechecks")


@requires(Role.REVIEWER)
def close(request: SignedInRequest, pk: int) -> HttpResponse:
    recheck = get_object_or_404(Recheck.objects.found().visible_to(request.user), pk=pk)

    def save(outcome: str) -> HttpResponse:
        close_recheck(actor=request.user, recheck=recheck, resolution=outcome)
        messages.success(request, _("The entry for %(subject)s is closed.") % {"subject": recheck.subject})
        return redirect("certification:rechecks")

    return form_page(
        request,
        OutcomeForm(posted(request)),
        save,
        title=_("Record what was done"),
        caption=f"{recheck.subject} · {recheck.get_outcome_display()}",
        intro=_("This closes the entry. It does not change the label or the case."),
        button=_("Close the entry"),
    )
