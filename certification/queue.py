"""Which cases wait for whom."""

from django.db.models import F, Q
from django.utils import timezone

from accounts.models import User
from certification.models import Application, Kind, State
from certification.models.applications import REVIEWERS_STATES, ApplicationQuerySet
from certification.parties import cases_handled_by


def own_turn(user: User) -> Q:
    applying = Q(state__in=[State.DRAFT, State.INFORMATION_REQUESTED], applicant__in=user.organisations)
    applying |= Q(state=State.DECLINED, applicant__in=user.organisations) & ~Q(kind=Kind.SURVEILLANCE)
    return applying | Q(state=State.TESTING, laboratory__in=user.organisations)


def review_queue(
    user: User, *, stage: str = "", kind: str = "", category: str = "", who: str = "", q: str = ""
) -> ApplicationQuerySet:
    """Soonest due first. With no stage named, the cases that wait for a reviewer."""
    cases = Application.objects.visible_to(user).free_of(user).exclude(submitted_at=None)
    if not user.oversees:
        return cases.none()
    if stage not in ("", "all"):
        cases = cases.filter(state=stage)
    if not stage:
        cases = cases.filter(Q(state__in=REVIEWERS_STATES) | Q(state=State.DECLINED, kind=Kind.SURVEILLANCE))
        cases = cases.exclude(state=State.APPEALED, pk__in=cases_handled_by(user))
    whose = {
        "mine": Q(assignee=user),
        "unassigned": Q(assignee=None),
        "overdue": Q(due_on__lt=timezone.localdate(), state__in=REVIEWERS_STATES),
    }
    cases = cases.filter(
        whose.get(who, Q()), Q(kind=kind) if kind else Q(), Q(product__category=category) if category else Q()
    )
    if q:
        names = [
            (f"{side}__name_{language}__icontains", q) for side in ("product", "applicant") for language in ("zh", "en")
        ]
        number = q.upper().removeprefix("A")
        cases = cases.filter(
            Q(*names, _connector=Q.OR) | (Q(pk=int(number)) if number.isdecimal() and len(number) < 12 else Q())
        )
    return cases.with_parties().order_by(F("due_on").asc(nulls_last=True), "pk")
