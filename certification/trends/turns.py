"""Whose turn it was while a case waited for its first decision, read from the audit trail."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from django.db.models import Min, TextChoices
from django.utils.translation import gettext_lazy as _

from accounts.models import AuditEntry
from certification.models import Application, Kind, State
from certification.models.applications import ApplicationQuerySet
from certification.workflow import CASE_MOVES


class Turn(TextChoices):
    LABORATORY = "laboratory", _("With the laboratory")
    REVIEWERS = "reviewers", _("With the reviewers")
    APPLICANT = "applicant", _("With the applicant")


# The hand-over of a laboratory's work also moves cases.
_LEADS_TO = {action: State(move.target) for action, move in CASE_MOVES.items()} | {
    "lose_laboratory": State.DECLINED,
    "review_without_laboratory": State.IN_REVIEW,
}


@dataclass(frozen=True)
class Wait:
    decided_at: datetime
    days: dict[Turn, float]

    @property
    def total(self) -> float:
        return sum(self.days.values())


def _turn_in(state: State, kind: str) -> Turn:
    if state == State.TESTING:
        return Turn.LABORATORY
    if state == State.INFORMATION_REQUESTED or (state == State.DECLINED and kind != Kind.SURVEILLANCE):
        return Turn.APPLICANT
    return Turn.REVIEWERS


def _wait(case: Application, decided_at: datetime, moves: list[tuple[str, datetime]]) -> Wait:
    assert case.submitted_at
    began_untested = not case.needs_test or any(action == "require_test" for action, _at in moves)
    entered = [(State.IN_REVIEW if began_untested else State.TESTING, case.submitted_at)]
    entered += [(_LEADS_TO[action], at) for action, at in moves if action != "submit" and at <= decided_at]
    days = dict.fromkeys(Turn, 0.0)
    for (state, since), (_next, until) in pairwise([*entered, (State.APPROVED, decided_at)]):
        days[_turn_in(state, case.kind)] += (until - since) / timedelta(days=1)
    return Wait(decided_at, days)


def waits_of(cases: ApplicationQuerySet, since: datetime) -> list[Wait]:
    decided = cases.annotate(decided_at=Min("decisions__created_at")).filter(decided_at__gte=since)
    entries = AuditEntry.objects.filter(
        subject_type=Application._meta.label_lower, subject_id__in=decided.values("pk"), action__in=_LEADS_TO
    )
    rows = entries.order_by("subject_id", "pk").values_list("subject_id", "action", "created_at")
    moves = {pk: [row[1:] for row in many] for pk, many in groupby(rows, lambda row: row[0])}
    return [
        _wait(case, case.decided_at, moves.get(case.pk, []))
        for case in decided.only("kind", "without_test", "submitted_at")
    ]
