"""What a removal does to access itself: colleagues, administrators, invitations and tokens."""

from collections.abc import Iterator

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import ApiToken, Invitation, Membership, Organisation, Role, User
from accounts.removals import Handover, Item, Removal, Touched, register
from accounts.services.administrators import ensure_administrator
from accounts.services.colleagues import open_invitations


def _invitations(removal: Removal) -> QuerySet[Invitation]:
    """They lapse, or the one who goes could come back through an invitation sent beforehand."""
    match removal.subject:
        case Organisation() as organisation:
            return open_invitations().filter(organisation=organisation)
        case Membership(user=user, organisation=organisation):
            return open_invitations().filter(
                Q(invited_by=user) | Q(email=user.email.lower()), organisation=organisation
            )
        case person:
            return open_invitations().filter(invited_by=person)


def _tokens(removal: Removal) -> QuerySet[ApiToken]:
    people = [removal.subject] if isinstance(removal.subject, User) else [one.user for one in removal.lost]
    return ApiToken.objects.filter(user__in=people, is_revoked=False)


def _heirs(removal: Removal) -> Iterator[Membership]:
    for lost in removal.lost:
        colleagues = removal.kept.filter(organisation=lost.organisation)
        if not colleagues.filter(is_administrator=True).exists():
            yield from colleagues[:1]


def _touched(removal: Removal, viewer: User) -> Iterator[Touched]:
    if isinstance(removal.subject, Organisation):
        people = User.objects.filter(memberships__in=removal.lost)
        yield Touched.listing(
            "people", _("People"), _("They keep their accounts, but can no longer act for it. They are told."), people
        )
    heirs = [Item(str(one)) for one in _heirs(removal)]
    consequence = _("No other administrator is left, so the longest-standing colleague becomes one.")
    yield Touched("administrators", _("New administrator"), consequence, len(heirs), heirs)
    deserted = [Item(str(one)) for role in Role for one in removal.deserted(role)]
    consequence = _("Nobody can act for it until an operator appoints an administrator.")
    yield Touched("deserted", _("Organisations left with nobody"), consequence, len(deserted), deserted)
    yield Touched.listing("invitations", _("Open invitations"), _("They are cancelled."), _invitations(removal))
    tokens = _tokens(removal)
    if isinstance(removal.subject, User):
        yield Touched.listing("tokens", _("API tokens"), _("They are revoked for good."), tokens)
    else:
        consequence = _("Software that uses them can no longer act for this organisation.")
        yield Touched.listing("tokens", _("API tokens"), consequence, tokens, shown=tokens.filter(user=viewer))


def _carry_out(removal: Removal, actor: User, successor: User | None) -> None:
    _invitations(removal).delete()
    if isinstance(removal.subject, User):
        for token in _tokens(removal):
            audit.record(actor=actor, action="revoke_token", subject=token)
        _tokens(removal).update(is_revoked=True)
    for lost in removal.lost:
        ensure_administrator(lost.organisation)


register(Handover(_touched, _carry_out))
