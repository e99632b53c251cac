from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from certification.models.applications import Decision
from emissions.models import Analysis, Material


class CertificateQuerySet(models.QuerySet["Certificate"]):
    def with_evidence(self) -> CertificateQuerySet:
        return self.select_related("product", "holder", "analysis__scheme_version")


class Certificate(models.Model):
    """A label. Everything it points at is public."""

    class Status(models.TextChoices):
        VALID = "valid", _("Valid")
        EXPIRED = "expired", _("Expired")

    number = models.CharField(max_length=30, unique=True)
    decision = models.OneToOneField(Decision, models.PROTECT, related_name="certificate")
    holder = models.ForeignKey(Organisation, models.PROTECT, related_name="certificates")
    product = models.ForeignKey(Material, models.PROTECT, related_name="certificates")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="certificates")
    valid_from = models.DateField()
    valid_until = models.DateField()  # the last valid day

    objects = CertificateQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="label_ends_after_it_starts", condition=models.Q(valid_until__gte=models.F("valid_from"))
            )
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("certification:label", args=[self.number])

    @property
    def status(self) -> Status:
        """Read from the calendar, so it is right even if no scheduled job has run."""
        return self.Status.VALID if timezone.localdate() <= self.valid_until else self.Status.EXPIRED


class LabelCounter(models.Model):
    """The last number given under a prefix. Its row lock puts simultaneous approvals in order."""

    prefix = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.prefix}{self.last:07d}"
