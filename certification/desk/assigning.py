"""Assigning several cases at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext as _

from accounts.models import User
from accounts.refusals import Refusal
from certification.models import Application
from certification.services.case_file import assign

MOST_AT_ONCE = 100


@dataclass(frozen=True)
class Assignments:
    assigned: list[int] = field(default_factory=list)
    refused: dict[int, Refusal] = field(default_factory=dict)


def assign_many(
    *, actor: User, applications: Iterable[int], assignee: User | None, due_on: date | None = None
) -> Assignments:
    """Each case stands alone, so one that is refused does not hold up the others."""
    wanted, outcome = set(applications), Assignments()
    # In the order of their companies, whose rows are locked.
    for case in Application.objects.visible_to(actor).filter(pk__in=wanted).order_by("applicant", "pk"):
        wanted.remove(case.pk)
        try:
            assign(actor=actor, application=case, assignee=assignee, due_on=due_on)
        except Refusal as refusal:
            outcome.refused[case.pk] = refusal
        else:
            outcome.assigned.append(case.pk)
    outcome.refused.update(dict.fromkeys(sorted(wanted), Refusal("not_found", _("There is no such case."))))
    return outcome
