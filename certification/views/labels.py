"""A label as its holder and the reviewers see it."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.models import User
from accounts.submission import posted
from certification.desk.to_do import Task, last_day_to_appeal_label, to_do_for
from certification.failures import failures_against
from certification.forms.reviewing import MoveForm
from certification.label_guards import label_obstacles
from certification.models import Application, Certificate, Recheck, Standing, State
from certification.models.applications import OPEN_STATES
from certification.services.labels import move_label
from certification.timeline import timeline
from certification.views.cases import move_page
from certification.workflow import LABEL_MOVES, moves_for


def may_manage(user: User, label: Certificate) -> bool:
    return label.holder in user.organisations or user.oversees


def managed_label(user: User, number: str) -> Certificate:
    label = get_object_or_404(Certificate.objects.with_evidence(), number=number)
    if not may_manage(user, label):
        raise Http404
    return label


@signed_in
def manage(request: SignedInRequest, number: str) -> HttpResponse:
    label = managed_label(request.user, number)
    moves = [(move, list(label_obstacles(label, move.action))) for move in moves_for(request.user, label)]
    cases = Application.objects.visible_to(request.user).filter(label=label).with_parties().order_by("-pk")
    is_holder, here = label.holder in request.user.organisations, request.path
    to_do = [one for one in to_do_for(request.user) if one.label_id == label.pk and one.path != here]
    is_renewal_listed = any(one.task == Task.RENEWAL for one in to_do)
    lines = timeline(request.user, label)
    decisions = [line for line in lines if line.action in ("suspend", "revoke") and label.state != Standing.ACTIVE]
    context = {
        "certificate": label,
        "to_do": to_do,
        "appeal_by": last_day_to_appeal_label(label) if is_holder else None,
        "open_cases": [case for case in cases if case.state in OPEN_STATES and case.state != State.DRAFT],
        "moves": [move for move, blocked in moves if not (blocked or (is_renewal_listed and move.action == "renew"))],
        "obstacles": list(dict.fromkeys(blocked[0].message for _move, blocked in moves if blocked)),
        "cases": cases,
        "timeline": lines,
        "decision": decisions[-1] if decisions else None,
        "failures": list(failures_against(label)) if label.status == label.Status.VALID else [],
        "rechecks": Recheck.objects.open_for(request.user).filter(case__label=label),
        "is_holder": is_holder,
    }
    return render(request, "certification/manage_label.html", context)


@signed_in
def move(request: SignedInRequest, number: str, action: str) -> HttpResponse:
    label, back = managed_label(request.user, number), reverse("certification:manage_label", args=[number])
    if action not in LABEL_MOVES:
        raise Http404

    def save(**values: Any) -> HttpResponse:
        if case := move_label(actor=request.user, label=label, action=action, **values):
            return redirect("certification:details", case.pk) if case.state == State.DRAFT else redirect(case)
        messages.success(request, _("Done. The status is now: %(state)s.") % {"state": label.get_state_display()})
        return redirect(back)

    form = MoveForm(posted(request), move=LABEL_MOVES[action])
    return move_page(request, label, LABEL_MOVES[action], label_obstacles(label, action), form, save, back=back)
