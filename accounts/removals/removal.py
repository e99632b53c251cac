from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from accounts.models import Membership, Organisation, Role, User

_MOST_LISTED = 20


def acting_memberships() -> QuerySet[Membership]:
    """Those through which someone can act today."""
    acting = Membership.objects.filter(is_approved=True, user__is_active=True, organisation__is_approved=True)
    return acting.select_related("user", "organisation").order_by("pk")


@dataclass(frozen=True)
class Removal:
    """Made before anything changes. `lost` are the memberships through which nobody will be able to act."""

    subject: User | Organisation | Membership
    lost: list[Membership]

    @classmethod
    def of(cls, subject: User | Organisation | Membership) -> Removal:
        field = "pk" if isinstance(subject, Membership) else subject._meta.model_name
        return cls(subject, list(acting_memberships().filter(**{str(field): subject.pk})))

    @property
    def kept(self) -> QuerySet[Membership]:
        return acting_memberships().exclude(pk__in=[one.pk for one in self.lost])

    def organisation(self, role: Role) -> Organisation | None:
        """The subject, if it is a whole organisation of this kind."""
        return self.subject if isinstance(self.subject, Organisation) and self.subject.role == role else None

    def deserted(self, role: Role) -> list[Organisation]:
        """Organisations of this kind that stay approved, but lose their last person."""
        left = [one.organisation for one in self.lost if one.organisation != self.subject]
        return [one for one in left if one.role == role and not self.kept.filter(organisation=one).exists()]

    def people_losing(self, role: Role) -> list[User]:
        return [
            one.user
            for one in self.lost
            if one.organisation.role == role
            and not self.kept.filter(user=one.user, organisation__kind=one.organisation.kind).exists()
        ]


@dataclass(frozen=True)
class Item:
    text: str
    path: str = ""


@dataclass(frozen=True)
class Touched:
    """One kind of thing. `items` are the first few of them that the viewer may see."""

    code: str
    title: str
    consequence: str
    count: int
    items: list[Item]

    @classmethod
    def listing(
        cls,
        code: str,
        title: str,
        consequence: str,
        rows: QuerySet[Any],
        item: Callable[[Any], Item] = lambda row: Item(str(row)),
        shown: QuerySet[Any] | None = None,
    ) -> Touched:
        listed = (rows if shown is None else shown).order_by("pk")[:_MOST_LISTED]
        return cls(code, title, consequence, rows.count(), [item(row) for row in listed])

    @property
    def unlisted(self) -> int:
        return self.count - len(self.items)
