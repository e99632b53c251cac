"""How a run was worked out from instruments' exports, and what was identified without being quantified."""

from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils.functional import cached_property

from accounts.models import User
from emissions.findings import Finding
from emissions.models import ChamberTest, Commission, SourceFile
from emissions.stored import from_stored
from laboratory.exports.choices import Choices
from laboratory.exports.families import Method
from laboratory.exports.working import Working


class QuantificationQuerySet(models.QuerySet["Quantification"]):
    def visible_to(self, user: User) -> QuantificationQuerySet:
        """Not to the applicant, since a batch may hold other customers' samples."""
        theirs = models.Q(test__commission__laboratory__in=user.organisations)
        if user.oversees:
            theirs |= models.Q(test__commission__for_certification=True)
        return self.filter(theirs)


class Quantification(models.Model):
    """Never edited. `run` is the table that it made, which is its revision's file."""

    test = models.ForeignKey(ChamberTest, models.PROTECT, related_name="quantifications")
    run = models.ForeignKey(SourceFile, models.PROTECT, related_name="+")
    sheet = models.ForeignKey(SourceFile, models.PROTECT, related_name="+")
    exports = models.ManyToManyField(SourceFile, related_name="+")
    stored_methods = models.JSONField()
    stored_choices = models.JSONField()
    stored_workings = models.JSONField()
    stored_findings = models.JSONField()
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = QuantificationQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.test)

    def get_absolute_url(self) -> str:
        return reverse("laboratory:quantification", args=[self.pk])

    @cached_property
    def files(self) -> list[SourceFile]:
        """The exports, in the order that the workings count them in."""
        return list(self.exports.order_by("pk"))

    @property
    def methods(self) -> dict[str, Method]:
        return from_stored(dict[str, Method], self.stored_methods)

    @property
    def choices(self) -> Choices:
        return from_stored(Choices, self.stored_choices)

    @property
    def workings(self) -> list[Working]:
        return from_stored(list[Working], self.stored_workings)

    @property
    def findings(self) -> list[Finding]:
        return from_stored(list[Finding], self.stored_findings)


class IdentifiedCompound(models.Model):
    """Seen in the qualitative GC/MS run. `name` is the key of a known compound, or else as it was given."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="identified")
    name = models.CharField(max_length=200)
    cas = models.CharField(max_length=12, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["commission", "name"], name="one_identified_name")]

    def __str__(self) -> str:
        return self.name
