"""How the trail names a row, and where it links to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.urls import reverse

from accounts.models import User


@dataclass(frozen=True)
class Subject:
    name: str
    url: str = ""


@dataclass(frozen=True)
class _Kind:
    name: Callable[[Any], object] = str
    url: Callable[[Any], str] = lambda row: row.get_absolute_url() if hasattr(row, "get_absolute_url") else ""
    related: tuple[str, ...] = ()


def _page(route: str) -> Callable[[Any], str]:
    return lambda row: reverse(route)


_KINDS = {
    "accounts.user": _Kind(url=lambda row: reverse("accounts:person", args=[row.pk])),
    "accounts.organisation": _Kind(url=lambda row: reverse("accounts:directory_organisation", args=[row.pk])),
    "accounts.membership": _Kind(
        url=lambda row: reverse("accounts:person", args=[row.user_id]), related=("user", "organisation")
    ),
    "certification.application": _Kind(lambda row: f"{row} ({row.product})", related=("product",)),
    "certification.certificate": _Kind(
        lambda row: f"{row} ({row.product})",
        lambda row: reverse("certification:manage_label", args=[row.number]),
        ("product",),
    ),
    "certification.charge": _Kind(related=("application",)),
    "certification.claim": _Kind(related=("claimant", "holder")),
    "certification.pick": _Kind(related=("draw", "label")),
    "certification.misusereport": _Kind(url=_page("certification:misuse_reports")),
    "certification.recheck": _Kind(url=_page("certification:rechecks")),
    "emissions.commission": _Kind(related=("material",)),
    "emissions.analysis": _Kind(
        lambda row: row.test.commission,
        lambda row: row.test.commission.get_absolute_url(),
        ("test__commission__material",),
    ),
    "emissions.schemeversion": _Kind(url=_page("certification:schemes")),
    # A laboratory's own records, which an operator cannot open.
    "laboratory.qualityrecord": _Kind(url=lambda row: "", related=("instrument",)),
    "laboratory.instrumentcheck": _Kind(url=lambda row: "", related=("instrument",)),
}


def subjects_of(subject_type: str, ids: set[int], reader: User) -> dict[int, Subject]:
    """A row that is gone, or that the reader may not see, is given by its number alone."""
    kind, rows = _KINDS.get(subject_type, _Kind()), apps.get_model(subject_type)._default_manager.all()
    if hasattr(rows, "visible_to"):
        rows = rows.visible_to(reader)
    if kind.related:
        rows = rows.select_related(*kind.related)
    found = {row.pk: Subject(str(kind.name(row)), kind.url(row)) for row in rows.filter(pk__in=ids)}
    return {pk: found.get(pk, Subject(f"#{pk}")) for pk in ids}
