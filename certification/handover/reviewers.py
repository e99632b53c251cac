"""A reviewer's cases go to a colleague or back to the queue, and what they confirmed is looked at again."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import Role, User
from accounts.removals import Removal, Touched
from certification.handover.cases import locked, tell
from certification.handover.listing import case_listing
from certification.models import Application, State
from certification.models.applications import OPEN_STATES, REVIEWERS_STATES, ApplicationQuerySet
from certification.parties import Party, parties_of, reviewers


def _open() -> ApplicationQuerySet:
    return Application.objects.filter(state__in=OPEN_STATES)


def _checker(case: Application) -> User | None:
    last = audit.history_of(case).filter(action="check").last()
    return last.actor if last and case.checked else None


def _checked_by(people: list[User]) -> Q:
    cases = Application.objects.filter(state__in=[State.IN_REVIEW, State.AWAITING_DECISION]) if people else []
    return Q(pk__in=[case.pk for case in cases if case.checked and _checker(case) in people])


def _their_cases(people: list[User]) -> ApplicationQuerySet:
    return _open().filter(Q(assignee__in=people) | Q(recommended_by__in=people) | _checked_by(people))


def successors(removal: Removal) -> list[User]:
    going = removal.people_losing(Role.REVIEWER)
    return [one for one in reviewers() if one not in going] if _their_cases(going).exists() else []


def touched(removal: Removal, viewer: User) -> Iterator[Touched]:
    going = removal.people_losing(Role.REVIEWER)
    consequence = _("They go to the colleague whom you choose, or back to the queue.")
    yield case_listing("assignments", _("Assigned cases"), consequence, _open().filter(assignee__in=going), viewer)
    consequence = _("They lapse, and each case goes back to review.")
    recommended = _open().filter(recommended_by__in=going)
    yield case_listing("recommendations", _("Recommendations awaiting a decision"), consequence, recommended, viewer)
    consequence = _("They are cleared, so that the next reviewer confirms each item.")
    yield case_listing(
        "checklists", _("Checklists they ticked"), consequence, _open().filter(_checked_by(going)), viewer
    )


def carry_out(removal: Removal, actor: User, successor: User | None) -> None:
    going = removal.people_losing(Role.REVIEWER)
    for case in locked(_their_cases(going)):
        is_checked_by_them = _checker(case) in going
        # A checklist can be ticked only in review, so a case without one goes back there too.
        if case.state == State.AWAITING_DECISION and (is_checked_by_them or case.recommended_by in going):
            case.state, case.state_since, case.recommended_by = State.IN_REVIEW, timezone.now(), None
        if is_checked_by_them:
            case.checked = []
        if case.assignee in going or case.assignee is None:
            needed = Party.UNINVOLVED if case.state == State.APPEALED else Party.REVIEWER
            case.assignee = successor if successor and needed in parties_of(successor, case) else None
        case.save()
        audit.record(actor=actor, action="hand_over_review", subject=case, assignee=case.assignee_id)
        _announce(case)


def _announce(case: Application) -> None:
    def letter() -> Letter:
        named = {"product": case.product, "reference": case}
        if case.assignee:
            what = _("%(product)s (%(reference)s) is assigned to you.") % named
        else:
            what = _("%(product)s (%(reference)s) is back in the queue.") % named
        why = _("A reviewer who worked on it no longer reviews here.")
        if case.state not in REVIEWERS_STATES:
            return Letter(what, why)
        return Letter(what, why, _("Review it from the start."), case.due_on)

    tell([case.assignee] if case.assignee else reviewers(case), case, letter)
