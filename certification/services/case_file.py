"""Documents, comments, the checklist and who is to review."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.files import file_fields
from accounts.letters import Letter
from accounts.models import User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import members_of, notify
from certification.corrections.held import held_documents, kinds_to_make_good
from certification.corrections.review import start_review_again
from certification.models import Application, Comment, Document, State
from certification.models.applications import OPEN_STATES, REVIEWERS_STATES
from certification.parties import Party, parties_of, sees_internal
from certification.refusals import wrong_state
from certification.requirements import checklist
from certification.services.announcements import reviewers_of
from certification.services.applications import lock_case
from certification.workflow import check_party

MAX_DOCUMENT_BYTES = 20 * 1024 * 1024
DOCUMENT_STATES = (State.DRAFT, State.TESTING, State.DECLINED, State.INFORMATION_REQUESTED)
_SIGNATURES = {"pdf": b"%PDF-", "png": b"\x89PNG\r\n\x1a\n", "jpg": b"\xff\xd8\xff", "jpeg": b"\xff\xd8\xff"}


def check_document(content: bytes, name: str) -> None:
    if len(content) > MAX_DOCUMENT_BYTES:
        raise Refusal("too_large", _("The file is larger than 20 MB."), field="file")
    signature = _SIGNATURES.get(name.rpartition(".")[2].lower())
    if not (signature and content.startswith(signature)):
        raise Refusal(
            "wrong_type", _("The file must be a PDF, PNG or JPEG, with a name that ends to match."), field="file"
        )


@transaction.atomic
def add_document(*, actor: User, application: Application, kind: str, content: bytes, name: str) -> Document:
    case = lock_case(application)
    check_party(actor, case, Party.APPLICANT)
    makes_good = kind in kinds_to_make_good(case)
    if case.state not in DOCUMENT_STATES and not makes_good:
        raise wrong_state(case)
    check_document(content, name)
    values, latest = file_fields(content, name), case.documents.filter(kind=kind).order_by("version").last()
    same = held_documents(case).filter(kind=kind, sha256=values["sha256"], name=values["name"]).order_by("pk").last()
    if same and (same == latest or kind == Document.Kind.OTHER):
        return same
    document = case.documents.create(
        kind=kind, version=latest.version + 1 if latest else 1, uploaded_by=actor, **values
    )
    audit.record(actor=actor, action="add_document", subject=case, kind=kind, sha256=document.sha256)
    if makes_good:
        start_review_again(case, unticked=kind)
        _tell_of_new_document(case)
    return document


def _tell_of_new_document(case: Application) -> None:
    if case.state in REVIEWERS_STATES:
        notify(
            reviewers_of(case),
            lambda: Letter(
                _("A document has come for %(reference)s, in place of one that was withdrawn.") % {"reference": case},
                to_do=_("Check the case's documents again."),
                by=case.due_on,
            ),
            case.get_absolute_url(),
        )


@transaction.atomic
def add_comment(*, actor: User, application: Application, text: str, audience: str) -> Comment:
    case = lock_case(application)
    is_applicant, is_internal = Party.APPLICANT in parties_of(actor, case), audience == Comment.Audience.INTERNAL
    if not sees_internal(actor, case) and (is_internal or not is_applicant):
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    if case.submitted_at is None:
        raise wrong_state(case)
    last = case.comments.order_by("pk").last()
    if last and (last.author, last.text, last.audience) == (actor, text, audience):
        return last
    comment = case.comments.create(author=actor, text=text, audience=audience)
    audit.record(actor=actor, action="comment", subject=case, audience=audience)
    readers = reviewers_of(case) if is_applicant or is_internal else members_of(case.applicant)
    notify(
        [] if case.is_concealed and not is_internal else readers.exclude(pk=actor.pk),
        lambda: Letter(
            _("There is a new comment on %(product)s (%(reference)s).") % {"product": case.product, "reference": case},
            to_do=_("Read it, and reply there if it asks something of you."),
        ),
        case.get_absolute_url(),
    )
    return comment


@transaction.atomic
def save_checklist(*, actor: User, application: Application, checked: Iterable[str]) -> Application:
    case = lock_case(application)
    check_party(actor, case, Party.REVIEWER)
    if case.state != State.IN_REVIEW:
        raise wrong_state(case)
    case.checked = sorted(set(checked))
    if not set(case.checked) <= set(checklist(case)):
        raise Refusal("unknown_item", _("That is not on this case's checklist."), field="checked")
    case.save(update_fields=["checked"])
    audit.record(actor=actor, action="check", subject=case, checked=case.checked)
    return case


@transaction.atomic
def assign(*, actor: User, application: Application, assignee: User | None, due_on: date | None = None) -> Application:
    case = lock_case(application)
    if not sees_internal(actor, case):
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    if case.state not in OPEN_STATES:
        raise wrong_state(case)
    needed = Party.UNINVOLVED if case.state == State.APPEALED else Party.REVIEWER
    if assignee and needed not in parties_of(assignee, case):
        raise Refusal("not_eligible", _("Choose a reviewer who had no part in this case."), field="assignee")
    if assignee and assignee not in (actor, case.assignee):
        notify(
            [assignee],
            lambda: Letter(
                _("%(product)s (%(reference)s) is assigned to you.") % {"product": case.product, "reference": case},
                to_do=_("Review the test and the documents."),
                by=due_on or case.due_on,
            ),
            case.get_absolute_url(),
        )
    case.assignee, case.due_on = assignee, due_on or case.due_on
    case.save(update_fields=["assignee", "due_on"])
    audit.record(actor=actor, action="assign", subject=case, assignee=case.assignee_id, due_on=str(case.due_on or ""))
    return case
