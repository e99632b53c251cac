"""Reports are only ever added to. A draft is a report that has no authorisation."""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import Organisation, User
from emissions.models import Analysis, ChamberTest, Commission
from emissions.stored import from_stored
from laboratory.reports.blocks import Wording


class ReportPolicy(models.Model):
    laboratory = models.OneToOneField(Organisation, models.PROTECT, related_name="report_policy")
    needs_second_person = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.laboratory)


class ReportQuerySet(models.QuerySet["Report"]):
    def authorised(self) -> ReportQuerySet:
        return self.filter(authorisation__isnull=False)

    def visible_to(self, user: User) -> ReportQuerySet:
        """A draft stays inside its laboratory."""
        is_seen = models.Q(authorisation__isnull=False) | models.Q(commission__laboratory__in=user.organisations)
        return self.filter(is_seen, commission__in=Commission.objects.visible_to(user))


class Report(models.Model):
    immutable_when = ALWAYS

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="reports")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="reports")
    number = models.CharField(max_length=40)  # the drafts of one issue share it
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments")

    customer = models.CharField(_("Customer"), max_length=200, blank=True)
    customer_address = models.CharField(_("Customer's address"), max_length=300, blank=True)
    method = models.TextField(_("Test method"), max_length=2000)
    departures = models.TextField(_("Departures from the method"), max_length=2000, blank=True)
    with_annex = models.BooleanField(_("Add an annex with the charts and fitted curves"), default=False)
    reason = models.TextField(_("What changed, and why?"), max_length=1000, blank=True)

    concerns = models.JSONField(default=list)  # the codes of the doubts about quality control that it prints
    content = models.JSONField()  # a Wording for each language
    sha256 = models.CharField(max_length=64)  # of the content
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="amendment_has_reason", condition=models.Q(replaces__isnull=True) | ~models.Q(reason="")
            )
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("laboratory:report", args=[self.pk])

    def wording(self, language: str) -> Wording:
        return from_stored(Wording, self.content[language])

    @property
    def is_authorised(self) -> bool:
        return hasattr(self, "authorisation")


class Authorisation(models.Model):
    """With the signatory's name and position as they were that day."""

    immutable_when = ALWAYS

    report = models.OneToOneField(Report, models.PROTECT, related_name="authorisation")
    number = models.CharField(max_length=40, unique=True)
    signatory = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=254)
    title = models.CharField(max_length=100)
    is_own_work = models.BooleanField()  # the signatory saved the results or prepared the report
    created_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.number


class StoredPdf(models.Model):
    immutable_when = ALWAYS

    file = models.FileField(upload_to="reports/")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class ReportFile(StoredPdf):
    report = models.ForeignKey(Report, models.PROTECT, related_name="files")
    language = models.CharField(max_length=10, choices=settings.LANGUAGES)

    class Meta:
        ordering = ["language"]
        constraints = [models.UniqueConstraint(fields=["report", "language"], name="one_report_file")]


class SignedReportQuerySet(models.QuerySet["SignedReport"]):
    def visible_to(self, user: User) -> SignedReportQuerySet:
        return self.filter(test__commission__in=Commission.objects.visible_to(user))


class SignedReport(StoredPdf):
    """The laboratory's own PDF about one revision. Neither its words nor its signature are checked."""

    test = models.ForeignKey(ChamberTest, models.PROTECT, related_name="signed_reports")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    reason = models.TextField(max_length=1000, blank=True)
    attached_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = SignedReportQuerySet.as_manager()
