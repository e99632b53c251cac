"""A manufacturer claims an imported holder, and an operator with no tie decides."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.files import file_fields
from accounts.letters import Letter
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import members_of, notify
from accounts.services.organisations import lock_member_of, require_operator
from certification.importing.holders import has_a_tie, labels_of
from certification.importing.services import lock_numbers
from certification.issuing.services import reissue_where_changed
from certification.models import Application, Certificate, Claim, ImportedHolder, Kind, State
from certification.refusals import no_reason
from certification.search import search_entry
from certification.services.case_file import check_document
from emissions.models import Material


@transaction.atomic
def claim_holder(
    *, actor: User, holder: ImportedHolder, claimant: Organisation, statement: str, content: bytes, name: str
) -> Claim:
    """Sending the same claim twice gives one."""
    claimant = lock_member_of(actor, claimant, Organisation.Kind.MANUFACTURER)
    lock_numbers()
    holder = ImportedHolder.objects.get(pk=holder.pk)
    if holder.claimed_by_id:
        raise already_claimed()
    if not statement.strip():
        raise Refusal("no_statement", _("Say how the document shows that these labels are yours."), field="statement")
    check_document(content, name)
    evidence = file_fields(content, name)
    if waiting := holder.claims.filter(claimant=claimant, state=Claim.State.WAITING).first():
        if (waiting.sha256, waiting.statement) == (evidence["sha256"], statement):
            return waiting
        raise Refusal("already_waiting", _("Your company has already claimed these labels. Withdraw that claim first."))
    claim = holder.claims.create(claimant=claimant, statement=statement, created_by=actor, **evidence)
    audit.record(actor=actor, action="claim_holder", subject=claim, sha256=claim.sha256)
    notify(
        [one for one in User.objects.filter(is_operator=True, is_active=True) if not has_a_tie(one, holder)],
        lambda: Letter(
            _("%(claimant)s has claimed the imported labels of %(holder)s.") % {"claimant": claimant, "holder": holder},
            to_do=_("Read the evidence, and then consent or decline."),
        ),
        claim.get_absolute_url(),
    )
    return claim


def already_claimed() -> Refusal:
    message = _("A company already holds these labels by consent. If that is wrong, tell the certification body.")
    return Refusal("already_claimed", message)


def _locked_in(claim: Claim, state: Claim.State) -> Claim:
    companies = Organisation.objects.filter(pk__in=[claim.holder.organisation_id, claim.claimant_id])
    list(companies.select_for_update(no_key=True).order_by("pk"))
    lock_numbers()
    claim = Claim.objects.get(pk=claim.pk)
    if claim.state != state:
        message = _("That cannot be done now. The status is: %(state)s.")
        raise Refusal("wrong_state", message % {"state": claim.get_state_display()})
    return claim


def _to_decide(actor: User, claim: Claim, state: Claim.State, reason: str) -> Claim:
    require_operator(actor)
    claim = _locked_in(claim, state)
    if has_a_tie(actor, claim.holder):
        message = _("You have a tie to a company that has claimed these labels, so another operator must decide.")
        raise NotAllowed("conflict_of_interest", message)
    if not reason.strip():
        raise no_reason()
    return claim


def _close(actor: User, claim: Claim, state: Claim.State, action: str, reason: str) -> None:
    claim.state, claim.reason, claim.decided_by, claim.decided_at = state, reason, actor, timezone.now()
    claim.save(update_fields=["state", "reason", "decided_by", "decided_at"])
    audit.record(actor=actor, action=action, subject=claim, reason=reason)


def _tell(claim: Claim) -> None:
    def letter() -> Letter:
        what, to_do = {
            Claim.State.CONSENTED: (
                _("Your company now holds the imported labels of %(holder)s."),
                _("Find them in your workspace, and renew each before it ends."),
            ),
            Claim.State.DECLINED: (
                _("Your claim to the imported labels of %(holder)s was declined."),
                _("If you have better evidence, claim again or write to the certification body."),
            ),
            Claim.State.UNDONE: (
                _("Your company no longer holds the imported labels of %(holder)s."),
                _("If you have better evidence, claim again or write to the certification body."),
            ),
        }[Claim.State(claim.state)]
        return Letter(
            what % {"holder": claim.holder}, why=claim.reason or _("Another company's claim has consent."), to_do=to_do
        )

    notify(members_of(claim.claimant), letter, claim.get_absolute_url())


@transaction.atomic
def withdraw_claim(*, actor: User, claim: Claim) -> Claim:
    if claim.claimant not in actor.organisations:
        raise NotAllowed("not_your_organisation", _("Only the organisation's own people can do that."))
    claim = _locked_in(claim, Claim.State.WAITING)
    _close(actor, claim, Claim.State.WITHDRAWN, "withdraw_claim", "")
    return claim


@transaction.atomic
def decline_claim(*, actor: User, claim: Claim, reason: str) -> Claim:
    claim = _to_decide(actor, claim, Claim.State.WAITING, reason)
    _close(actor, claim, Claim.State.DECLINED, "decline_claim", reason)
    _tell(claim)
    return claim


@transaction.atomic
def consent_to_claim(*, actor: User, claim: Claim, reason: str) -> Claim:
    """The holder's labels, and those that later lists give it, go to the claimant. Rival claims are declined."""
    claim = _to_decide(actor, claim, Claim.State.WAITING, reason)
    if not claim.claimant.is_approved:
        raise Refusal("claimant_disabled", _("The company that made this claim has been disabled."))
    _close(actor, claim, Claim.State.CONSENTED, "consent_to_claim", reason)
    _hand_over(actor, claim.holder, claim.claimant, "hand_to_claimant")
    _tell(claim)
    for rival in claim.holder.claims.filter(state=Claim.State.WAITING):
        _close(actor, rival, Claim.State.DECLINED, "decline_claim", "")
        _tell(rival)
    return claim


