"""Figures over the whole database are kept for a few minutes, and say when they were worked out."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from django.core.cache import cache
from django.db.models import Max
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import get_language

from emissions.models import ListedRate

KEPT_MINUTES = 10

T = TypeVar("T")


def kept(name: str, filters: Mapping[str, str], work_out: Callable[[], T]) -> T:
    """Publishing a test writes new rows, and so changes the key at once.

    A search by words is never kept: anyone could fill the cache with them, and push out the limits on signing in.
    """
    if filters.get("q"):
        return work_out()
    newest = ListedRate.objects.aggregate(newest=Max("pk"))["newest"]
    chosen = ",".join(f"{key}={value}" for key, value in sorted(filters.items()) if value)
    return cast(T, cache.get_or_set(f"database:{name}:{get_language()}:{newest}:{chosen}", work_out, 60 * KEPT_MINUTES))


def kept_html(
    request: HttpRequest, template: str, filters: Mapping[str, str], figures: Callable[[], dict[str, Any]]
) -> str:
    """With its charts' request for plotly.js, which they make only as they are rendered."""

    def render() -> tuple[str, str]:
        return render_to_string(template, figures(), request), getattr(request, "plotly_url", "")

    html, request.plotly_url = kept(template, filters, render)  # type: ignore[attr-defined]
    return html
