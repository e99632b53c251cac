"""The documents issued for a label. `Certificate` is the label itself."""

from django.db import models
from django.urls import reverse

from accounts.append_only import ALWAYS
from accounts.models import User
from body.models import Identity
from certification.models.certificates import Certificate


class IssuedCertificate(models.Model):
    """Everything that one certificate prints. A label's highest serial supersedes the others."""

    immutable_when = ALWAYS

    label = models.ForeignKey(Certificate, models.PROTECT, related_name="issues")
    serial = models.PositiveIntegerField()
    stored_facts = models.JSONField()
    identity = models.ForeignKey(Identity, models.PROTECT, null=True, related_name="+")  # which holds the logo
    # A key was set at the time, so a worker that has not been given it must not make an unsigned file.
    must_be_signed = models.BooleanField()
    reason = models.TextField(blank=True)  # not public
    # Nobody, for a label granted while certificates were drawn on request and not kept.
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    issued_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["label", "serial"], name="one_certificate_serial")]

    def __str__(self) -> str:
        return f"{self.label}-{self.serial}"

    def get_absolute_url(self) -> str:
        return f"{reverse('certification:verify', args=[self.label.number])}?issue={self.serial}"

    @property
    def is_superseded(self) -> bool:
        return IssuedCertificate.objects.filter(label=self.label_id, serial__gt=self.serial).exists()


class CertificateFile(models.Model):
    """The one PDF of an issued certificate."""

    immutable_when = ALWAYS

    issue = models.OneToOneField(IssuedCertificate, models.PROTECT, related_name="pdf")
    file = models.FileField(upload_to="certificates/")
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveIntegerField()
    # Of the key's public certificate. Both are empty for an unsigned file.
    signer = models.TextField(blank=True)
    key_fingerprint = models.CharField(max_length=64, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.issue}.pdf"
