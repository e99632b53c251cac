from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from emissions.models.materials import Material


class Screening(models.Model):
    """A cheap check that a company keeps for itself. It never counts towards a label."""

    class Method(models.TextChoices):
        BAG = "bag", _("Bag method")
        DESICCATOR = "desiccator", _("Desiccator")

    material = models.ForeignKey(Material, models.PROTECT, related_name="screenings")
    method = models.CharField(max_length=12, choices=Method)
    compound = models.CharField(max_length=120)
    # The equilibrium concentration in mg/m³ for a bag; the mean in mg/L for a desiccator.
    value = models.FloatField()
    maximum_mg_l = models.FloatField(null=True, blank=True)
    alpha_m_h = models.FloatField(null=True, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.material}: {self.method}"
