from __future__ import annotations

from datetime import date, timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import Organisation, User
from certification.models.applications import Decision
from certification.numbers import plain_number
from emissions.models import Analysis, Category, Material


class Standing(models.TextChoices):
    """What people have decided about a label. The calendar does the rest: see `Certificate.status`."""

    ACTIVE = "active", _("In force")
    SUSPENDED = "suspended", _("Suspended")
    SUSPENSION_APPEALED = "suspension_appealed", _("Suspended, under appeal")
    REVOKED = "revoked", _("Revoked")
    REVOCATION_APPEALED = "revocation_appealed", _("Revoked, under appeal")


REVOKED_STANDINGS = [Standing.REVOKED, Standing.REVOCATION_APPEALED]
_CATEGORIES = dict(Category.choices)


def months_after(day: date, months: int) -> date:
    """A day that the month lacks runs over into the next."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, 1) + timedelta(days=day.day - 1)


class CertificateQuerySet(models.QuerySet["Certificate"]):
    def with_evidence(self) -> CertificateQuerySet:
        return self.select_related("product", "holder", "analysis__scheme_version")

    def current(self) -> CertificateQuerySet:
        """Valid or suspended: those that have not ended."""
        return self.filter(valid_until__gte=timezone.localdate()).exclude(state__in=REVOKED_STANDINGS)

    def valid(self) -> CertificateQuerySet:
        today = timezone.localdate()
        return self.filter(valid_from__lte=today, valid_until__gte=today, state=Standing.ACTIVE)

    def measured(self) -> CertificateQuerySet:
        return self.filter(analysis__isnull=False)

    def numbered(self, typed: str) -> CertificateQuerySet:
        """In any case or width, with or without an ending such as (續)."""
        return self.filter(number__in=[typed, plain_number(typed)])

    def with_status(self) -> CertificateQuerySet:
        """`Certificate.status`, in SQL."""
        return self.annotate(
            status_today=models.Case(
                models.When(state__in=REVOKED_STANDINGS, then=models.Value("revoked")),
                models.When(valid_until__lt=timezone.localdate(), then=models.Value("expired")),
                models.When(~models.Q(state=Standing.ACTIVE), then=models.Value("suspended")),
                models.When(valid_from__gt=timezone.localdate(), then=models.Value("not_yet_valid")),
                default=models.Value("valid"),
            )
        )


class Certificate(models.Model):
    """A label. It keeps its number through renewals, and everything it points at is public."""

    class Status(models.TextChoices):
        VALID = "valid", _("Valid")
        SUSPENDED = "suspended", _("Suspended")
        EXPIRED = "expired", _("Expired")
        REVOKED = "revoked", _("Revoked")
        NOT_YET_VALID = "not_yet_valid", _("Not yet valid")

    class Level(models.TextChoices):
        VERY_LOW = "very_low", _("Up to a tenth of the limit")
        LOW = "low", _("Up to half the limit")
        WITHIN = "within", _("Over half the limit")

    number = models.CharField(max_length=30, unique=True)
    listed_number = models.CharField(max_length=60, blank=True, default="")  # of an imported label, as its list gave it
    state = models.CharField(max_length=30, choices=Standing, default=Standing.ACTIVE)
    holder = models.ForeignKey(Organisation, models.PROTECT, related_name="certificates")
    product = models.ForeignKey(Material, models.PROTECT, related_name="certificates")
    # None for an imported label, until a test of it is approved here. So are the rates, and the rest is blank.
    analysis = models.ForeignKey(Analysis, models.PROTECT, null=True, related_name="certificates")
    valid_from = models.DateField()
    valid_until = models.DateField()  # the last valid day

    # Copied from the product and the analysis, so that the registry filters and sorts one narrow table.
    category = models.CharField(max_length=20, choices=Category)
    grade = models.CharField(max_length=20, blank=True)
    level = models.CharField(max_length=10, choices=Level)
    hcho_rate = models.FloatField(null=True)
    tvoc_rate = models.FloatField(null=True)
    hcho_text = models.CharField(max_length=40)  # as the verdict showed it
    tvoc_text = models.CharField(max_length=40)
    hcho_is_limit = models.BooleanField(default=False)  # not detected, so the rate is the detection limit
    tvoc_is_limit = models.BooleanField(default=False)

    objects = CertificateQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="label_ends_after_it_starts", condition=models.Q(valid_until__gte=models.F("valid_from"))
            ),
            models.CheckConstraint(
                name="label_measured_or_imported",
                condition=models.Q(analysis__isnull=False, hcho_rate__isnull=False, tvoc_rate__isnull=False)
                | (
                    models.Q(analysis=None, hcho_rate=None, tvoc_rate=None, grade="", level="")
                    & ~models.Q(listed_number="")
                ),
            ),
        ]
        indexes = [
            models.Index(fields=["state", "-id"]),
            models.Index(fields=["category", "hcho_rate"]),
            models.Index(fields=["valid_until"]),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("certification:label", args=[self.number])

    @property
    def verification_url(self) -> str:
        return settings.EMICERT_SITE_URL + reverse("certification:verify", args=[self.number])

    @property
    def badge_url(self) -> str:
        return f"{settings.EMICERT_SITE_URL}{reverse('certification:badge', args=[self.number])}?lang={get_language()}"

    @property
    def status(self) -> Status:
        """Read from the calendar, so it is right even if no scheduled job has run."""
        if self.state in REVOKED_STANDINGS:
            return self.Status.REVOKED
        if self.valid_until < (today := timezone.localdate()):
            return self.Status.EXPIRED
        if self.state != Standing.ACTIVE:
            return self.Status.SUSPENDED
        return self.Status.NOT_YET_VALID if self.valid_from > today else self.Status.VALID

    def get_category_display(self) -> str:  # type: ignore[no-redef]
        """Django's own translates every category to find one, on each row of a list."""
        return str(_CATEGORIES.get(self.category, self.category))

    @property
    def is_measured(self) -> bool:
        return self.analysis_id is not None

    @property
    def awaits_first_renewal(self) -> bool:
        """Imported, and no application for it has been reviewed here."""
        return bool(self.listed_number) and not self.events.filter(kind=LabelEvent.Kind.RENEWED).exists()

    @property
    def renewal_opens(self) -> date:
        return months_after(self.valid_until, -settings.EMICERT_RENEWAL_MONTHS)


