"""A laboratory's open cases go to where another can be chosen. A failure is not escaped that way."""

from collections.abc import Iterator
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import Organisation, Role, User
from accounts.removals import Removal, Touched
from accounts.services.notices import members_of, notify
from certification.fees.charging import charge_after_move
from certification.handover.cases import locked, tell
from certification.handover.listing import case_listing, label_listing
from certification.label_guards import is_approved_laboratory
from certification.models import Application, Certificate, Decision, Kind, State
from certification.models.applications import ApplicationQuerySet
from certification.models.certificates import CertificateQuerySet
from certification.parties import reviewers
from certification.services.announcements import reviewers_of
from emissions.analysis import Verdict
from emissions.services.commissions import set_frozen
from emissions.typography import in_a_list

_UNDECIDED = (State.TESTING, State.IN_REVIEW, State.INFORMATION_REQUESTED, State.AWAITING_DECISION)


def _cases(removal: Removal) -> ApplicationQuerySet:
    """One that only lost its last person cannot finish a job, but the tests that it has sent still count."""
    cases = Q(laboratory__in=removal.deserted(Role.LABORATORY), state=State.TESTING)
    if laboratory := removal.organisation(Role.LABORATORY):
        cases |= Q(laboratory=laboratory, state__in=_UNDECIDED)
    return Application.objects.filter(cases)


def _has_failed(case: Application) -> bool:
    analysis = case.current_analysis
    return analysis is not None and analysis.verdict == Verdict.FAIL


def _drafts(laboratory: Organisation) -> ApplicationQuerySet:
    return Application.objects.filter(laboratory=laboratory, state=State.DRAFT)


def _labels(laboratory: Organisation) -> CertificateQuerySet:
    approvals = Decision.objects.filter(outcome=Decision.Outcome.APPROVED, application__laboratory=laboratory)
    additions = approvals.filter(application__kind=Kind.ADDITION).values("application__label")
    return Certificate.objects.current().filter(
        Q(analysis__test__commission__laboratory=laboratory) | Q(pk__in=additions)
    )


def touched(removal: Removal, viewer: User) -> Iterator[Touched]:
    cases = _cases(removal)
    failed = [case.pk for case in cases if _has_failed(case)]
    consequence = _(
        "Each goes back to its applicant, or for a surveillance retest to the reviewers, to choose another laboratory. "
        "Results on record stay in front of the reviewer."
    )
    yield case_listing("cases", _("Open cases"), consequence, cases.exclude(pk__in=failed), viewer)
    consequence = _("They go to the reviewers, or stay with them, so that the failure is decided on.")
    yield case_listing("failed_cases", _("Cases whose test failed"), consequence, cases.filter(pk__in=failed), viewer)
    if laboratory := removal.organisation(Role.LABORATORY):
        appeals = Application.objects.filter(laboratory=laboratory, state=State.APPEALED)
        consequence = _("They are still heard, but this laboratory's test can no longer earn a label.")
        yield case_listing("appeals", _("Cases under appeal"), consequence, appeals, viewer)
        consequence = _("Their applicants are asked to choose another laboratory.")
        yield case_listing("drafts", _("Drafts that name it"), consequence, _drafts(laboratory), viewer)
        consequence = _("They stay as they are. The reviewers are told, and can order a surveillance retest.")
        yield label_listing(_("Current labels that rest on its tests"), consequence, _labels(laboratory))


def carry_out(removal: Removal, actor: User, successor: User | None) -> None:
    for case in locked(_cases(removal)):
        if not _has_failed(case):
            _release(case, actor)
        elif case.state == State.TESTING:
            _put_before_reviewers(case, actor)
    if laboratory := removal.organisation(Role.LABORATORY):
        for draft in _drafts(laboratory):
            _ask_for_another(draft)
        _tell_of_labels(laboratory)


def _move(case: Application, state: State, actor: User, action: str) -> None:
    assert case.commission
    case.state, case.state_since, case.recommended_by, case.checked = state, timezone.now(), None, []
    case.save()
    set_frozen(case.commission, True)
    audit.record(actor=actor, action=action, subject=case, commission=case.commission_id)
    charge_after_move(case, action)


def release_if_stranded(case: Application, actor: User) -> None:
    """A retest cannot go back to a laboratory that can no longer work. The caller holds the case's lock."""
    if case.state == State.TESTING and any(is_approved_laboratory(case.laboratory)):
        _release(case, actor)


def _release(case: Application, actor: User) -> None:
    _move(case, State.DECLINED, actor, "lose_laboratory")
    _ask_for_another(case)


def _what_happened(case: Application) -> str:
    named = {"laboratory": case.laboratory, "product": case.product, "reference": case}
    return _("%(laboratory)s can no longer test %(product)s (%(reference)s).") % named


def _ask_for_another(case: Application) -> None:
    applicants, is_surveillance = members_of(case.applicant), case.kind == Kind.SURVEILLANCE
    choosers = reviewers_of(case) if is_surveillance else applicants
    others = applicants if is_surveillance else reviewers(case).filter(pk=case.assignee_id or 0)
    tell(choosers, case, lambda: Letter(_what_happened(case), to_do=_("Choose another laboratory.")))
    tell(others, case, lambda: Letter(_what_happened(case)))


def _put_before_reviewers(case: Application, actor: User) -> None:
    case.due_on = timezone.localdate() + timedelta(days=settings.EMICERT_REVIEW_DAYS)
    _move(case, State.IN_REVIEW, actor, "review_without_laboratory")
    tell(
        reviewers_of(case),
        case,
        lambda: Letter(
            _what_happened(case), to_do=_("Its test failed. Reject it, or request a retest."), by=case.due_on
        ),
    )
    tell(
        members_of(case.applicant),
        case,
        lambda: Letter(_what_happened(case), to_do=_("Nothing yet. A reviewer will decide on the result on record.")),
    )


def _tell_of_labels(laboratory: Organisation) -> None:
    if numbers := list(_labels(laboratory).order_by("pk").values_list("number", flat=True)):
        notify(
            reviewers().exclude(memberships__organisation=laboratory),
            lambda: Letter(
                _("%(laboratory)s is no longer approved, and current labels rest on its tests.")
                % {"laboratory": laboratory},
                to_do=_("Consider a surveillance retest of: %(labels)s") % {"labels": in_a_list(numbers)},
            ),
            reverse("certification:queue"),
        )
