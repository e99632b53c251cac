from django.db import models

from accounts.models import User
from certification.models.certificates import Certificate


class MisuseReport(models.Model):
    """From anyone. The number is kept as it was seen, because a forged one matches no label."""

    number = models.CharField(max_length=60, blank=True)
    label = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="misuse_reports")
    seen_at = models.CharField(max_length=300)
    description = models.TextField(max_length=4000)
    contact = models.EmailField(blank=True)
    is_closed = models.BooleanField(default=False)
    outcome = models.TextField(blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"M{self.pk:06d}"
