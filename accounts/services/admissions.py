"""An operator's decisions on organisations and reviewers: to let them in, to decline them and to put them out."""

from collections.abc import Iterable

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import Admission, Membership, Organisation, Role, User
from accounts.refusals import NotAllowed, Refusal
from accounts.removals import Removal, hand_over
from accounts.resemblance import whom_to_contact
from accounts.services.administrators import ensure_administrator, lock_organisation
from accounts.services.notices import members_of, notify

_ACTIONS = {
    Admission.DECLINED: "decline_request",
    Admission.WITHDRAWN: "withdraw_approval",
    Admission.DISABLED: "disable",
}


def require_operator(actor: User) -> None:
    if not (actor.is_operator and actor.is_active):
        raise NotAllowed("not_an_operator", _("Only an operator can do that."))


def check_approver(actor: User, is_own: bool) -> None:
    require_operator(actor)
    if is_own:
        raise NotAllowed("own_request", _("Another operator must decide on you and your own organisation."))


def check_may_decide(actor: User, subject: Organisation | Membership) -> None:
    if isinstance(subject, Membership):
        check_approver(actor, subject.user == actor)
    else:
        check_approver(actor, subject.memberships.filter(user=actor).exists())


def check_reason(reason: str) -> None:
    if not reason.strip():
        raise Refusal("no_reason", _("Give your reasons."), field="reason")


def how_to_object() -> str:
    return _("If you think this is a mistake, contact %(contact)s.") % {"contact": whom_to_contact()}


def ask_operators(organisation: Organisation, asker: User) -> None:
    notify(
        User.objects.filter(is_operator=True, is_active=True),
        lambda: Letter(
            _("A request from %(organisation)s waits for your approval.") % {"organisation": organisation},
            why=_("%(person)s (%(email)s) has asked to work for it here.") % {"person": asker, "email": asker.email},
            to_do=_("Check who they are, then approve or decline. They cannot work until you do."),
        ),
        reverse("accounts:approvals"),
    )


def exclusion_for(subject: Organisation | Membership) -> Admission:
    """What saying no comes to, for this subject as it stands."""
    if not subject.is_approved:
        return Admission.DECLINED if subject.is_waiting else subject.admission
    is_an_approval = isinstance(subject, Membership) or subject.role == Role.LABORATORY
    return Admission.WITHDRAWN if is_an_approval else Admission.DISABLED


def _tell(people: Iterable[User], organisation: Organisation, admission: Admission, reason: str) -> None:
    def letter() -> Letter:
        what = {
            Admission.APPROVED: _("An operator has approved you. You can start work for %(organisation)s."),
            Admission.DECLINED: _("An operator has declined your request for %(organisation)s."),
            Admission.WITHDRAWN: _("An operator has withdrawn your approval to work for %(organisation)s."),
            Admission.DISABLED: _("An operator has disabled %(organisation)s. Nobody can act for it now."),
        }[admission] % {"organisation": organisation}
        return Letter(what, reason, "" if admission == Admission.APPROVED else how_to_object())

    notify(people, letter, reverse("workspace" if admission == Admission.APPROVED else "accounts:account"))


def _locked(subject: Organisation | Membership) -> tuple[Organisation, list[User]]:
    """Brings the subject up to date. Gives its organisation, and the people whom a decision concerns."""
    organisation = lock_organisation(subject.organisation if isinstance(subject, Membership) else subject)
    subject.refresh_from_db()
    return organisation, [subject.user] if isinstance(subject, Membership) else list(members_of(subject))


@transaction.atomic
def admit(*, actor: User, subject: Organisation | Membership, reason: str = "") -> None:
    """Approves one who waits, or restores one who was put out. Work that was handed on does not come back."""
    check_may_decide(actor, subject)
    organisation, people = _locked(subject)
    if isinstance(subject, Membership) and organisation.admission == Admission.DISABLED:
        raise Refusal("organisation_disabled", _("Restore the organisation first."))
    if subject.is_approved:
        return
    action = "restore" if subject.admission == Admission.DISABLED else "approve"
    subject.set_admission(Admission.APPROVED)
    organisation.set_admission(Admission.APPROVED)  # a certification body comes in with its first reviewer
    audit.record(actor=actor, action=action, subject=subject, reason=reason)
    _tell(people, organisation, Admission.APPROVED, reason)
    ensure_administrator(organisation)


@transaction.atomic
def exclude(
    *, actor: User, subject: Organisation | Membership, reason: str = "", successor: User | None = None
) -> None:
    """Declines one who waits. One who is approved is put out, and their work is handed on."""
    check_may_decide(actor, subject)
    organisation, people = _locked(subject)
    if (admission := exclusion_for(subject)) == subject.admission:
        return
    removal = Removal.of(subject)
    subject.set_admission(admission)
    audit.record(actor=actor, action=_ACTIONS[admission], subject=subject, reason=reason)
    hand_over(removal, actor=actor, successor=successor)
    _tell(people, organisation, admission, reason)
    # A certification body waits for as long as a reviewer of it does, and none waits for one that is out.
    waiting = organisation.memberships.filter(is_approved=False, exclusion="")
    if isinstance(subject, Organisation):
        for request in waiting:
            exclude(actor=actor, subject=request, reason=reason)
    elif organisation.is_waiting and not waiting.exists():
        organisation.set_admission(Admission.DECLINED)
