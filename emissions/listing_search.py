"""Searching the emission database. Reference specimens are few, so they are searched in memory."""

from functools import lru_cache
from typing import Any, Protocol

from django.db.models import Case, Expression, QuerySet, When

from emissions.models import Listing
from emissions.searching.entries import Entry
from emissions.searching.finding import Reading, Shelf, SmallShelf, read
from emissions.searching.queries import Query


class Labels(Shelf, Protocol):
    def numbers(self, query: Query) -> QuerySet[Any, tuple[str]]: ...

    def ranking(self, listings: QuerySet[Listing], query: Query) -> tuple[QuerySet[Listing], Expression]:
        """The listings joined to their labels, and the rank of those."""


# The package that keeps labels adds their shelf when Django starts.
LABELS: list[Labels] = []


@lru_cache(maxsize=1000)
def _entry(code: str, category: str, *names: str) -> Entry:
    return Entry(names=names, numbers=(code,), category=category)


def reference_shelf() -> SmallShelf[str]:
    """By their codes."""
    columns = ("code", "material__category", "material__name_zh", "material__name_en")
    rows = Listing.objects.filter(is_reference=True).order_by("code").values_list(*columns)
    return SmallShelf([(row[0], _entry(*row)) for row in rows])


def read_for_listings(typed: str) -> Reading:
    return read(typed, reference_shelf(), *LABELS)


def search_listings(listings: QuerySet[Listing], typed: str) -> QuerySet[Listing]:
    """The best match first, and then reference specimens."""
    references, (labels,) = reference_shelf(), LABELS
    query = read(typed, references, labels).query
    if not query.terms:
        return listings.none()
    ranks = dict(references.ranked(query))
    codes = labels.numbers(query).union(Listing.objects.filter(code__in=ranks).values_list("code"), all=True)
    listings, labels_rank = labels.ranking(listings, query)
    rank = Case(*(When(code=code, then=int(one)) for code, one in ranks.items()), default=labels_rank)
    return listings.filter(code__in=codes).order_by(rank, "-is_reference", "code")
