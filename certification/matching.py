"""A search, put to the labels' stored entries."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add

from django.db import connection
from django.db.models import Case, Expression, F, FilteredRelation, Q, QuerySet, Value, When

from certification.models import Certificate, LabelSearch
from certification.models.certificates import CertificateQuerySet
from emissions.models import Listing
from emissions.searching.finding import Reading, read
from emissions.searching.queries import Query, Way

_MOST_NEIGHBOURS = 200


def _any(conditions: Iterable[Q]) -> Q:
    return Q(*conditions, _connector=Q.OR)


def _meeting(ways: Sequence[Way], path: str = "") -> Q:
    """Keys and texts are asked for apart, so that PostgreSQL answers the first from its index alone."""
    held = _any(
        Q(*((f"{path}{'text' if way.texts else 'grams'}__contains", one) for one in way.texts or way.keys))
        for way in ways
    )
    if not all(way.keys for way in ways):
        return held
    return _any(Q((f"{path}grams__has_grams", " ".join(way.keys))) for way in ways) & held


def _condition(query: Query, path: str = "") -> Q:
    return Q(*(_meeting(term, path) for term in query.terms)) if query.terms else Q(pk__in=[])


def answering(labels: CertificateQuerySet, query: Query) -> CertificateQuerySet:
    return labels.filter(_condition(query, "search__"))


def rank(query: Query, path: str = "") -> Expression:
    """`Query.rank` of a label, in SQL."""
    exact = [
        When(Q((f"{path}pk__in", LabelSearch.objects.filter(_meeting([Way((key,))])).values("pk"))), then=place)
        for key, place in query.exact_ranks.items()
    ]
    costs: list[Expression] = [
        Case(
            *(When(Q((f"{path}search__text__has_in_order", texts)), then=int(cost)) for texts, cost in scale.steps),
            default=int(scale.otherwise),
        )
        for scale in query.scales
    ]
    return Case(*exact, default=reduce(add, costs) if costs else Value(0))


def best_first(query: Query) -> list[Expression]:
    """For labels `with_status`. Of two that match as well, the one in force comes first."""
    statuses = ["valid", "not_yet_valid", "suspended", "expired"]
    standing = [When(status_today=status, then=place) for place, status in enumerate(statuses)]
    return [rank(query), Case(*standing, default=len(statuses))]


def _some(condition: Q, most: int) -> list[int]:
    """With a plain LIMIT, PostgreSQL would be tempted to walk the whole table for a word that no label has."""
    ids = LabelSearch.objects.filter(condition).values_list("pk", flat=True)
    if connection.vendor != "postgresql":
        return list(ids[:most])
    sql, parameters = ids.query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"WITH found AS MATERIALIZED ({sql}) SELECT * FROM found LIMIT %s", [*parameters, most])
        return [pk for (pk,) in cursor.fetchall()]


class LabelShelf:
    def has(self, query: Query) -> bool:
        return bool(query.terms and _some(_condition(query), 1))

    def names_meeting(self, ways: Sequence[Way]) -> list[str]:
        labels = Certificate.objects.filter(pk__in=_some(_meeting(ways), _MOST_NEIGHBOURS))
        names = ("product__name_zh", "product__name_en", "holder__name_zh", "holder__name_en")
        return [name for row in labels.values_list(*names) for name in row]

    def numbers(self, query: Query) -> QuerySet[Certificate, tuple[str]]:
        return answering(Certificate.objects.all(), query).values_list("number")

    def ranking(self, listings: QuerySet[Listing], query: Query) -> tuple[QuerySet[Listing], Expression]:
        label = FilteredRelation("material__certificates", condition=Q(material__certificates__number=F("code")))
        return listings.alias(label=label), rank(query, "label__")


def read_for_labels(typed: str) -> Reading:
    return read(typed, LabelShelf())