class LabelEvent(models.Model):
    """One line of a label's public history. The reasons are in the audit trail, which is not public."""

    immutable_when = ALWAYS

    class Kind(models.TextChoices):
        ISSUED = "issued", _("Issued")
        RENEWED = "renewed", _("Renewed")
        MODELS_ADDED = "models_added", _("Models added")
        CHANGED = "changed", _("Details changed")
        SURVEILLANCE_PASSED = "surveillance_passed", _("Passed a surveillance retest")
        SUSPENDED = "suspended", _("Suspended")
        REINSTATED = "reinstated", _("Reinstated")
        REVOKED = "revoked", _("Revoked")
        ADDED_UNTESTED = "added_untested", _("Models added without a test")
        CORRECTED = "corrected", _("Typing mistake corrected")
        REVOCATION_UNDONE = "revocation_undone", _("Revocation undone, as it was a mistake")
        # A list does not say when a label was suspended or revoked.
        IMPORTED = "imported", _("Imported from a list")
        IMPORTED_SUSPENDED = "imported_suspended", _("Imported from a list, as suspended")
        IMPORTED_REVOKED = "imported_revoked", _("Imported from a list, as revoked")

    label = models.ForeignKey(Certificate, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=30, choices=Kind)
    day = models.DateField()
    valid_until = models.DateField()  # as it stood after this event
    approval = models.OneToOneField(Decision, models.PROTECT, null=True, related_name="event")
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the command line

    def __str__(self) -> str:
        return f"{self.label}: {self.kind}"


class LabelCounter(models.Model):
    """The last number given under a prefix. Its row lock puts simultaneous approvals in order."""

    prefix = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.prefix}{self.last:07d}"
