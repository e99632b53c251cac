"""What a label's test means, worked out ahead so that its page need not open the test."""

from django.db import models

from emissions.models import Analysis


class Digest(models.Model):
    """It holds nothing that can change, such as a status. Any row may be deleted, and is then made again."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+", db_index=False)
    edition = models.CharField(max_length=16)  # of the code and the translations that made it
    category = models.CharField(max_length=20)
    material_class = models.CharField(max_length=10)
    language = models.CharField(max_length=10)
    # JSON as text, since PostgreSQL's own type would reorder the keys.
    for_page = models.TextField()
    for_api = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["analysis", "edition", "category", "material_class", "language"], name="one_digest"
            )
        ]

    def __str__(self) -> str:
        return f"{self.analysis_id}: {self.language}"
