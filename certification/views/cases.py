from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.audit import history_of
from accounts.models import Role
from accounts.refusals import NotAllowed, Refusal
from accounts.submission import show_refusal
from certification.forms import MoveForm
from certification.guards import obstacles
from certification.models import Application, Certificate
from certification.services.moves import move_case
from certification.workflow import MOVES, Party, check_move, moves_for, parties_of


def _visible_case(request: SignedInRequest, pk: int) -> Application:
    return get_object_or_404(Application.objects.visible_to(request.user).with_parties(), pk=pk)


@signed_in
def case(request: SignedInRequest, pk: int) -> HttpResponse:
    application = _visible_case(request, pk)
    parties = parties_of(request.user, application)
    moves = [(move, list(obstacles(application, move.action))) for move in moves_for(request.user, application)]
    context = {
        "application": application,
        "commission": application.commission,
        "analysis": application.current_analysis,
        "certificate": Certificate.objects.filter(decision__application=application).first(),
        "decision": application.decisions.order_by("pk").last(),
        "history": history_of(application),
        "parties": parties,
        "has_conflict": Role.REVIEWER in request.user.roles and Party.REVIEWER not in parties,
        "moves": [move for move, blocked in moves if not blocked],
        "cannot_approve": next((blocked for move, blocked in moves if move.action == "approve"), []),
    }
    return render(request, "certification/case.html", context)


@signed_in
def move(request: SignedInRequest, pk: int, action: str) -> HttpResponse:
    application = _visible_case(request, pk)
    if action not in MOVES:
        raise Http404
    chosen, analysis = MOVES[action], application.current_analysis
    form = MoveForm(
        request.POST if request.method == "POST" else None,
        move=chosen,
        initial={"analysis_id": analysis and analysis.pk},
    )
    context = {"application": application, "move": chosen, "analysis": analysis, "form": form}
    try:
        check_move(request.user, application, chosen)
        for obstacle in obstacles(application, action):
            raise obstacle
        if form.is_valid():
            application = move_case(actor=request.user, application=application, action=action, **form.cleaned_data)
            messages.success(
                request,
                _("Done. The status of this case is now: %(state)s.") % {"state": application.get_state_display()},
            )
            return redirect(application)
    except Refusal as refusal:
        if not refusal.field:
            status = 403 if isinstance(refusal, NotAllowed) else 409
            return render(request, "certification/move.html", {**context, "refusal": refusal}, status=status)
        show_refusal(form, refusal)
    return render(request, "certification/move.html", context, status=400 if form.errors else 200)
