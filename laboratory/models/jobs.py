"""What a laboratory keeps beside a commission. A commission needs none of it."""

from datetime import date

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from emissions.digits import settled
from emissions.models import Commission
from laboratory.models.equipment import Chamber


class Specimen(models.Model):
    """A blank or a null is something that nobody entered."""

    commission = models.OneToOneField(Commission, models.PROTECT, related_name="specimen")
    model_name = models.CharField(_("Model tested"), max_length=200, blank=True)
    batch = models.CharField(_("Batch"), max_length=100, blank=True)
    produced_on = models.DateField(_("Date of production"), null=True, blank=True)
    received_on = models.DateField(_("Date of receipt"))
    condition = models.CharField(_("Condition on receipt"), max_length=300, blank=True)
    photograph = models.FileField(upload_to="specimens/", blank=True)
    size = models.CharField(_("Size"), max_length=100, blank=True)
    area_m2 = models.FloatField(_("Emitting area (m²)"), null=True, blank=True)
    substrate = models.CharField(_("Substrate"), max_length=200, blank=True)
    applied_g_m2 = models.FloatField(_("Amount applied (g/m²)"), null=True, blank=True)
    chamber = models.ForeignKey(Chamber, models.PROTECT, null=True, blank=True, related_name="specimens")
    started_at = models.DateTimeField(_("Start of the test"), null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.commission} {self.batch}".strip()

    @property
    def started_on(self) -> date | None:
        return timezone.localdate(self.started_at) if self.started_at else None

    @property
    def loading_m2_m3(self) -> float | None:
        return float(f"{self.area_m2 / self.chamber.volume_m3:.6g}") if self.area_m2 and self.chamber else None

    @property
    def applied_g(self) -> float | None:
        return settled(self.area_m2 * self.applied_g_m2) if self.area_m2 and self.applied_g_m2 else None


class Tube(models.Model):
    """A row of the sampling sheet. Its name is the one that the instrument's export will give."""

    class Kind(models.TextChoices):
        SAMPLE = "sample", _("Sample")
        BLANK = "blank", _("Chamber blank")

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="tubes")
    name = models.CharField(max_length=100)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.SAMPLE)
    time_h = models.FloatField(null=True)  # none for a blank
    volume_l = models.FloatField(null=True)  # or else the flow and the duration
    flow_ml_min = models.FloatField(null=True)
    duration_min = models.FloatField(null=True)
    extract_ml = models.FloatField(null=True)
    dilution = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["commission", "name"], name="one_tube_name")]

    def __str__(self) -> str:
        return self.name
