from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Role, User
from emissions.models import Analysis, Commission, Material


class State(models.TextChoices):
    TESTING = "testing", _("At the laboratory")
    IN_REVIEW = "in_review", _("In review")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")


OPEN_STATES = [State.TESTING, State.IN_REVIEW]


class ApplicationQuerySet(models.QuerySet["Application"]):
    def visible_to(self, user: User) -> ApplicationQuerySet:
        if user.roles & {Role.REVIEWER, Role.OPERATOR}:
            return self.all()
        return self.filter(
            models.Q(applicant__in=user.organisations) | models.Q(commission__laboratory__in=user.organisations)
        )

    def with_parties(self) -> ApplicationQuerySet:
        return self.select_related("applicant", "product", "commission__laboratory", "commission__scheme_version")


class Application(models.Model):
    """A case. It keeps the scheme version it was filed under, through its commission."""

    applicant = models.ForeignKey(Organisation, models.PROTECT, related_name="applications")
    product = models.ForeignKey(Material, models.PROTECT, related_name="applications")
    commission = models.OneToOneField(Commission, models.PROTECT, related_name="application")
    state = models.CharField(max_length=30, choices=State, default=State.TESTING, db_index=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = ApplicationQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["product"], condition=models.Q(state__in=OPEN_STATES), name="one_open_application"
            )
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("certification:case", args=[self.pk])

    @property
    def reference(self) -> str:
        return f"A{self.pk:06d}"

    @property
    def current_analysis(self) -> Analysis | None:
        test = self.commission.current_test
        return test.current_analysis if test else None


class Decision(models.Model):
    """What a person decided, apart from what the analysis computed."""

    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")

    application = models.ForeignKey(Application, models.PROTECT, related_name="decisions")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=20, choices=Outcome)
    reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["application"], condition=models.Q(outcome="approved"), name="one_approval")
        ]

    def __str__(self) -> str:
        return f"{self.application}: {self.outcome}"
