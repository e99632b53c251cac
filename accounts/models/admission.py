from django.db import models
from django.utils.translation import gettext_lazy as _


class Admission(models.TextChoices):
    WAITING = "waiting", _("Waiting for approval")
    APPROVED = "approved", _("Approved")
    DECLINED = "declined", _("Request declined")
    WITHDRAWN = "withdrawn", _("Approval withdrawn")
    DISABLED = "disabled", _("Disabled")
    ENDED = "ended", _("No longer a colleague")


class Admitted(models.Model):
    """`is_approved` alone gives or denies access. `exclusion` tells one who was put out from one who waits."""

    is_approved = models.BooleanField(default=False)
    exclusion = models.CharField(max_length=10, blank=True)

    class Meta:
        abstract = True

    @property
    def admission(self) -> Admission:
        return Admission.APPROVED if self.is_approved else Admission(self.exclusion or Admission.WAITING)

    @property
    def is_waiting(self) -> bool:
        return self.admission == Admission.WAITING

    def set_admission(self, admission: Admission) -> None:
        self.is_approved = admission == Admission.APPROVED
        self.exclusion = "" if admission in (Admission.APPROVED, Admission.WAITING) else admission
        self.save(update_fields=["is_approved", "exclusion"])
