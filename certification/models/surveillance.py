from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.append_only import ALWAYS
from accounts.models import User
from certification.models.applications import Application, State
from certification.models.certificates import Certificate


class Draw(models.Model):
    """A sample of labels, with all that is needed to draw it again. A year's later draws are supplementary."""

    immutable_when = ALWAYS

    year = models.PositiveSmallIntegerField()
    number = models.PositiveSmallIntegerField()
    share_pct = models.FloatField(null=True)  # if the size was asked for as a share
    size = models.PositiveIntegerField()
    seed = models.CharField(max_length=64)
    population = models.JSONField()  # for each label: its number, its weight, and what the weight rests on
    due_on = models.DateField()
    instructions = models.TextField(max_length=4000)
    is_unannounced = models.BooleanField()
    reason = models.TextField(max_length=4000, blank=True)
    drawn_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["year", "number"], name="one_draw_number")]

    def __str__(self) -> str:
        return f"{self.year}-{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("certification:draw", args=[self.pk])

    @property
    def title(self) -> str:
        text = _("Sample for %(year)s") if self.number == 1 else _("Supplementary sample %(number)s for %(year)s")
        return text % {"year": self.year, "number": self.number - 1}


class PickQuerySet(models.QuerySet["Pick"]):
    def concerning(self, user: User) -> PickQuerySet:
        ties = user.memberships.values("organisation")
        tested = Application.objects.filter(laboratory__in=ties, label__isnull=False, submitted_at__isnull=False)
        return self.filter(models.Q(label__holder__in=ties) | models.Q(label__in=tested.values("label")))

    def visible_to(self, user: User) -> PickQuerySet:
        return self.exclude(pk__in=Pick.objects.concerning(user)) if user.oversees else self.none()


class Pick(models.Model):
    """A label that a draw chose."""

    class Status(models.TextChoices):
        OVERDUE = "overdue", gettext_lazy("Overdue")
        TO_ORDER = "to_order", gettext_lazy("To order")
        ORDERED = "ordered", gettext_lazy("Retest ordered")
        FAILED = "failed", gettext_lazy("Failed the retest")
        PASSED = "passed", gettext_lazy("Passed the retest")
        EXCUSED = "excused", gettext_lazy("Excused")

    draw = models.ForeignKey(Draw, models.PROTECT, related_name="picks")
    label = models.ForeignKey(Certificate, models.PROTECT, related_name="picks")
    due_on = models.DateField()  # for the laboratory's results
    case = models.ForeignKey(Application, models.PROTECT, null=True, related_name="picks")
    excuse = models.TextField(max_length=4000, blank=True)
    excused_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = PickQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draw", "label"], name="one_pick_per_label")]

    def __str__(self) -> str:
        return f"{self.draw} {self.label}"

    def get_absolute_url(self) -> str:
        return self.draw.get_absolute_url()

    @property
    def needs_order(self) -> bool:
        """Cancelling a retest does not let the label off."""
        return not self.excuse and (self.case is None or self.case.state == State.WITHDRAWN)

    @property
    def status(self) -> Status:
        state = self.case.state if self.case else None
        if self.excuse:
            return self.Status.EXCUSED
        if state == State.APPROVED:
            return self.Status.PASSED
        if state in (State.REJECTED, State.APPEALED):
            return self.Status.FAILED
        if self.due_on < timezone.localdate() and (self.needs_order or state in (State.TESTING, State.DECLINED)):
            return self.Status.OVERDUE
        return self.Status.TO_ORDER if self.needs_order else self.Status.ORDERED
