"""Which of a label's models were tested."""

from django.db import models

from certification.models.certificates import Certificate


class Family(models.Model):
    """Approvals write it. A label without one has no record of which model was tested."""

    label = models.OneToOneField(Certificate, models.PROTECT, related_name="family")
    tested_model = models.TextField(blank=True)  # in the test on which the label rests
    tested_additions = models.JSONField(default=list)  # each in the test of an addition since then
    equivalents = models.JSONField(default=dict)  # each model let in without a test since then, and the one it equals

    def __str__(self) -> str:
        return f"{self.label}: {self.tested_model}"
