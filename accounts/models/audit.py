from django.db import models

from accounts.append_only import ALWAYS
from accounts.models.people import User


class AuditEntry(models.Model):
    """Who did what to which row, when and why. Written in the transaction that made the change."""

    immutable_when = ALWAYS

    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the system
    action = models.CharField(max_length=60)
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    reason = models.TextField(blank=True)
    details = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.action} {self.subject_type} {self.subject_id}"
