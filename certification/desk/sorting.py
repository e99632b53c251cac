"""A case's result in SQL, and the orders in which the queue can be read."""

from typing import Any

from django.db.models import (
    BigIntegerField,
    Case,
    CharField,
    Expression,
    F,
    FloatField,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Value,
    When,
)
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce, Greatest, Lower, NullIf
from django.utils.translation import get_language

from certification.models import Application, Decision, Kind
from certification.models.applications import CLOSED_STATES
from emissions.analysis import Verdict
from emissions.models import Analysis

COLUMNS = ("product", "result", "nearness", "waiting", "reviewer", "due")


def with_results(cases: QuerySet[Application]) -> QuerySet[Any]:
    """Adds `analysis_id`, which is `Application.current_analysis` in SQL, and its `verdict`."""
    own = Analysis.objects.filter(
        test__commission=OuterRef("commission"),
        test__is_superseded=False,
        scheme_version=OuterRef("commission__scheme_version"),
    )
    decided = Decision.objects.filter(application=OuterRef("pk"), application__state__in=CLOSED_STATES)
    of_the_label = Coalesce(Subquery(decided.order_by("-pk").values("analysis")[:1]), "label__analysis")
    judged: QuerySet[Any] = cases.annotate(
        analysis_id=Case(
            When(Q(kind=Kind.CHANGE) | Q(without_test=True), then=of_the_label),
            default=Subquery(own.order_by("-pk").values("pk")[:1]),
            output_field=BigIntegerField(),
        )
    )
    return judged.alias(verdict=_of_analysis(F("verdict")))


def _of_analysis(value: Any) -> Subquery:
    return Subquery(Analysis.objects.filter(pk=OuterRef("analysis_id")).values(wanted=value))


def _nearness() -> Subquery:
    hcho, tvoc = (
        F(f"{name.lower()}_rate") / Cast(KT(f"stored_result__analytes__{name}__limit__value"), FloatField())
        for name in ("HCHO", "TVOC")
    )
    return _of_analysis(Greatest(Coalesce(hcho, tvoc), Coalesce(tvoc, hcho)))


def _product_name() -> Expression:
    first, second = ("zh", "en") if get_language() == "zh-hant" else ("en", "zh")
    return Lower(Coalesce(NullIf(f"product__name_{first}", Value("")), f"product__name_{second}"))


def in_order(cases: QuerySet[Any], sort: str) -> QuerySet[Any]:
    """`sort` is one of `COLUMNS`, after "-" for the other way round. A case with no such value always comes last."""
    worst_first = (Verdict.FAIL, Verdict.INCONCLUSIVE, Verdict.PASS)
    keys: dict[str, Any] = {
        "product": _product_name(),
        "result": Case(*(When(verdict=verdict, then=rank) for rank, verdict in enumerate(worst_first))),
        "nearness": _nearness(),
        "waiting": F("state_since"),
        "reviewer": Lower(Coalesce(NullIf("assignee__name", Value("")), "assignee__email", output_field=CharField())),
        "due": F("due_on"),
    }
    key = keys[sort.removeprefix("-") or "due"]
    first = key.desc(nulls_last=True) if sort.startswith("-") else key.asc(nulls_last=True)
    return cases.order_by(first, F("due_on").asc(nulls_last=True), "pk")
