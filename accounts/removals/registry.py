from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.conf import settings
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.refusals import Refusal
from accounts.removals.removal import Removal, Touched


@dataclass(frozen=True)
class Handover:
    """`touched` is given the viewer. `carry_out` is given the actor and the successor, once access has ended."""

    touched: Callable[[Removal, User], Iterable[Touched]]
    carry_out: Callable[[Removal, User, User | None], None]
    successors: Callable[[Removal], Iterable[User]] = lambda removal: ()


_registered: list[Handover] = []


def register(handover: Handover) -> None:
    _registered.append(handover)


def _handovers() -> list[Handover]:
    autodiscover_modules("handover")
    return sorted(_registered, key=lambda one: settings.INSTALLED_APPS.index(one.touched.__module__.split(".")[0]))


def touched_by(removal: Removal, viewer: User) -> list[Touched]:
    """The higher layers first, since their work matters most."""
    return [one for handover in reversed(_handovers()) for one in handover.touched(removal, viewer) if one.count]


def successors_for(removal: Removal) -> list[User]:
    return [person for handover in _handovers() for person in handover.successors(removal)]


def hand_over(removal: Removal, *, actor: User, successor: User | None = None) -> None:
    """In the transaction that ended the access, so that a refusal undoes that too."""
    if successor and successor not in successors_for(removal):
        raise Refusal("not_eligible", _("That person cannot take over this work."), field="successor")
    for handover in _handovers():
        handover.carry_out(removal, actor, successor)
