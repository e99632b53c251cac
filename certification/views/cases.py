from collections.abc import Callable, Iterable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing.pages import remembering
from accounts.models import Role
from accounts.refusals import Refusal
from accounts.submission import form_page, posted
from certification.corrections.held import CORRECTABLE_STATES, kinds_to_make_good, status_of
from certification.forms.reviewing import ChecklistForm, CommentForm, MoveForm
from certification.guards import obstacles
from certification.models import Application, Certificate, Document, Recheck, State
from certification.models.applications import CLOSED_STATES
from certification.parties import Party, parties_of, sees_case_file, sees_internal
from certification.requirements import checklist, proposal_rows, required_documents
from certification.services.case_file import DOCUMENT_STATES
from certification.services.moves import move_case
from certification.timeline import declined_jobs, timeline, whose_turn
from certification.workflow import CASE_MOVES, CHANGING_LABORATORY, CHOOSING_LABORATORY, Move, check_move, moves_for

_EXPLAINING = (
    "request_information",
    "request_retest",
    "order_surveillance",
    "reject",
    "recommend",
    "appeal",
    "dismiss_appeal",
    "cancel",
    "decline",
    "require_test",
)


def visible_case(request: SignedInRequest, pk: int) -> Application:
    return get_object_or_404(Application.objects.visible_to(request.user).with_parties(), pk=pk)


def document_rows(case: Application) -> list[tuple[Document.Kind, list[tuple[Document, str]], bool]]:
    """Each kind that is needed or held, with its files and their status, newest first, and whether one counts."""
    rows: dict[Document.Kind, list[tuple[Document, str]]] = {kind: [] for kind in required_documents(case)}
    for document in case.documents.select_related("withdrawal").order_by("-version"):
        rows.setdefault(Document.Kind(document.kind), []).append((document, status_of(document)))
    return [(kind, files, any(status == "current" for _file, status in files)) for kind, files in rows.items()]


@signed_in
def case(request: SignedInRequest, pk: int) -> HttpResponse:
    application, user = visible_case(request, pk), request.user
    if application.state == State.DRAFT:
        return redirect("certification:check_answers", pk)
    parties, lines, is_insider = (
        parties_of(user, application),
        timeline(user, application),
        sees_internal(user, application),
    )
    moves = [(move, list(obstacles(application, move.action))) for move in moves_for(user, application)]
    last_move = next((line for line in reversed(lines) if line.action != "comment"), None)
    context: dict[str, Any] = {
        "application": application,
        "commission": application.commission,
        "analysis": application.current_analysis,
        "timeline": lines,
        "turn": whose_turn(application),
        "is_own_turn": any(
            move.action not in ("withdraw", "appeal", "reject", "cancel", *CHANGING_LABORATORY)
            and not (blocked and move.action in CHOOSING_LABORATORY)
            for move, blocked in moves
        ),
        "declined_jobs": declined_jobs(user, application),
        "explanation": last_move if last_move and last_move.action in _EXPLAINING else None,
        "parties": parties,
        "has_conflict": Role.REVIEWER in user.roles and Party.REVIEWER not in parties,
        "moves": [move for move, blocked in moves if not blocked],
        "cannot_approve": next((blocked for move, blocked in moves if move.action == "approve"), []),
        "proposal": proposal_rows(application),
        "is_insider": is_insider,
        "is_open": application.state not in CLOSED_STATES,
    }
    if sees_case_file(user, application):
        context |= {
            "sees_case_file": True,
            "documents": document_rows(application),
            "may_add_documents": Party.APPLICANT in parties
            and (application.state in DOCUMENT_STATES or kinds_to_make_good(application)),
            "may_withdraw": parties & {Party.APPLICANT, Party.REVIEWER} and application.state in CORRECTABLE_STATES,
            "comment_form": CommentForm(may_be_internal=is_insider),
        }
    if is_insider:
        context["checklist"] = [(text, key in application.checked) for key, text in checklist(application).items()]
        context["rechecks"] = Recheck.objects.open_for(user).filter(analysis=context["analysis"])
        siblings = Application.objects.visible_to(user).filter(product=application.product).exclude(pk=pk)
        context["earlier_cases"] = siblings.with_parties().order_by("-pk")[:10]
        if Party.REVIEWER in parties and application.state == State.IN_REVIEW:
            context["checklist_form"] = remembering(ChecklistForm(case=application))
    return render(request, "certification/case.html", context)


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
