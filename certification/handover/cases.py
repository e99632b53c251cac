"""Locking the cases that a removal touches, and writing about them."""

from collections.abc import Callable, Iterable, Iterator

from accounts.letters import Letter
from accounts.models import User
from accounts.services.notices import notify
from certification.models import Application
from certification.models.applications import ApplicationQuerySet
from certification.services.applications import lock_case


def tell(people: Iterable[User], case: Application, letter: Callable[[], Letter]) -> None:
    """Nobody tied to the holder learns of an unannounced retest."""
    tied = User.objects.filter(memberships__organisation=case.applicant_id) if case.is_concealed else ()
    notify(set(people) - set(tied), letter, case.get_absolute_url())


def locked(cases: ApplicationQuerySet) -> Iterator[Application]:
    """Company by company, so that two removals lock in one order. One that has moved on meanwhile is left out."""
    for found in cases.order_by("applicant", "pk"):
        case = lock_case(found)
        if cases.filter(pk=case.pk).exists():
            yield case
