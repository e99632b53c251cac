"""What a case's page says to one reader."""

from datetime import date
from typing import Any

from accounts.editing.pages import remembering
from accounts.models import Role, User
from accounts.refusals import Refusal
from certification.corrections.held import CORRECTABLE_STATES, kinds_to_make_good
from certification.deadlines import last_day_to_answer, last_day_to_appeal
from certification.desk.evidence import document_rows, items_of
from certification.desk.nearness import against_limits
from certification.desk.weighing import errors_of, runs_without_a_pass, warnings_shown
from certification.families.coverage import models_of
from certification.forms.reviewing import ChecklistForm, CommentForm
from certification.guards import obstacles
from certification.models import Application, Recheck, State
from certification.models.applications import CLOSED_STATES, REVIEWERS_STATES
from certification.parties import Party, parties_of, sees_case_file, sees_internal
from certification.requirements import proposal_rows
from certification.services.case_file import DOCUMENT_STATES
from certification.timeline import Line, declined_jobs, timeline, whose_turn
from certification.workflow import CHANGING_LABORATORY, CHOOSING_LABORATORY, MOVES, Move, moves_for
from emissions.models import Analysis
from laboratory.quality.concerns import concerns_of

_LEADING = ("approve", "answer", "send_for_review", "choose_laboratory", "assign_laboratory")
_SELDOM = ("withdraw", "cancel", *CHANGING_LABORATORY)
_NEVER_AWAITED = ("appeal", "reject", *_SELDOM)
_MOST_OTHER_CASES = 10


def case_context(user: User, case: Application) -> dict[str, Any]:
    parties, is_insider, analysis = parties_of(user, case), sees_internal(user, case), case.current_analysis
    moves = {move: list(obstacles(case, move.action)) for move in moves_for(user, case)}
    possible = [move for move, blocked in moves.items() if not blocked]
    lines, is_open = timeline(user, case), case.state not in CLOSED_STATES
    explanations = _explanations(case, lines)
    new_comment = lines[-1] if lines and lines[-1].action == "comment" else None
    context = {
        "application": case,
        "commission": case.commission,
        "parties": parties,
        "is_insider": is_insider,
        "is_open": is_open,
        "is_reviewing": is_insider and case.state in (*REVIEWERS_STATES, State.INFORMATION_REQUESTED),
        "has_conflict": Role.REVIEWER in user.roles and Party.REVIEWER not in parties,
        "turn": whose_turn(case) if is_open else "",
        "is_own_turn": any(
            move.action not in _NEVER_AWAITED and not (blocked and move.action in CHOOSING_LABORATORY)
            for move, blocked in moves.items()
        ),
        "moves": [(move, move.action in _LEADING) for move in possible if move.action not in _SELDOM],
        "seldom_moves": [move for move in possible if move.action in _SELDOM],
        "answer_by": last_day_to_answer(case.state_since) if MOVES["answer"] in moves else None,
        "timeline": lines,
        "explanations": explanations,
        "new_comment": new_comment,
        "said_earlier": [line for line in lines if line.text and line not in (*explanations, new_comment)],
        "declined_jobs": declined_jobs(user, case),
        "proposal": proposal_rows(case),
        **_result(case, analysis, is_insider=is_insider),
        **_appeal(case),
    }
    if sees_case_file(user, case):
        context |= {
            "sees_case_file": True,
            "may_add_documents": Party.APPLICANT in parties
            and (case.state in DOCUMENT_STATES or kinds_to_make_good(case)),
            "may_withdraw": parties & {Party.APPLICANT, Party.REVIEWER} and case.state in CORRECTABLE_STATES,
            "comment_form": CommentForm(may_be_internal=is_insider),
        }
        context |= _for_reviewers(user, case, analysis, moves) if is_insider else {"documents": document_rows(case)}
    if Party.REVIEWER in parties and case.state == State.IN_REVIEW:
        context["checklist_form"] = remembering(ChecklistForm(case=case))
    return context


def _explanations(case: Application, lines: list[Line]) -> list[Line]:
    """Why the case stands where it does. An appeal, or its dismissal, is read with the rejection before it."""
    moves = [line for line in lines if line.action in MOVES]
    if case.state in (State.REJECTED, State.APPEALED):
        start = max((place for place, line in enumerate(moves) if line.action == "reject"), default=-1)
    else:
        start = -1
    return [line for line in moves[start:] if line.text]


def _result(case: Application, analysis: Analysis | None, *, is_insider: bool) -> dict[str, Any]:
    result = analysis.result if analysis else None
    return {
        "analysis": analysis,
        "result": result,
        "limits": against_limits(result.analytes) if result else [],
        "errors": errors_of(analysis),
        "warnings": warnings_shown(case, analysis, is_insider=is_insider),
        "quality": analysis.test.quality_report if analysis else None,
        "has_concerns": analysis and bool(concerns_of(analysis.test)),
    }


def _appeal(case: Application) -> dict[str, date | Refusal]:
    if case.state != State.REJECTED:
        return {}
    blocked = list(obstacles(case, "appeal"))
    return {"no_appeal": blocked[0]} if blocked else {"appeal_by": last_day_to_appeal(case.state_since)}


def _for_reviewers(
    user: User, case: Application, analysis: Analysis | None, moves: dict[Move, list[Refusal]]
) -> dict[str, Any]:
    approval, (items, other_documents) = MOVES["approve"], items_of(case)
    if approval in moves:
        blocks = moves[approval]
    else:
        blocks = list(obstacles(case, approval.action)) if case.state in approval.sources else []
    siblings = Application.objects.visible_to(user).filter(product=case.product).exclude(pk=case.pk)
    return {
        "checklist": items,
        "models": models_of(case),
        "other_documents": other_documents,
        "awaits_approval": case.state in approval.sources,
        "cannot_approve": blocks,
        "other_runs": runs_without_a_pass(user, case, analysis),
        "rechecks": Recheck.objects.open_for(user).filter(analysis=analysis),
        "earlier_cases": siblings.with_parties().order_by("-pk")[:_MOST_OTHER_CASES],
    }
