"""Locking the cases that a removal touches, and writing about them."""

from collections.abc import Callable, Iterable, Iterator

from accounts.letters import Letter
from accounts.models import User
from accounts.services.notices import notify
from certification.models import Application
from certification.models.applications import ApplicationQuerySet
from certification.parties import who_may_know
from certification.services.applications import lock_case


def tell(people: Iterable[User], case: Application, letter: Callable[[], Letter]) -> None:
    notify(who_may_know(case, people), letter, case.get_absolute_url())


def locked(cases: ApplicationQuerySet) -> Iterator[Application]:
    """Company by company, so that two removals lock in one order. One that has moved on meanwhile is left out."""
    for found in cases.order_by("applicant", "pk"):
        case = lock_case(found)
        if cases.filter(pk=case.pk).exists():
            yield case
