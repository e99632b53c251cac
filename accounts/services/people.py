"""A person's own name, and an operator's disabling and restoring of an account."""

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.folding import fold
from accounts.letters import Letter
from accounts.models import User
from accounts.refusals import NotAllowed, Refusal
from accounts.removals import Removal, hand_over
from accounts.services.administrators import ensure_administrator
from accounts.services.admissions import check_approver, check_reason, how_to_object
from accounts.services.notices import notify


@transaction.atomic
def change_name(*, actor: User, name: str) -> User:
    before, name = User.objects.select_for_update(no_key=True).get(pk=actor.pk).name, " ".join(name.split())
    if not any(map(str.isalnum, fold(name))):
        raise Refusal("no_name", _("A name needs at least one letter or character."), field="name")
    actor.name = name
    if name != before:
        actor.save(update_fields=["name"])
        audit.record(actor=actor, action="change_name", subject=actor, changes={"name": [before, name]})
    return actor


def check_may_disable(actor: User, person: User) -> None:
    others = User.objects.filter(is_operator=True, is_active=True).exclude(pk=person.pk)
    if actor.is_operator and person.is_operator and not others.exists():
        raise Refusal("last_operator", _("The last operator cannot be disabled."))
    check_approver(actor, person == actor)
    if not others.filter(pk=actor.pk).exists():
        raise NotAllowed("not_an_operator", _("Only an operator can do that."))


def _end_sessions(person: User) -> None:
    """A disabled account opens nothing anyway. This keeps its sessions from coming back when it is restored."""
    live = Session.objects.filter(expire_date__gt=timezone.now())
    theirs = [one.pk for one in live.iterator() if one.get_decoded().get(SESSION_KEY) == str(person.pk)]
    Session.objects.filter(pk__in=theirs).delete()


@transaction.atomic
def disable_person(*, actor: User, person: User, reason: str, successor: User | None = None) -> User:
    # Locking every operator keeps two of them from disabling each other at once.
    list(User.objects.select_for_update(no_key=True).filter(is_operator=True).order_by("pk"))
    person = User.objects.select_for_update(no_key=True).get(pk=person.pk)
    check_may_disable(actor, person)
    check_reason(reason)
    if not person.is_active:
        return person
    removal, person.is_active = Removal.of(person), False
    person.save(update_fields=["is_active"])
    _end_sessions(person)
    audit.record(actor=actor, action="disable", subject=person, reason=reason)
    hand_over(removal, actor=actor, successor=successor)
    notify([person], lambda: Letter(_("Your account has been disabled."), reason, how_to_object()), reverse("home"))
    return person


@transaction.atomic
def restore_person(*, actor: User, person: User, reason: str) -> User:
    """Their memberships count again. Their tokens, and the work that was handed on, do not come back."""
    check_approver(actor, person == actor)
    check_reason(reason)
    person = User.objects.select_for_update(no_key=True).get(pk=person.pk)
    if person.is_active:
        return person
    person.is_active = True
    person.save(update_fields=["is_active"])
    audit.record(actor=actor, action="restore", subject=person, reason=reason)
    for organisation in person.organisations:
        ensure_administrator(organisation)
    notify(
        [person],
        lambda: Letter(_("Your account has been restored."), reason, _("Sign in, and create any API tokens afresh.")),
        reverse("workspace"),
    )
    return person
