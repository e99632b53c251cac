from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation


class Equipment(models.Model):
    """Retired, and never deleted, since tests name it."""

    laboratory = models.ForeignKey(Organisation, models.PROTECT, related_name="%(class)ss")
    name = models.CharField(_("Name"), max_length=100)
    is_retired = models.BooleanField(default=False)

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["laboratory", "name"], name="one_%(class)s_name")]

    def __str__(self) -> str:
        return self.name


class Chamber(Equipment):
    volume_m3 = models.FloatField(_("Volume (m³)"))


class Instrument(Equipment):
    description = models.CharField(_("Make, model and serial number"), max_length=200, blank=True)
