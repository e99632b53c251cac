"""Labels that came from a list: the list, what it said of each, and who has claimed them."""

from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import Organisation, User
from certification.models.certificates import Certificate


class LabelImport(models.Model):
    """One file, and what importing it would do or did."""

    immutable_when = "OLD.applied_at IS NOT NULL"

    file = models.FileField(upload_to="imports/")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    stored_plan = models.JSONField()
    label_count = models.PositiveIntegerField()
    left_out_count = models.PositiveIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)
    applied_at = models.DateTimeField(null=True)
    applied_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the command line

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("certification:label_import", args=[self.pk])


class ImportedHolder(models.Model):
    """A company as lists name it. Its organisation has no people, and holds its labels until a claim has consent."""

    name = models.CharField(max_length=200, unique=True)
    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="imported_holder")
    claimed_by = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="claimed_holders")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("certification:claim_holder", args=[self.pk])


class ImportedLabel(models.Model):
    """Where a label came from, and the dates that the list gave it."""

    immutable_when = ALWAYS

    label = models.OneToOneField(Certificate, models.PROTECT, related_name="origin")
    source = models.ForeignKey(LabelImport, models.PROTECT, related_name="labels")
    holder = models.ForeignKey(ImportedHolder, models.PROTECT, related_name="labels")
    valid_from = models.DateField()
    valid_until = models.DateField()

    def __str__(self) -> str:
        return str(self.label)


class Claim(models.Model):
    """A manufacturer's word that it is an imported holder, with its evidence."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for an operator")
        CONSENTED = "consented", _("Consent given")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        UNDONE = "undone", _("Consent taken back")

    holder = models.ForeignKey(ImportedHolder, models.PROTECT, related_name="claims")
    claimant = models.ForeignKey(Organisation, models.PROTECT, related_name="claims")
    state = models.CharField(max_length=20, choices=State, default=State.WAITING)
    statement = models.TextField()
    file = models.FileField(upload_to="claims/")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    reason = models.TextField(blank=True)  # the operator's, which the claimant reads
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["holder", "claimant"], condition=models.Q(state="waiting"), name="one_waiting_claim"
            ),
            models.UniqueConstraint(fields=["holder"], condition=models.Q(state="consented"), name="one_consent"),
        ]

    def __str__(self) -> str:
        return f"{self.claimant} → {self.holder}"

    def get_absolute_url(self) -> str:
        return reverse("certification:claim", args=[self.pk])
