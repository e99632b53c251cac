from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import Organisation, User
from emissions.models import Analysis, Commission, Material


class Kind(models.TextChoices):
    NEW = "new", _("New application")
    RENEWAL = "renewal", _("Renewal")
    ADDITION = "addition", _("Addition of models")
    CHANGE = "change", _("Change")
    SURVEILLANCE = "surveillance", _("Surveillance retest")


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    TESTING = "testing", _("At the laboratory")
    IN_REVIEW = "in_review", _("In review")
    INFORMATION_REQUESTED = "information_requested", _("Information requested")
    AWAITING_DECISION = "awaiting_decision", _("Awaiting the decision")
    APPEALED = "appealed", _("Under appeal")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    DECLINED = "declined", _("Needs another laboratory")


CLOSED_STATES = [State.APPROVED, State.REJECTED, State.WITHDRAWN]
OPEN_STATES = [state for state in State if state not in CLOSED_STATES]
REVIEWERS_STATES = [State.IN_REVIEW, State.AWAITING_DECISION, State.APPEALED]


class ApplicationQuerySet(models.QuerySet["Application"]):
    def visible_to(self, user: User) -> ApplicationQuerySet:
        """A draft is the applicant's alone."""
        submitted = models.Q(submitted_at__isnull=False)
        if not user.oversees:
            submitted &= models.Q(laboratory__in=user.organisations)
        return self.filter(submitted | models.Q(applicant__in=user.organisations)).not_concealed_from(user)

    def not_concealed_from(self, user: User) -> ApplicationQuerySet:
        """An unannounced retest is kept from everyone tied to the holder, even as a count."""
        return self.exclude(commission__is_concealed=True, applicant__in=user.memberships.values("organisation"))

    def free_of(self, user: User) -> ApplicationQuerySet:
        ties = list(user.memberships.values_list("organisation", flat=True))
        left = Commission.objects.filter(laboratory__in=ties, tests__isnull=False, left_by__isnull=False)
        cases = self.exclude(applicant__in=ties).exclude(laboratory__in=ties).exclude(label__cases__laboratory__in=ties)
        return cases.exclude(earlier_jobs__commission__in=left).exclude(label__cases__earlier_jobs__commission__in=left)

    def with_parties(self) -> ApplicationQuerySet:
        return self.select_related(
            "applicant", "product", "laboratory", "assignee", "label", "commission__scheme_version"
        )


class Application(models.Model):
    """A case. It keeps the scheme version it was filed under, through its commission."""

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.NEW)
    state = models.CharField(max_length=30, choices=State, default=State.DRAFT, db_index=True)
    applicant = models.ForeignKey(Organisation, models.PROTECT, related_name="applications")
    product = models.ForeignKey(Material, models.PROTECT, related_name="applications")
    # The label that it concerns or, once a new application is approved, the one that it earned.
    label = models.ForeignKey("certification.Certificate", models.PROTECT, null=True, related_name="cases")
    laboratory = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    scheme = models.SlugField(max_length=40)
    proposal = models.JSONField(default=dict)  # the models to add, or the names to change
    commission = models.OneToOneField(Commission, models.PROTECT, null=True, related_name="application")
    tested_model = models.TextField(blank=True, default="")
    why_representative = models.TextField(blank=True, default="")
    without_test = models.BooleanField(default=False)  # an addition of new pack sizes or names only
    equivalents = models.JSONField(default=dict)  # for such an addition: each new model, and the one that it equals

    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    due_on = models.DateField(null=True)
    checked = models.JSONField(default=list)
    recommended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    submitted_at = models.DateTimeField(null=True)
    state_since = models.DateTimeField(default=timezone.now)

    objects = ApplicationQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["product", "kind"], condition=~models.Q(state__in=CLOSED_STATES), name="one_open_application"
            ),
            models.CheckConstraint(
                name="only_an_addition_skips_its_test",
                condition=models.Q(without_test=False) | models.Q(kind=Kind.ADDITION, commission__isnull=True),
            ),
            models.CheckConstraint(
                name="later_case_has_label", condition=models.Q(kind=Kind.NEW) | models.Q(label__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("certification:case", args=[self.pk])

    @property
    def reference(self) -> str:
        return f"A{self.pk:06d}"

    @property
    def is_concealed(self) -> bool:
        """An unannounced retest whose specimen is not yet in hand. Its holder is told nothing."""
        return self.commission is not None and self.commission.is_concealed

    @property
    def needs_test(self) -> bool:
        """A change, or a new pack size, leaves the material as it is, so it rests on the label's test."""
        return self.kind != Kind.CHANGE and not self.without_test

    @property
    def awaits_first_laboratory(self) -> bool:
        """It asked to go without a test, and a reviewer has required one."""
        return self.state == State.DECLINED and self.commission_id is None

    @property
    def current_analysis(self) -> Analysis | None:
        if not self.needs_test and self.label:
            decision = self.decisions.order_by("pk").last() if self.state in CLOSED_STATES else None
            return (decision or self.label).analysis
        test = self.commission.current_test if self.commission else None
        return test.current_analysis if test else None

    @property
    def days_in_state(self) -> int:
        return (timezone.localdate() - timezone.localdate(self.state_since)).days

    @property
    def is_overdue(self) -> bool:
        return self.state in REVIEWERS_STATES and self.due_on is not None and self.due_on < timezone.localdate()


class Decision(models.Model):
    """What a person decided, apart from what the analysis computed."""

    immutable_when = ALWAYS

    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        APPEAL_UPHELD = "appeal_upheld", _("Appeal upheld")
        APPEAL_DISMISSED = "appeal_dismissed", _("Appeal dismissed")

    application = models.ForeignKey(Application, models.PROTECT, related_name="decisions")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=20, choices=Outcome)
    reason = models.TextField(blank=True)
    acknowledged = models.JSONField(default=list)  # the codes of the warnings
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["application"], condition=models.Q(outcome="approved"), name="one_approval")
        ]

    def __str__(self) -> str:
        return f"{self.application}: {self.outcome}"
