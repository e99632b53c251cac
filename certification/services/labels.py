"""What happens to a label after it is issued."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import Organisation, User
from certification.corrections.revocations import tell_revoker
from certification.label_guards import is_approved_laboratory, label_obstacles, standing_after
from certification.models import Application, Certificate, Kind, LabelEvent, Standing, State
from certification.refusals import already_applied
from certification.services.announcements import announce_case, announce_label
from certification.services.applications import file_case, open_case
from certification.surveillance.orders import Sampling, instruct_laboratory, is_ordered_otherwise
from certification.workflow import LABEL_MOVES, check_move, check_reason
from emissions.services.schemes import default_scheme_key

_PUBLIC_ACTIONS = ("suspend", "revoke", "reinstate", "uphold_label_appeal")
_EVENTS = {
    Standing.ACTIVE: LabelEvent.Kind.REINSTATED,
    Standing.SUSPENDED: LabelEvent.Kind.SUSPENDED,
    Standing.REVOKED: LabelEvent.Kind.REVOKED,
}


@transaction.atomic
def move_label(
    *,
    actor: User,
    label: Certificate,
    action: str,
    reason: str = "",
    laboratory: Organisation | None = None,
    instructions: str = "",
    due_on: date | None = None,
    is_unannounced: bool = False,
) -> Application | None:
    """Returns the case that the move opens, if it opens one.

    The arguments from `laboratory` on are for a surveillance retest. With no `instructions`, it is sent the `reason`.
    """
    move = LABEL_MOVES[action]
    holder = Organisation.objects.select_for_update(no_key=True).get(pk=label.holder_id)
    label.refresh_from_db()
    check_move(actor, label, move)
    for obstacle in label_obstacles(label, action):
        raise obstacle
    check_reason(move, reason)
    if not isinstance(move.target, Kind):
        change_standing(actor, label, action, reason)
        return None
    scheme = label.analysis.scheme_version.key if label.analysis else default_scheme_key()
    case = open_case(actor, holder, label.product, move.target, scheme=scheme, label=label)
    sampling = Sampling(instructions.strip(), due_on, is_unannounced)
    if case.label != label or (move.target == Kind.SURVEILLANCE and is_ordered_otherwise(case, laboratory, sampling)):
        raise already_applied(case)
    if move.target == Kind.SURVEILLANCE and case.state == State.DRAFT:
        for obstacle in is_approved_laboratory(laboratory):
            raise obstacle
        case.laboratory, case.state = laboratory, State.TESTING
        file_case(case)
        case.save()
        instruct_laboratory(actor, case, sampling, reason)
        audit.record(actor=actor, action=action, subject=case, reason=reason)
        announce_case(case, action, actor)
    return case


def change_standing(actor: User, label: Certificate, action: str, reason: str) -> None:
    """The caller holds the holder's lock."""
    label.state = standing_after(label, action)
    label.save(update_fields=["state"])
    audit.record(actor=actor, action=action, subject=label, reason=reason)
    kinds = [_EVENTS[label.state]] if action in _PUBLIC_ACTIONS else []
    if action == "undo_revocation":
        still_suspended = [] if label.state == Standing.ACTIVE else [LabelEvent.Kind.SUSPENDED]
        kinds = [LabelEvent.Kind.REVOCATION_UNDONE, *still_suspended]
        tell_revoker(label, reason)
    for kind in kinds:
        label.events.create(kind=kind, day=timezone.localdate(), valid_until=label.valid_until, actor=actor)
    announce_label(label, action, actor)
