from __future__ import annotations

from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Coalesce, Round
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.append_only import ALWAYS
from accounts.models import User
from body.models import in_readers_language
from certification.models.applications import OPEN_STATES, Application, Kind

MONEY_DIGITS = 12
ZERO = Decimal(0)


def _price(name: StrOrPromise) -> models.DecimalField[Decimal | None, Decimal | None]:
    return models.DecimalField(
        name, max_digits=MONEY_DIGITS, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(ZERO)]
    )


class FeeSchedule(models.Model):
    """The prices and the rules of payment. An edit is a new row, and the one with the highest revision is in force."""

    immutable_when = ALWAYS

    class OnWithdrawal(models.TextChoices):
        CANCEL_UNPAID = "cancel_unpaid", _("What is unpaid is cancelled. What was paid is not refunded.")
        REFUND = "refund", _("The whole fee is cancelled. What was paid is refunded.")
        KEEP = "keep", _("The whole fee is still owed.")

    revision = models.PositiveIntegerField(unique=True, default=0)
    currency = models.CharField(
        _("Currency"),
        max_length=3,
        validators=[RegexValidator(r"\A[A-Za-z]{3}\Z", _("Give the currency's three letters, such as TWD."))],
    )
    fee_new = _price(Kind.NEW.label)
    fee_renewal = _price(Kind.RENEWAL.label)
    fee_addition = _price(Kind.ADDITION.label)
    fee_change = _price(Kind.CHANGE.label)
    fee_surveillance = _price(Kind.SURVEILLANCE.label)
    instructions_zh = models.TextField(_("How to pay, in Chinese"), max_length=2000, blank=True)
    instructions_en = models.TextField(_("How to pay, in English"), max_length=2000, blank=True)
    days_to_pay = models.PositiveSmallIntegerField(
        _("Days to pay"), default=30, validators=[MinValueValidator(1), MaxValueValidator(365)]
    )
    on_withdrawal = models.CharField(
        _("If a case is withdrawn or cancelled"),
        max_length=20,
        choices=OnWithdrawal,
        default=OnWithdrawal.CANCEL_UNPAID,
    )
    holds_until_paid = models.BooleanField(_("Hold approval until the fee is paid"), default=False)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["revision"]

    def __str__(self) -> str:
        return str(self.revision)

    def fee_for(self, kind: str) -> Decimal:
        return getattr(self, f"fee_{kind}") or ZERO

    @property
    def instructions(self) -> str:
        return in_readers_language(self.instructions_zh, self.instructions_en)


class ChargeQuerySet(models.QuerySet["Charge"]):
    def visible_to(self, user: User) -> ChargeQuerySet:
        """The applicant's own, and for the body's people those of cases in which they had no part."""
        seen = models.Q(application__applicant__in=user.organisations)
        if user.oversees:
            seen |= models.Q(application__in=Application.objects.free_of(user))
        return self.filter(seen)

    def with_details(self) -> ChargeQuerySet:
        parties = self.select_related("schedule", "application__applicant", "application__product")
        return parties.prefetch_related("entries__actor")

    def _with_remainder(self) -> ChargeQuerySet:
        """`Charge.balance` in SQL. It is rounded because SQLite adds decimals as floats."""
        signed = models.Case(models.When(kind=ChargeEntry.Kind.REFUND, then=-models.F("amount")), default="amount")
        standing = ChargeEntry.objects.filter(charge=models.OuterRef("pk"), strikes=None, struck_by=None).order_by()
        settled = standing.values("charge").annotate(total=models.Sum(signed)).values("total")
        return self.alias(remainder=Round(models.F("amount") - Coalesce(models.Subquery(settled), ZERO), 2))

    def in_status(self, status: str) -> ChargeQuerySet:
        """What is overdue is unpaid too."""
        conditions: dict[str, models.Q] = {
            Charge.Status.UNPAID: models.Q(remainder__gt=0),
            Charge.Status.OVERDUE: models.Q(remainder__gt=0, due_on__lt=timezone.localdate()),
            Charge.Status.REFUND_DUE: models.Q(remainder__lt=0),
            Charge.Status.SETTLED: models.Q(remainder=0),
        }
        return self._with_remainder().filter(conditions[status])

    def holding(self) -> ChargeQuerySet:
        """A hold needs both the rule that the case was filed under and today's, so turning it off frees every case."""
        last = models.Subquery(FeeSchedule.objects.order_by("-revision").values("holds_until_paid")[:1])
        held = self.alias(holds_today=last).filter(holds_today=True, schedule__holds_until_paid=True)
        waiting = held.filter(application__state__in=OPEN_STATES).exclude(application__kind=Kind.SURVEILLANCE)
        return waiting.in_status(Charge.Status.UNPAID)


