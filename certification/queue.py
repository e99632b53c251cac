"""Which cases wait for whom."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import User
from certification.desk.sorting import in_order, with_results
from certification.models import Application, Charge, Kind, State
from certification.models.applications import REVIEWERS_STATES
from certification.parties import cases_handled_by


def review_queue(
    user: User,
    *,
    stage: str = "",
    kind: str = "",
    category: str = "",
    who: str = "",
    q: str = "",
    result: str = "",
    sort: str = "",
) -> QuerySet[Any]:
    """Soonest due first, unless sorted otherwise. With no stage named, the cases that wait for a reviewer."""
    visible = Application.objects.visible_to(user).free_of(user).exclude(submitted_at=None)
    cases = with_results(visible.with_parties())
    if not user.oversees:
        return cases.none()
    if result:
        cases = cases.filter(verdict=result)
    if stage not in ("", "all"):
        cases = cases.filter(state=stage)
    if not stage:
        cases = cases.filter(Q(state__in=REVIEWERS_STATES) | Q(state=State.DECLINED, kind=Kind.SURVEILLANCE))
        cases = cases.exclude(state=State.APPEALED, pk__in=cases_handled_by(user))
    whose = {
        "mine": Q(assignee=user),
        "unassigned": Q(assignee=None),
        "overdue": Q(due_on__lt=timezone.localdate(), state__in=REVIEWERS_STATES),
        "unpaid": Q(pk__in=Charge.objects.holding().values("application")),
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
    return in_order(cases, sort)
