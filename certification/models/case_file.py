"""What gathers around a case."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import User
from certification.models.applications import Application


class Document(models.Model):
    """Private. A newer version stands beside the older ones."""

    immutable_when = ALWAYS

    class Kind(models.TextChoices):
        INSTALLATION = "installation", _("Installation method and drawings")
        CONFORMITY = "conformity", _("Conformity to the product's CNS standard")
        DECLARATION = "declaration", _("Declaration of no asbestos or listed toxic chemicals")
        PHTHALATES = "phthalates", _("Phthalate plasticiser report")
        CHANGE_EVIDENCE = "change_evidence", _("Evidence of the change")
        REGISTRATION = "registration", _("Company registration")
        FACTORY = "factory", _("Factory registration, or a statement of its name and address")
        AGREEMENT = "agreement", _("Signed certification agreement")
        OTHER = "other", _("Other document")

    application = models.ForeignKey(Application, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=20, choices=Kind)
    version = models.PositiveIntegerField()
    file = models.FileField(upload_to="documents/")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["application", "kind", "version"], name="one_document_version")]

    def __str__(self) -> str:
        return self.name


class Comment(models.Model):
    immutable_when = ALWAYS

    class Audience(models.TextChoices):
        INTERNAL = "internal", _("Reviewers only")
        APPLICANT = "applicant", _("The applicant and reviewers")

    application = models.ForeignKey(Application, models.PROTECT, related_name="comments")
    audience = models.CharField(max_length=10, choices=Audience)
    text = models.TextField(max_length=4000)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.text[:60]
