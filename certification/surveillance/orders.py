"""What a retest asks of its laboratory, and what its holder must not read."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import AuditEntry, Organisation, User
from accounts.refusals import Refusal
from accounts.services.notices import members_of
from certification.models import Application, Pick
from emissions.models import Commission

_FURTHEST_DAYS = 2 * 366


@dataclass(frozen=True)
class Sampling:
    instructions: str = ""
    due_on: date | None = None
    is_unannounced: bool = False


def check_due_date(due_on: date) -> None:
    if not timezone.localdate() <= due_on <= timezone.localdate() + timedelta(days=_FURTHEST_DAYS):
        raise Refusal("impossible_date", _("Choose a day from today to two years ahead."), field="due_on")


def is_ordered_otherwise(case: Application, laboratory: Organisation | None, sampling: Sampling) -> bool:
    """An order that is sent twice changes nothing. One that differs must not seem to have been taken."""
    if (job := case.commission) is None:
        return False
    return (
        case.laboratory != laboratory
        or sampling.instructions not in ("", job.sampling_instructions)
        or sampling.due_on not in (None, job.results_wanted_on)
        or (sampling.is_unannounced and not job.is_concealed)
    )


def instruct_laboratory(actor: User, case: Application, sampling: Sampling, reason: str) -> None:
    """Part of the order, under the holder's lock. It also serves any draw that waits for this label."""
    job = case.commission
    assert job and case.label
    if sampling.due_on:
        check_due_date(sampling.due_on)
    staff = members_of(case.laboratory).exclude(memberships__organisation=case.applicant_id)
    if sampling.is_unannounced and not staff.exists():
        message = _("This laboratory has nobody without a tie to the holder, so it cannot sample unannounced.")
        raise Refusal("laboratory_tied", message, field="laboratory")
    waiting = [pick for pick in case.label.picks.select_related("case") if pick.needs_order]
    job.sampling_instructions = sampling.instructions or reason
    job.results_wanted_on = sampling.due_on or min((pick.due_on for pick in waiting), default=None)
    job.is_concealed = sampling.is_unannounced
    job.save()
    for pick in waiting:
        _link(actor, pick, case, sampling.due_on or pick.due_on)


def _link(actor: User, pick: Pick, case: Application, due_on: date) -> None:
    changes = {"due_on": [str(pick.due_on), str(due_on)]} if due_on != pick.due_on else {}
    pick.case, pick.due_on = case, due_on
    pick.save()
    audit.record(actor=actor, action="order_pick", subject=pick, case=case.reference, changes=changes)


def tells_of_sampling(entry: AuditEntry) -> bool:
    """The reason of an order, or of a laboratory's leaving before it had the specimen, may hold the instructions."""
    left = entry.details.get("commission")
    return entry.action == "order_surveillance" or bool(
        left and Commission.objects.filter(pk=left, is_concealed=True).exists()
    )


def reason_for_laboratory(user: User, case: Application, entry: AuditEntry) -> str:
    """What someone outside the body reads of such an entry. An order of release 0.1.0 has only its reason."""
    is_tied = user.memberships.filter(organisation=case.applicant_id).exists()
    if is_tied or entry.action != "order_surveillance" or case.commission is None:
        return ""
    return case.commission.sampling_instructions or entry.reason
