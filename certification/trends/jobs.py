"""Each laboratory's job for a case, as the few facts that can be counted."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any

from accounts.models import User
from emissions.analysis import Verdict
from emissions.digits import settled
from emissions.models import Analysis, Commission

JUST_UNDER = 0.1  # of the limit


@dataclass(frozen=True, kw_only=True)
class Job:
    laboratory: int
    stratum: tuple[str, str, str]  # category, kind of material and scheme
    finished_at: datetime  # when its first pass or fail was uploaded
    days: float  # from the order until then
    passed: bool
    failed_first: bool
    was_revised: bool
    has_non_detect: bool
    is_just_under: bool


def _is_just_under(analyte: dict[str, Any]) -> bool:
    if analyte["rate"] is None or analyte["qualifier"] == "<":
        return False
    return settled(analyte["rate"]) >= settled((1 - JUST_UNDER) * analyte["limit"]["value"])


def _job(results: list[Any]) -> Job:
    first, last = results[0], results[-1]
    analytes = last.stored_result__analytes.values()
    # Entering quality control makes a revision too, and a new engine may move a rate within one.
    rates = {one.test: (one.hcho_rate, one.tvoc_rate) for one in results}
    return Job(
        laboratory=first.test__commission__laboratory,
        stratum=(
            first.test__commission__material__category,
            first.test__commission__material__material_class,
            first.scheme_version__key,
        ),
        finished_at=first.test__created_at,
        days=(first.test__created_at - first.test__commission__created_at) / timedelta(days=1),
        passed=last.verdict == Verdict.PASS,
        failed_first=first.verdict == Verdict.FAIL,
        was_revised=len(set(rates.values())) > 1,
        has_non_detect=any(analyte["qualifier"] == "<" for analyte in analytes),
        is_just_under=any(map(_is_just_under, analytes)),
    )


def jobs_seen_by(viewer: User, since: datetime) -> list[Job]:
    """Those with a pass or a fail, even if their case was then withdrawn or went to another laboratory."""
    conclusive = Analysis.objects.filter(verdict__in=[Verdict.PASS, Verdict.FAIL])
    recent = conclusive.filter(test__created_at__gte=since).values("test__commission")
    visible = Commission.objects.visible_to(viewer).filter(for_certification=True, pk__in=recent)
    results = (
        conclusive.filter(test__commission__in=visible.exclude(laboratory=None))
        .order_by("test__commission", "test__revision", "pk")
        .values_list(
            *("verdict", "hcho_rate", "tvoc_rate", "stored_result__analytes", "scheme_version__key"),
            *("test", "test__created_at", "test__commission", "test__commission__created_at"),
            *("test__commission__material__category", "test__commission__material__material_class"),
            "test__commission__laboratory",
            named=True,
        )
    )
    jobs = (_job(list(many)) for _pk, many in groupby(results, lambda one: one.test__commission))
    return [job for job in jobs if job.finished_at >= since]
