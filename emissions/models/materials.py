from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import BilingualName, Organisation
from emissions.measurements import MaterialClass


class Category(models.TextChoices):
    FLOORING = "flooring", _("Flooring")
    WALL = "wall", _("Wall")
    CEILING = "ceiling", _("Ceiling")
    SEALANT = "sealant", _("Sealant")
    PAINT = "paint", _("Paint")
    ADHESIVE = "adhesive", _("Adhesive")
    DOOR_WINDOW = "door_window", _("Door and window")
    FURNITURE = "furniture", _("Furniture and cabinets")
    OTHER = "other", _("Other")


MATERIAL_CLASSES = [
    (MaterialClass.DRY.value, _("Dry, such as boards and flooring")),
    (MaterialClass.WET.value, _("Wet, such as paint and adhesive")),
    (MaterialClass.COMPOSITE.value, _("Composite: a dry layer on a wet one")),
]
LONGEST_MODEL_LIST = 50_000  # characters


class Material(BilingualName):
    """A company's product, a laboratory's own specimen, or a published reference specimen."""

    owner = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="materials")
    reference_code = models.CharField(max_length=40, blank=True)
    source = models.TextField(blank=True)  # the credit of a reference specimen
    category = models.CharField(_("Category"), max_length=20, choices=Category)
    material_class = models.CharField(_("Kind of material"), max_length=10, choices=MATERIAL_CLASSES)
    description = models.TextField(_("Description"), max_length=2000, blank=True)
    model_names = models.TextField(_("Models"), max_length=LONGEST_MODEL_LIST, blank=True)  # one to a line
    is_plasticised = models.BooleanField(default=False)
    picture = models.FileField(upload_to="pictures/", blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta(BilingualName.Meta):
        constraints = [
            *BilingualName.Meta.constraints,
            models.CheckConstraint(
                name="material_owned_or_reference",
                condition=models.Q(owner__isnull=False, reference_code="")
                | (models.Q(owner__isnull=True) & ~models.Q(reference_code="")),
            ),
            models.UniqueConstraint(
                fields=["reference_code"], condition=~models.Q(reference_code=""), name="one_reference_code"
            ),
        ]

    @property
    def model_list(self) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, self.model_names.splitlines()))))
