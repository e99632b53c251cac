from django.db import models
from django.utils import timezone
from django.utils.translation import get_language

from accounts.models.people import User


class Notice(models.Model):
    """Something that a person should know, shown on the site and mailed. The row is the truth about the mail."""

    class Mail(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        FAILED = "failed"

    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="notices")  # none: not signed up yet
    email = models.EmailField()
    texts = models.JSONField()  # by language
    particulars = models.JSONField(default=dict)  # by language: the paragraphs that follow the text
    path = models.CharField(max_length=200)
    once_key = models.CharField(max_length=100, blank=True)
    is_read = models.BooleanField(default=False)
    mail = models.CharField(max_length=10, choices=Mail, default=Mail.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["once_key", "email"], condition=~models.Q(once_key=""), name="notice_once")
        ]
        indexes = [models.Index(fields=["due_at"], condition=models.Q(mail="waiting"), name="notice_waiting")]

    def __str__(self) -> str:
        return self.text

    @property
    def text(self) -> str:
        return self.texts.get(get_language(), self.texts["en"])

    @property
    def paragraphs(self) -> list[str]:
        return self.particulars.get(get_language(), [])