@transaction.atomic
def undo_consent(*, actor: User, claim: Claim, reason: str) -> Claim:
    """For a mistake that is found before the claimant's word has gone into a case. Its drafts are discarded."""
    claim = _to_decide(actor, claim, Claim.State.CONSENTED, reason)
    products = Material.objects.filter(certificates__origin__holder=claim.holder)
    cases = Application.objects.filter(product__in=products).exclude(kind=Kind.SURVEILLANCE)
    if sent := cases.exclude(state__in=[State.DRAFT, State.WITHDRAWN]).first():
        message = _("The company has sent application %(reference)s for one of these labels, so consent must stand.")
        raise Refusal("already_applied", message % {"reference": sent})
    for draft in cases.filter(state=State.DRAFT):
        draft.state, draft.state_since = State.WITHDRAWN, timezone.now()
        draft.save(update_fields=["state", "state_since"])
        audit.record(actor=actor, action="cancel", subject=draft, reason=reason)
    products.update(picture="")
    _close(actor, claim, Claim.State.UNDONE, "undo_consent", reason)
    _hand_over(actor, claim.holder, None, "take_from_claimant")
    _tell(claim)
    return claim


def _hand_over(actor: User, holder: ImportedHolder, claimant: Organisation | None, action: str) -> None:
    holder.claimed_by = claimant
    holder.save(update_fields=["claimed_by"])
    company = claimant or holder.organisation
    labels = Certificate.objects.filter(origin__holder=holder)
    labels.update(holder=company)
    Material.objects.filter(certificates__in=labels).update(owner=company)
    Application.objects.filter(label__in=labels, kind=Kind.SURVEILLANCE).update(applicant=company)
    for label in labels_of(holder):
        search_entry(label).save()
        audit.record(actor=actor, action=action, subject=label, holder=company.pk)
    reissue_where_changed(holder=company, actor=actor, reason=holder.name)


OPERATORS_ACTIONS = {"consent": consent_to_claim, "decline": decline_claim, "undo": undo_consent}
