"""Moving a case on: lock, recheck, change and log in one transaction."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from certification.guards import obstacles
from certification.models import Application, Decision, State
from certification.services.certificates import issue_certificate
from certification.workflow import MOVES, check_move
from emissions.services.commissions import lock_commission, set_frozen


@transaction.atomic
def move_case(
    *, actor: User, application: Application, action: str, reason: str = "", analysis_id: int | None = None
) -> Application:
    """`analysis_id` is the analysis that the actor looked at; the move is refused if it is out of date."""
    move = MOVES[action]
    application = Application.objects.select_for_update().get(pk=application.pk)
    application.commission = lock_commission(application.commission)
    check_move(actor, application, move)
    for obstacle in obstacles(application, action):
        raise obstacle
    analysis = application.current_analysis
    if analysis_id is not None and (analysis is None or analysis.pk != analysis_id):
        raise Refusal("superseded", _("The test has changed since you opened it. Look at the new result first."))
    if move.needs_reason and not reason.strip():
        raise Refusal("no_reason", _("Give your reasons."), field="reason")

    application.state = move.target
    application.save(update_fields=["state"])
    set_frozen(application.commission, move.target != State.TESTING)
    audit.record(actor=actor, action=action, subject=application, reason=reason)
    if analysis and move.target in Decision.Outcome.values:
        decision = Decision.objects.create(
            application=application, analysis=analysis, outcome=move.target, reason=reason, decided_by=actor
        )
        if move.target == State.APPROVED:
            issue_certificate(decision)
    return application
