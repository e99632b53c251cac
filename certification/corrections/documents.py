"""Withdrawing a wrong document."""

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import User
from accounts.services.notices import members_of, notify
from certification.corrections.held import CORRECTABLE_STATES
from certification.corrections.review import start_review_again
from certification.models import Application, Document, DocumentWithdrawal, State
from certification.models.applications import REVIEWERS_STATES
from certification.parties import Party, parties_of
from certification.refusals import no_reason, wrong_state
from certification.services.announcements import reviewers_of
from certification.services.applications import lock_case
from certification.workflow import check_party


def check_may_withdraw(user: User, case: Application) -> None:
    if Party.APPLICANT not in parties_of(user, case):
        check_party(user, case, Party.REVIEWER)
    if case.state not in (State.DRAFT, *CORRECTABLE_STATES):
        raise wrong_state(case)


@transaction.atomic
def withdraw_document(*, actor: User, document: Document, reason: str) -> DocumentWithdrawal:
    """The file stays on record. If it had replaced an earlier version, that one counts again."""
    case = lock_case(document.application)
    check_may_withdraw(actor, case)
    if earlier := DocumentWithdrawal.objects.filter(document=document).first():
        return earlier
    if not reason.strip():
        raise no_reason()
    withdrawal = DocumentWithdrawal.objects.create(document=document, reason=reason, withdrawn_by=actor)
    start_review_again(case, unticked=document.kind)
    details = {"kind": document.kind, "name": document.name, "sha256": document.sha256}
    audit.record(actor=actor, action="withdraw_document", subject=case, reason=reason, **details)
    if case.submitted_at:
        _tell(case, withdrawal)
    return withdrawal


def _tell(case: Application, withdrawal: DocumentWithdrawal) -> None:
    def letter(to_do: str) -> Letter:
        what = _("The document “%(name)s” is withdrawn from %(reference)s.")
        return Letter(what % {"name": withdrawal.document, "reference": case}, withdrawal.reason, to_do)

    notify(
        members_of(case.applicant).exclude(pk=withdrawal.withdrawn_by_id),
        lambda: letter(_("Upload the right one, if the case needs it.")),
        reverse("certification:documents", args=[case.pk]),
    )
    if case.state in REVIEWERS_STATES or case.assignee:
        notify(
            reviewers_of(case).exclude(pk=withdrawal.withdrawn_by_id),
            lambda: letter(_("Check the case's documents again.")),
            case.get_absolute_url(),
        )
