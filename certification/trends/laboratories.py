"""Whether one laboratory's work differs from the others', on like materials and by more than chance would give."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum
from statistics import median

from django.db.models import TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User
from certification.trends.jobs import Job, jobs_seen_by
from fitting.proportions import Count, stratified_p_value, wilson_interval

PERIOD = timedelta(days=730)
FEWEST = 10  # comparable tests, at the laboratory and at the others
CHANCE = 0.05  # of any false finding on the whole page

Stratum = tuple[str, str, str]
Tally = dict[int, dict[Stratum, Count]]  # by laboratory


class Measure(TextChoices):
    PASSED = "passed", _("Passed in the end")
    FAILED_FIRST = "failed_first", _("Failed at the first result")
    REVISED = "revised", _("Result changed by a revision")
    NON_DETECT = "non_detect", _("Formaldehyde or TVOC not detected")
    JUST_UNDER = "just_under", _("Passes within 10% of a limit")
    SLOW = "slow", _("Took longer than usual")


class Finding(StrEnum):
    HIGHER = "higher"
    LOWER = "lower"
    NO_CLEAR_DIFFERENCE = "no_clear_difference"
    TOO_FEW = "too_few"


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Of the comparable tests or, where those are too few, of all the laboratory's."""

    measure: Measure
    hits: int
    of: int
    interval: tuple[float, float] | None
    finding: Finding = Finding.TOO_FEW
    expected_share: float | None = None  # the others' shares, weighted by this laboratory's mix
    p_value: float | None = None

    @property
    def differs(self) -> bool:
        return self.finding in (Finding.HIGHER, Finding.LOWER)


@dataclass(frozen=True, kw_only=True)
class Laboratory:
    id: int
    name: str
    tests: int
    median_days: float
    comparisons: list[Comparison]


def _tallies(jobs: Sequence[Job]) -> dict[Measure, Tally]:
    days: dict[Stratum, list[float]] = defaultdict(list)
    for job in jobs:
        days[job.stratum].append(round(job.days))
    usual = {stratum: median(many) for stratum, many in days.items()}
    outcomes: dict[Measure, Callable[[Job], bool | None]] = {
        Measure.PASSED: lambda job: job.passed,
        Measure.FAILED_FIRST: lambda job: job.failed_first,
        Measure.REVISED: lambda job: job.was_revised,
        Measure.NON_DETECT: lambda job: job.has_non_detect,
        Measure.JUST_UNDER: lambda job: job.is_just_under if job.passed else None,
        Measure.SLOW: lambda job: round(job.days) > usual[job.stratum],
    }
    tallies: dict[Measure, Tally] = {measure: {job.laboratory: {} for job in jobs} for measure in Measure}
    for measure, outcome_of in outcomes.items():
        for job in jobs:
            if (outcome := outcome_of(job)) is not None:
                counts = tallies[measure][job.laboratory]
                counts[job.stratum] = _sum([counts.get(job.stratum, Count(0, 0)), Count(outcome, 1)])
    return tallies


def _sum(counts: Sequence[Count]) -> Count:
    return Count(sum(one.hits for one in counts), sum(one.of for one in counts))


def _compare(measure: Measure, own: dict[Stratum, Count], rest: list[dict[Stratum, Count]]) -> Comparison:
    def counted(count: Count) -> Comparison:
        interval = wilson_interval(count) if count.of else None
        return Comparison(measure=measure, hits=count.hits, of=count.of, interval=interval)

    pairs = [(count, _sum([one[stratum] for one in rest if stratum in one])) for stratum, count in own.items()]
    pairs = [(count, others) for count, others in pairs if others.of]
    mine, theirs = _sum([count for count, _others in pairs]), _sum([others for _count, others in pairs])
    if min(mine.of, theirs.of) < FEWEST:
        return counted(_sum(list(own.values())))
    return replace(
        counted(mine),
        finding=Finding.NO_CLEAR_DIFFERENCE,
        expected_share=sum(count.of * others.hits / others.of for count, others in pairs) / mine.of,
        p_value=stratified_p_value(pairs),
    )


def _against_the_rest(measure: Measure, tally: Tally) -> dict[int, Comparison]:
    return {
        pk: _compare(measure, own, [counts for other, counts in tally.items() if other != pk])
        for pk, own in tally.items()
    }


def _judged(measure: Measure, tally: Tally, threshold: float) -> dict[int, Comparison]:
    """One that stands out would make the others seem to, so they are compared again without it.

    Of two laboratories, neither is the yardstick: both differ.
    """
    found = _against_the_rest(measure, tally)
    chances = {pk: one.p_value for pk, one in found.items() if one.p_value is not None and one.p_value < threshold}
    if not chances:
        return found
    apart = {
        pk: replace(one, finding=Finding.HIGHER if one.hits / one.of > (one.expected_share or 0) else Finding.LOWER)
        for pk, one in found.items()
        if pk in chances and math.isclose(chances[pk], min(chances.values()))
    }
    return apart | _judged(measure, {pk: counts for pk, counts in tally.items() if pk not in apart}, threshold)


def compare(jobs: Sequence[Job]) -> dict[int, list[Comparison]]:
    """By laboratory. `CHANCE` is divided among all the comparisons that can be made (Bonferroni)."""
    tallies = _tallies(jobs)
    plain = (one for measure, tally in tallies.items() for one in _against_the_rest(measure, tally).values())
    threshold = CHANCE / max(1, sum(one.p_value is not None for one in plain))
    judged = [_judged(measure, tally, threshold) for measure, tally in tallies.items()]
    return {pk: [found[pk] for found in judged] for pk in judged[0]}


def laboratories_for(viewer: User) -> list[Laboratory]:
    jobs = jobs_seen_by(viewer, timezone.now() - PERIOD)
    comparisons = compare(jobs)
    return [
        Laboratory(id=one.pk, name=str(one), tests=len(days), median_days=median(days), comparisons=comparisons[one.pk])
        for one in Organisation.objects.filter(pk__in=comparisons).order_by("pk")
        for days in [[job.days for job in jobs if job.laboratory == one.pk]]
    ]
