from __future__ import annotations

from django.db import models

from accounts.models import Organisation, User
from emissions.readers import Layout


class SavedLayoutQuerySet(models.QuerySet["SavedLayout"]):
    def in_use(self) -> SavedLayoutQuerySet:
        return self.filter(is_in_use=True)

    def visible_to(self, user: User) -> SavedLayoutQuerySet:
        return self.in_use().filter(laboratory__in=user.organisations)


class SavedLayout(models.Model):
    """A laboratory's answers about files with one set of headings.

    Changing or forgetting it only ends its use, so that a test can always say who taught the layout that read it.
    """

    laboratory = models.ForeignKey(Organisation, models.PROTECT, related_name="layouts")
    key = models.CharField(max_length=64)
    name = models.CharField(max_length=255, blank=True)
    answers = models.JSONField()
    taught_by = models.ManyToManyField(User, related_name="+")
    is_in_use = models.BooleanField(default=True)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = SavedLayoutQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["laboratory", "key"], condition=models.Q(is_in_use=True), name="one_layout_in_use"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def layout(self) -> Layout:
        return Layout(self.key, self.name, self.answers)

    @property
    def teachers(self) -> list[str]:
        return sorted(map(str, self.taught_by.all()))
