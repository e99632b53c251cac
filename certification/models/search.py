from typing import Any

from django.db import models

from certification.models.certificates import Certificate


class LabelSearch(models.Model):
    """A label's searchable words, apart from it so that counting labels reads narrow rows."""

    label = models.OneToOneField(Certificate, models.CASCADE, primary_key=True, related_name="search")
    text = models.TextField()
    grams = models.TextField()  # separated by spaces; on PostgreSQL a GIN index holds them

    def __str__(self) -> str:
        return self.text


class HasGrams(models.Lookup):
    """Narrows a search through the index. SQLite has none, and relies on the match of `text` alone."""

    lookup_name = "has_grams"

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if connection.vendor != "postgresql":
            return "1 = 1", []
        column, parameters = self.process_lhs(compiler, connection)
        return f"string_to_array({column}, ' ') @> string_to_array(%s, ' ')", [*parameters, self.rhs]


class HasInOrder(models.Lookup):
    """Holds each of some texts, one after another. They are made of letters, digits and an entry's own signs."""

    lookup_name = "has_in_order"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} LIKE %s", [*parameters, "%".join(["", *self.rhs, ""])]


LabelSearch._meta.get_field("grams").register_lookup(HasGrams)
LabelSearch._meta.get_field("text").register_lookup(HasInOrder)
