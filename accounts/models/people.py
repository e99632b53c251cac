from __future__ import annotations

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import URLValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from accounts.models.admission import Admitted
from accounts.models.names import BilingualName


class Role(models.TextChoices):
    MANUFACTURER = "manufacturer", _("Manufacturer")
    LABORATORY = "laboratory", _("Laboratory")
    REVIEWER = "reviewer", _("Reviewer")
    OPERATOR = "operator", _("Operator")


class Organisation(BilingualName, Admitted):
    """A manufacturer is approved from the start; the others wait for an operator."""

    class Kind(models.TextChoices):
        MANUFACTURER = "manufacturer", _("Manufacturer")
        LABORATORY = "laboratory", _("Laboratory")
        CERTIFICATION_BODY = "certification_body", _("Certification body")

    kind = models.CharField(max_length=20, choices=Kind)
    tax_id = models.CharField(_("Business number"), max_length=20, blank=True)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    website = models.CharField(_("Website"), max_length=200, blank=True, validators=[URLValidator(["http", "https"])])
    about = models.TextField(_("About the organisation"), max_length=2000, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def get_absolute_url(self) -> str:
        return reverse("accounts:organisation", args=[self.pk])

    @property
    def role(self) -> Role:
        """The role that this organisation's members hold."""
        return Role.REVIEWER if self.kind == self.Kind.CERTIFICATION_BODY else Role(self.kind)

    @property
    def is_deserted(self) -> bool:
        """It had people, and none of them can act now."""
        present = self.memberships.filter(is_approved=True, user__is_active=True)
        return not present.exists() and self.memberships.exists()


class User(AbstractBaseUser):
    email = models.EmailField(_("Email address"), unique=True)
    name = models.CharField(_("Your name"), max_length=100)
    language = models.CharField(max_length=10, choices=settings.LANGUAGES, default="en")
    is_active = models.BooleanField(default=True)
    is_operator = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        constraints = [models.UniqueConstraint(Lower("email"), name="user_email_any_case")]

    def __str__(self) -> str:
        return self.name or self.email

    @cached_property
    def organisations(self) -> list[Organisation]:
        """Those this person may act for: the membership and the organisation are both approved."""
        if not self.is_active:
            return []
        return list(
            Organisation.objects.filter(
                is_approved=True, memberships__user=self, memberships__is_approved=True
            ).order_by("pk")
        )

    @property
    def roles(self) -> set[Role]:
        held = {organisation.role for organisation in self.organisations}
        return held | {Role.OPERATOR} if self.is_operator else held

    @property
    def oversees(self) -> bool:
        return not self.roles.isdisjoint({Role.REVIEWER, Role.OPERATOR})

    @property
    def is_awaiting_approval(self) -> bool:
        ties = self.memberships.filter(exclusion="", organisation__exclusion="")
        return ties.exclude(is_approved=True, organisation__is_approved=True).exists()

    @cached_property
    def unread_notices(self) -> int:
        return self.notices.filter(is_read=False).count()

    def organisations_as(self, role: Role) -> list[Organisation]:
        return [organisation for organisation in self.organisations if organisation.role == role]


class Membership(Admitted):
    """Kept after it ends, because a past tie to a company is still a conflict of interest."""

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="memberships")
    # Whoever is put straight into an organisation runs it. One who is invited, or asks to join, does not.
    is_administrator = models.BooleanField(default=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} ({self.organisation})"


class Invitation(models.Model):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField(db_index=True)
    is_administrator = models.BooleanField(default=False)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.email
