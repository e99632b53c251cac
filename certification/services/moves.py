"""Moving a case on: lock, recheck, change and log in one transaction."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from certification.applicants.records import record_approval
from certification.fees.charging import charge_after_move
from certification.guards import obstacles
from certification.handover.laboratories import release_if_stranded
from certification.label_guards import counts_against_label
from certification.models import Application, Decision, Standing, State
from certification.requirements import approval_warnings
from certification.services.announcements import announce_case
from certification.services.applications import change_laboratory, file_case, lock_case
from certification.services.certificates import give_effect
from certification.services.labels import change_standing
from certification.workflow import CASE_MOVES, CHOOSING_LABORATORY, check_move, check_reason
from emissions.services.commissions import set_frozen
from laboratory.services.correspondence import record_declining

_OUTCOMES = {
    "approve": Decision.Outcome.APPROVED,
    "reject": Decision.Outcome.REJECTED,
    "uphold_appeal": Decision.Outcome.APPEAL_UPHELD,
    "dismiss_appeal": Decision.Outcome.APPEAL_DISMISSED,
}


@transaction.atomic
def move_case(
    *,
    actor: User,
    application: Application,
    action: str,
    reason: str = "",
    analysis_id: int | None = None,
    acknowledged: Iterable[str] = (),
    laboratory: Organisation | None = None,
) -> Application:
    """`analysis_id` is the analysis that the actor looked at; the move is refused if it is out of date.

    `laboratory` takes the place of the one that the case has.
    """
    move, case = CASE_MOVES[action], lock_case(application)
    check_move(actor, case, move)
    analysis = case.current_analysis
    if analysis_id is not None and (analysis is None or analysis.pk != analysis_id):
        raise Refusal("superseded", _("The test has changed since you opened it. Look at the new result first."))
    for obstacle in obstacles(case, action):
        raise obstacle
    check_reason(move, reason)
    warnings = sorted(approval_warnings(case)) if action == "approve" else []
    if not set(warnings) <= set(acknowledged):
        raise Refusal("unacknowledged", _("Acknowledge every warning."), field="acknowledged", warnings=warnings)

    details: dict[str, Any] = {}
    if action == "decline" and case.commission:
        record_declining(actor, case.commission, reason)
        details = {"commission": case.commission_id}
    elif action in CHOOSING_LABORATORY:
        details = {
            "changes": {"laboratory": [str(case.laboratory or ""), str(laboratory)]},
            "commission": case.commission_id,
        }
        change_laboratory(case, laboratory)
    elif action == "require_test":
        details = {"equivalents": case.equivalents}
        case.without_test, case.equivalents, case.checked = False, {}, []
    _enter(case, State(move.target), actor, action)
    audit.record(actor=actor, action=action, subject=case, reason=reason, **details)
    if analysis and action in _OUTCOMES:
        decision = case.decisions.create(
            analysis=analysis, outcome=_OUTCOMES[action], reason=reason, acknowledged=warnings, decided_by=actor
        )
        if action == "approve":
            record_approval(case)
            give_effect(decision)
        elif counts_against_label(decision):
            for label in case.product.certificates.filter(state=Standing.ACTIVE):
                if label == case.label or label.status == label.Status.VALID:
                    change_standing(actor, label, "suspend", reason)
            case.refresh_from_db()
    announce_case(case, action, actor)
    charge_after_move(case, action)
    release_if_stranded(case, actor)
    return case


def _enter(case: Application, state: State, actor: User, action: str) -> None:
    if action == "submit":
        file_case(case)
        state = state if case.needs_test else State.IN_REVIEW
    case.state, case.state_since = state, timezone.now()
    case.recommended_by = actor if action == "recommend" else None
    if action in ("send_for_review", "answer", "uphold_appeal"):
        case.checked = []  # what was checked may since have been replaced
    if action == "appeal":
        case.assignee = None
    if state in (State.IN_REVIEW, State.APPEALED) and action != "send_back":
        case.due_on = timezone.localdate() + timedelta(days=settings.EMICERT_REVIEW_DAYS)
    case.save()
    if case.commission:
        set_frozen(case.commission, state != State.TESTING)
