"""Volume, waiting time and pass rate: month by month, and the last 90 days against the 90 before."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from itertools import pairwise
from statistics import fmean, median
from typing import TypeVar

from django.utils import timezone

from accounts.models import User
from certification.models import Application
from certification.models.certificates import months_after
from certification.trends.jobs import Job, jobs_seen_by
from certification.trends.turns import Turn, Wait, waits_of
from fitting.proportions import Count, even_split_p_value, stratified_p_value, wilson_interval

MONTHS = 12
PERIOD = timedelta(days=90)
FEWEST = 10
_CHANCE = 0.05 / 3  # shared among the three questions

T = TypeVar("T")


class Movement(StrEnum):
    UP = "up"
    DOWN = "down"
    UNCLEAR = "unclear"
    TOO_FEW = "too_few"


@dataclass(frozen=True, kw_only=True)
class Span:
    first_day: date
    received: int
    decided: int
    median_days: float | None
    mean_days_by_turn: dict[str, float]  # means, since they add up to the whole
    tests: int
    passed: int
    pass_rate_interval: tuple[float, float] | None


@dataclass(frozen=True, kw_only=True)
class Trends:
    months: list[Span]  # the last is not over
    recent: Span
    earlier: Span
    volume: Movement
    waiting: Movement
    pass_rate: Movement


@dataclass(frozen=True)
class _Events:
    received: list[datetime]
    waits: list[Wait]
    jobs: list[Job]

    def within(self, start: datetime, end: datetime) -> "_Events":
        def chosen(events: Iterable[T], moment: Callable[[T], datetime]) -> list[T]:
            return [one for one in events if start <= moment(one) < end]

        return _Events(
            chosen(self.received, lambda at: at),
            chosen(self.waits, lambda wait: wait.decided_at),
            chosen(self.jobs, lambda job: job.finished_at),
        )

    @property
    def passes(self) -> Count:
        return Count(sum(job.passed for job in self.jobs), len(self.jobs))

    def waits_over(self, days: float) -> Count:
        return Count(sum(wait.total > days for wait in self.waits), len(self.waits))

    def span(self, start: datetime) -> Span:
        waits, passes = self.waits, self.passes
        return Span(
            first_day=timezone.localdate(start),
            received=len(self.received),
            decided=len(waits),
            median_days=median(wait.total for wait in waits) if waits else None,
            mean_days_by_turn={turn.value: fmean(wait.days[turn] for wait in waits) for turn in Turn if waits},
            tests=passes.of,
            passed=passes.hits,
            pass_rate_interval=wilson_interval(passes) if passes.of else None,
        )


def _of_counts(recent: int, earlier: int) -> Movement:
    if recent + earlier < 2 * FEWEST:
        return Movement.TOO_FEW
    if even_split_p_value(recent, earlier) >= _CHANCE:
        return Movement.UNCLEAR
    return Movement.UP if recent > earlier else Movement.DOWN


def _of_shares(recent: Count, earlier: Count) -> Movement:
    if min(recent.of, earlier.of) < FEWEST:
        return Movement.TOO_FEW
    if stratified_p_value([(recent, earlier)]) >= _CHANCE:
        return Movement.UNCLEAR
    return Movement.UP if recent.hits / recent.of > earlier.hits / earlier.of else Movement.DOWN


def trends_for(viewer: User) -> Trends:
    now, this_month = timezone.now(), timezone.localdate().replace(day=1)
    starts = [
        timezone.make_aware(datetime.combine(months_after(this_month, step), time())) for step in range(1 - MONTHS, 2)
    ]
    cases = Application.objects.exclude(submitted_at=None).not_concealed_from(viewer)
    events = _Events(
        [at for at in cases.filter(submitted_at__gte=starts[0]).values_list("submitted_at", flat=True) if at],
        waits_of(cases, starts[0]),
        jobs_seen_by(viewer, starts[0]),
    )
    recent, earlier = events.within(now - PERIOD, starts[-1]), events.within(now - 2 * PERIOD, now - PERIOD)
    usual = median([wait.total for wait in recent.waits + earlier.waits] or [0])
    return Trends(
        months=[events.within(start, end).span(start) for start, end in pairwise(starts)],
        recent=recent.span(now - PERIOD),
        earlier=earlier.span(now - 2 * PERIOD),
        volume=_of_counts(len(recent.received), len(earlier.received)),
        waiting=_of_shares(recent.waits_over(usual), earlier.waits_over(usual)),
        pass_rate=_of_shares(recent.passes, earlier.passes),
    )
