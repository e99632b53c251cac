"""Who the laboratory is. Its name and address are its organisation's."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User


class Profile(models.Model):
    laboratory = models.OneToOneField(Organisation, models.PROTECT, related_name="laboratory_profile")
    logo = models.FileField(upload_to="logos/", blank=True)
    contact = models.CharField(_("Telephone or email"), max_length=200, blank=True)

    def __str__(self) -> str:
        return str(self.laboratory)


class Accreditation(models.Model):
    """One period. A renewal is a new row, so that an old test keeps the one that covered it."""

    laboratory = models.ForeignKey(Organisation, models.PROTECT, related_name="accreditations")
    body = models.CharField(_("Accreditation body"), max_length=200)
    number = models.CharField(_("Accreditation number"), max_length=60)
    scope = models.TextField(_("Scope"), max_length=2000)
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"))

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="accreditation_in_order", condition=models.Q(valid_from__lte=models.F("valid_until"))
            )
        ]

    def __str__(self) -> str:
        return f"{self.body} {self.number}"


class Signatory(models.Model):
    """A member who may authorise reports, for as long as they are a member and this is in force."""

    laboratory = models.ForeignKey(Organisation, models.PROTECT, related_name="signatories")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    title = models.CharField(_("Position"), max_length=100)
    is_in_force = models.BooleanField(default=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["laboratory", "user"], name="one_signatory")]

    def __str__(self) -> str:
        return str(self.user)
