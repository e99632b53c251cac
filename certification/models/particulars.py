from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from body.models import Terms
from certification.models.applications import Application


class Particulars(models.Model):
    """What a case says of its applicant. A case that was sent before these were asked for is asked for none."""

    application = models.OneToOneField(Application, models.PROTECT, related_name="+")
    factory_name = models.CharField(_("Name of the factory"), max_length=200, blank=True)
    factory_address = models.CharField(_("Address of the factory"), max_length=300, blank=True)
    terms = models.ForeignKey(Terms, models.PROTECT, null=True, related_name="+")
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    accepted_at = models.DateTimeField(null=True)
    documents = models.JSONField(default=list)  # the kinds that it needed when it was sent
    # The business number at those two moments. Null until the moment comes, and empty for a company without one.
    number_when_sent = models.CharField(max_length=20, null=True)  # noqa: DJ001
    number_when_approved = models.CharField(max_length=20, null=True)  # noqa: DJ001
    approved_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="acceptance_is_whole",
                condition=models.Q(terms=None, accepted_by=None, accepted_at=None)
                | models.Q(terms__isnull=False, accepted_by__isnull=False, accepted_at__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return str(self.application)
