from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from body.identity import stored_identity
from certification.applicants.standing import ASKING_KINDS, founding_case, particulars_of
from certification.issuing.services import issue_certificate
from certification.models import Application, Particulars, State
from certification.parties import Party, parties_of
from certification.refusals import no_reason, wrong_state
from certification.services.applications import lock_case
from certification.services.case_file import DOCUMENT_STATES
from certification.workflow import check_party


def check_asks_for_particulars(case: Application) -> None:
    if case.kind not in ASKING_KINDS:
        raise Refusal("not_asked", _("Only a new application or a renewal names a factory and accepts the agreement."))


def check_may_name_factory(actor: User, case: Application) -> None:
    """The applicant, while it may add documents. A reviewer, in review and for as long as the label rests on it."""
    check_asks_for_particulars(case)
    if Party.APPLICANT in parties_of(actor, case):
        may_now = case.state in DOCUMENT_STATES
    else:
        check_party(actor, case, Party.REVIEWER)
        may_now = case.state == State.IN_REVIEW or (case.label is not None and founding_case(case.label) == case)
    if not may_now:
        raise wrong_state(case)


@transaction.atomic
def name_factory(*, actor: User, application: Application, name: str, address: str, reason: str = "") -> Particulars:
    """Once the case is sent it takes a reason, and once it is approved the certificate is reissued."""
    case = lock_case(application)
    check_may_name_factory(actor, case)
    particulars, changes = particulars_of(case), {}
    for field, typed in (("name", name), ("address", address)):
        if not (value := " ".join(typed.split())):
            raise Refusal("no_factory", _("Give the factory's name and its address."), field=field)
        if value != (before := getattr(particulars, f"factory_{field}")):
            changes[f"factory_{field}"] = [before, value]
            setattr(particulars, f"factory_{field}", value)
    if not changes:
        return particulars
    if case.submitted_at and not reason.strip():
        raise no_reason()
    particulars.save()
    action = "correct_factory" if case.submitted_at else "name_factory"
    audit.record(actor=actor, action=action, subject=case, reason=reason, changes=changes)
    if case.label and case.state == State.APPROVED:
        issue_certificate(label=case.label, actor=actor, reason=reason)
    return particulars


@transaction.atomic
def accept_agreement(*, actor: User, application: Application, version: int) -> Particulars:
    """`version` is the number of the terms that the actor read."""
    case = lock_case(application)
    check_party(actor, case, Party.APPLICANT)
    check_asks_for_particulars(case)
    if case.state != State.DRAFT:
        raise wrong_state(case)
    terms, particulars = stored_identity().terms_version, particulars_of(case)
    if terms is None or terms.number != version:
        raise Refusal("other_terms", _("Those are not the terms in force. Read the present ones, and accept them."))
    if particulars.terms_id != terms.pk:
        particulars.terms, particulars.accepted_by, particulars.accepted_at = terms, actor, timezone.now()
        particulars.save()
        audit.record(actor=actor, action="accept_agreement", subject=case, version=version)
    return particulars