class Charge(models.Model):
    """A case's fee, at the price of the day it was filed. What is still owed is worked out from its entries."""

    immutable_when = ALWAYS

    class Status(models.TextChoices):
        UNPAID = "unpaid", _("To be paid")
        OVERDUE = "overdue", _("Overdue")
        REFUND_DUE = "refund_due", _("Refund due")
        SETTLED = "settled", _("Nothing owed")

    application = models.OneToOneField(Application, models.PROTECT, related_name="+")
    schedule = models.ForeignKey(FeeSchedule, models.PROTECT, related_name="+")
    amount = models.DecimalField(max_digits=MONEY_DIGITS, decimal_places=2)
    issued_on = models.DateField()
    due_on = models.DateField()

    objects = ChargeQuerySet.as_manager()

    class Meta:
        constraints = [models.CheckConstraint(name="charge_is_positive", condition=models.Q(amount__gt=0))]

    def __str__(self) -> str:
        return self.application.reference

    def get_absolute_url(self) -> str:
        return reverse("fees:notice", args=[self.application_id])

    @property
    def currency(self) -> str:
        return self.schedule.currency

    @property
    def standing_entries(self) -> list[ChargeEntry]:
        entries = self.entries.all()
        struck = {entry.strikes_id for entry in entries}
        return [entry for entry in entries if entry.strikes_id is None and entry.pk not in struck]

    def _total(self, *kinds: str) -> Decimal:
        return sum((entry.amount for entry in self.standing_entries if entry.kind in kinds), ZERO)

    @property
    def paid(self) -> Decimal:
        return self._total(ChargeEntry.Kind.PAYMENT)

    @property
    def refunded(self) -> Decimal:
        return self._total(ChargeEntry.Kind.REFUND)

    @property
    def waived(self) -> Decimal:
        """Or cancelled with the case."""
        return self._total(ChargeEntry.Kind.WAIVER, ChargeEntry.Kind.CANCELLATION)

    @property
    def balance(self) -> Decimal:
        """What the applicant owes. Below zero, what the body owes back."""
        return self.amount - self.waived - self.paid + self.refunded

    @property
    def refund_due(self) -> Decimal:
        return max(ZERO, -self.balance)

    @property
    def status(self) -> Status:
        if (balance := self.balance) > 0:
            return self.Status.OVERDUE if self.due_on < timezone.localdate() else self.Status.UNPAID
        return self.Status.REFUND_DUE if balance else self.Status.SETTLED


class ChargeEntry(models.Model):
    """A mistaken one is never changed: a correction strikes it out, and both stay."""

    immutable_when = ALWAYS

    class Kind(models.TextChoices):
        PAYMENT = "payment", _("Payment received")
        WAIVER = "waiver", _("Waived")
        REFUND = "refund", _("Refunded")
        CANCELLATION = "cancellation", _("Cancelled with the case")
        CORRECTION = "correction", _("Entry struck out")

    charge = models.ForeignKey(Charge, models.PROTECT, related_name="entries")
    kind = models.CharField(max_length=20, choices=Kind)
    amount = models.DecimalField(max_digits=MONEY_DIGITS, decimal_places=2)
    day = models.DateField()
    reference = models.CharField(max_length=100, blank=True)
    reason = models.TextField(max_length=1000, blank=True)
    strikes = models.OneToOneField("self", models.PROTECT, null=True, related_name="struck_by")
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: by the schedule's rule
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(name="charge_entry_is_positive", condition=models.Q(amount__gt=0)),
            models.CheckConstraint(
                name="only_a_correction_strikes",
                condition=models.Q(kind="correction", strikes__isnull=False)
                | (~models.Q(kind="correction") & models.Q(strikes=None)),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.charge}: {self.kind}"
