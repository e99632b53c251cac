"""Quality control that belongs to an instrument. No row here is ever edited."""

from __future__ import annotations

from datetime import date, timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import User
from emissions.digits import beside_limits, settled
from emissions.messages import Message
from emissions.models import ChamberTest, Commission
from emissions.quality_control import RECOVERY_PCT, Outcome, Record, RecordKind
from emissions.quality_control.rules import judge_record
from laboratory.models.equipment import Instrument


class Entered(models.Model):
    immutable_when = ALWAYS

    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True


class RecordState(models.TextChoices):
    NOT_YET = "not_yet", _("Not yet in force")
    IN_FORCE = "in_force", _("In force")
    EXPIRED = "expired", _("Expired")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class QualityRecord(Entered):
    """A calibration, a precision or a detection limit of one instrument, method and compound."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="records")
    method = models.CharField(max_length=100)
    compound = models.CharField(max_length=120)
    kind = models.CharField(max_length=20, choices=[(kind.value, kind.value) for kind in RecordKind])
    valid_from = models.DateField()
    valid_until = models.DateField()
    unit = models.CharField(max_length=10)
    as_derivative = models.BooleanField(default=False)
    standards = models.JSONField(default=list)
    replicates = models.JSONField(default=list)
    repeat = models.JSONField(default=list)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="record_period_in_order", condition=models.Q(valid_from__lte=models.F("valid_until"))
            )
        ]

    def __str__(self) -> str:
        return f"{self.instrument} {self.compound} {self.kind} {self.valid_from}"

    def get_absolute_url(self) -> str:
        return reverse("laboratory:quality_record", args=[self.pk])

    @property
    def ending(self) -> RecordEnding | None:
        """The one that takes effect first."""
        return min(self.endings.all(), key=lambda ending: (ending.from_day, ending.pk), default=None)

    @property
    def last_day(self) -> date:
        """Before `valid_from`, if it has been withdrawn or wholly replaced."""
        return ending.from_day - timedelta(days=1) if (ending := self.ending) else self.valid_until

    @property
    def is_void(self) -> bool:
        return self.last_day < self.valid_from

    @property
    def outcome(self) -> Outcome:
        return judge_record(self.copy())

    @property
    def kind_label(self) -> Message:
        return RecordKind(self.kind).label

    @property
    def state(self) -> RecordState:
        """As of today."""
        today, endings = timezone.localdate(), self.endings.all()
        if any(ending.successor_id is None for ending in endings):
            return RecordState.WITHDRAWN
        if self.is_void or self.last_day < today:
            return RecordState.SUPERSEDED if endings else RecordState.EXPIRED
        return RecordState.IN_FORCE if self.valid_from <= today else RecordState.NOT_YET

    def copy(self, *, last_day: date | None = None) -> Record:
        return Record(
            id=self.pk,
            kind=RecordKind(self.kind),
            valid_from=self.valid_from,
            valid_until=last_day or self.valid_until,
            unit=self.unit,
            as_derivative=self.as_derivative,
            standards=[list(map(float, pair)) for pair in self.standards],
            replicates=list(map(float, self.replicates)),
            repeat=list(map(float, self.repeat)),
        )


class RecordEnding(Entered):
    """A record superseded from a day on, or, with no successor, withdrawn for its whole period."""

    record = models.ForeignKey(QualityRecord, models.PROTECT, related_name="endings")
    successor = models.OneToOneField(QualityRecord, models.PROTECT, null=True, related_name="replaced")
    from_day = models.DateField()
    reason = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["record"], condition=models.Q(successor=None), name="one_withdrawal"),
            models.CheckConstraint(name="ending_has_reason", condition=~models.Q(reason="")),
        ]

    def __str__(self) -> str:
        return f"{self.record}: {self.reason}"


class InstrumentCheck(Entered):
    """A point of the control chart: a test's own check sample, or a daily standard."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="checks")
    commission = models.ForeignKey(Commission, models.PROTECT, null=True, related_name="instrument_checks")
    compound = models.CharField(max_length=120)
    day = models.DateField()
    added = models.FloatField()
    found = models.FloatField()

    class Meta:
        constraints = [
            models.CheckConstraint(name="check_has_amounts", condition=models.Q(added__gt=0, found__gte=0)),
        ]

    def __str__(self) -> str:
        return f"{self.instrument} {self.compound} {self.day}"

    def get_absolute_url(self) -> str:
        return reverse("laboratory:instrument_check", args=[self.pk])

    @property
    def recovery_pct(self) -> float:
        return settled(100 * self.found / self.added)

    @property
    def recovery_text(self) -> str:
        return beside_limits(self.recovery_pct, RECOVERY_PCT)

    @property
    def passed(self) -> bool:
        return RECOVERY_PCT[0] <= self.recovery_pct <= RECOVERY_PCT[1]

    @property
    def is_withdrawn(self) -> bool:
        return hasattr(self, "withdrawal")


class CheckWithdrawal(Entered):
    instrument_check = models.OneToOneField(InstrumentCheck, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()

    class Meta:
        constraints = [models.CheckConstraint(name="withdrawal_has_reason", condition=~models.Q(reason=""))]

    def __str__(self) -> str:
        return f"{self.instrument_check}: {self.reason}"


class Reliance(models.Model):
    """An index into a revision's stored quality control, to find the tests behind an instrument or a record."""

    immutable_when = ALWAYS

    test = models.ForeignKey(ChamberTest, models.PROTECT, related_name="reliances")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="reliances")
    compound = models.CharField(max_length=120)
    day = models.DateField()
    peak = models.FloatField()  # the run's highest value, which tells a new measurement from a new account of the old
    records = models.ManyToManyField(QualityRecord, related_name="reliances")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["test", "instrument", "compound"], name="one_reliance")]

    def __str__(self) -> str:
        return f"{self.test} {self.instrument} {self.compound}"
