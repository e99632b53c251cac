"""What operators have recorded about a scheme, beside its versions."""

from django.db import models

from accounts.append_only import ALWAYS
from accounts.models import User


class LimitsConfirmation(models.Model):
    """It holds for every version of the scheme that has the same limits."""

    immutable_when = ALWAYS

    version = models.ForeignKey("emissions.SchemeVersion", models.PROTECT, related_name="+")
    document = models.CharField(max_length=500)
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.version}: {self.document}"


class RetiredScheme(models.Model):
    """Closed to new applications for as long as this row stands."""

    key = models.SlugField(max_length=40, unique=True)
    successor = models.SlugField(max_length=40)  # the default, where this one would have been
    reason = models.CharField(max_length=500)
    retired_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.key
