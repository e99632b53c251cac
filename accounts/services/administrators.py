"""Those who say who belongs to an organisation. One that has people always has an administrator."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import Membership, Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import notify


def colleagues_in(organisation: Organisation) -> QuerySet[Membership]:
    present = organisation.memberships.filter(is_approved=True, user__is_active=True)
    return present.select_related("user").order_by("pk")


def administrators_of(organisation: Organisation) -> QuerySet[Membership]:
    return colleagues_in(organisation).filter(is_administrator=True)


def is_administrator(person: User, organisation: Organisation) -> bool:
    return organisation.is_approved and administrators_of(organisation).filter(user=person).exists()


def lock_organisation(organisation: Organisation) -> Organisation:
    return Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)


def require_administrator(actor: User, organisation: Organisation) -> None:
    if organisation not in actor.organisations:
        raise NotAllowed("not_your_organisation", _("Only the organisation's own people can do that."))
    if not is_administrator(actor, organisation):
        raise NotAllowed("not_an_administrator", _("Only an administrator of the organisation can do that."))


def lock_administrator_of(actor: User, organisation: Organisation) -> Organisation:
    """Asked under the lock, so that two administrators cannot put each other out at once."""
    organisation = lock_organisation(organisation)
    require_administrator(actor, organisation)
    return organisation


def record_administrator(actor: User | None, membership: Membership, is_one: bool) -> None:
    """The caller holds the organisation's lock."""
    membership.is_administrator = is_one
    membership.save(update_fields=["is_administrator"])
    audit.record(actor=actor, action="make_administrator" if is_one else "unmake_administrator", subject=membership)

    def letter() -> Letter:
        named = {"organisation": membership.organisation}
        if not is_one:
            return Letter(_("You are no longer an administrator of %(organisation)s.") % named)
        return Letter(
            _("You are now an administrator of %(organisation)s.") % named,
            why="" if actor else _("It had no other administrator."),
            to_do=_("Invite and remove its people as they come and go."),
        )

    notify({membership.user} - {actor}, letter, membership.organisation.get_absolute_url())


def ensure_administrator(organisation: Organisation) -> None:
    organisation = lock_organisation(organisation)
    if not administrators_of(organisation).exists() and (heir := colleagues_in(organisation).first()):
        record_administrator(None, heir, True)


@transaction.atomic
def set_administrator(*, actor: User, membership: Membership, is_administrator: bool) -> Membership:
    organisation = lock_administrator_of(actor, membership.organisation)
    if (current := colleagues_in(organisation).filter(pk=membership.pk).first()) is None:
        raise Refusal("not_a_colleague", _("That person is not a colleague here now."))
    if not is_administrator and not administrators_of(organisation).exclude(pk=current.pk).exists():
        raise Refusal("last_administrator", _("Make a colleague an administrator first. There must always be one."))
    if current.is_administrator != is_administrator:
        record_administrator(actor, current, is_administrator)
    return current
