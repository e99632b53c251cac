from collections.abc import Callable, Iterable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.refusals import Refusal
from accounts.submission import form_page, posted
from certification.desk.case_page import case_context
from certification.forms.reviewing import MoveForm
from certification.guards import obstacles
from certification.models import Application, Certificate, State
from certification.parties import Party, parties_of
from certification.services.moves import move_case
from certification.workflow import CASE_MOVES, Move, check_move


def visible_case(request: SignedInRequest, pk: int) -> Application:
    return get_object_or_404(Application.objects.visible_to(request.user).with_parties(), pk=pk)


@signed_in
def case(request: SignedInRequest, pk: int) -> HttpResponse:
    application = visible_case(request, pk)
    if application.state == State.DRAFT:
        return redirect("certification:check_answers", pk)
    return render(request, "certification/case.html", case_context(request.user, application))


@signed_in
def case_analysis(request: SignedInRequest, pk: int) -> HttpResponse:
    application = visible_case(request, pk)
    if (analysis := application.current_analysis) is None:
        return redirect(application)
    return render(request, "certification/desk/analysis.html", {"application": application, "analysis": analysis})


def move_page(
    request: SignedInRequest,
    subject: Application | Certificate,
    move: Move,
    blocks: Iterable[Refusal],
    form: forms.Form,
    save: Callable[..., HttpResponse],
    **context: Any,
) -> HttpResponse:
    """Says at once why a move is impossible, and gives back whatever was written."""
    context |= {"subject": subject, "move": move}
    try:
        check_move(request.user, subject, move)
        for obstacle in blocks:
            raise obstacle
    except Refusal as refusal:
        context |= {"refusal": refusal, "written": request.POST.get("reason")}
        return render(request, "certification/move.html", context, status=refusal.status)
    return form_page(request, form, save, "certification/move.html", **context)


@signed_in
def move(request: SignedInRequest, pk: int, action: str) -> HttpResponse:
    application = visible_case(request, pk)
    if action not in CASE_MOVES:
        raise Http404
    chosen, analysis = CASE_MOVES[action], application.current_analysis
    if action == "submit" and application.submitted_at and Party.APPLICANT in parties_of(request.user, application):
        return redirect(application)  # the second half of a double click

    def save(**values: Any) -> HttpResponse:
        moved = move_case(actor=request.user, application=application, action=action, **values)
        messages.success(request, _("Done. The status is now: %(state)s.") % {"state": moved.get_state_display()})
        return redirect(moved)

    form = MoveForm(posted(request), move=chosen, analysis=analysis, case=application)
    back = application.get_absolute_url()
    return move_page(
        request, application, chosen, obstacles(application, action), form, save, analysis=analysis, back=back
    )
