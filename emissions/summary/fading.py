"""How far a rate fell within its own test. No curve is fitted, and nothing is carried past the last sample."""

from statistics import fmean
from typing import NamedTuple

from emissions.analysis.result import SeriesResult

FROM_H = 6  # at 0.5 air changes an hour, the chamber's air has by then reached 95 % of a steady source's level
DAY_H, TWO_DAYS_H = 24, 48
_NEAR = 0.1  # a sample within this share of an age stands for it
_WIDEST_GAP = 4  # between two samples, as the ratio of their ages


class Reading(NamedTuple):
    value: float
    is_upper_bound: bool  # it rests on a non-detect, which stands at its limit


def _rate_at(series: SeriesResult, age_h: float) -> Reading | None:
    def sampled(time_h: float) -> Reading:
        duplicates = [index for index, one in enumerate(series.time_h) if one == time_h]
        return Reading(fmean(series.rate[i] for i in duplicates), not all(series.detected[i] for i in duplicates))

    nearest = min(series.time_h, key=lambda time_h: abs(time_h - age_h))
    if abs(nearest - age_h) <= _NEAR * age_h:
        return sampled(nearest)
    before = max((time_h for time_h in series.time_h if 0 < time_h < age_h), default=None)
    after = min((time_h for time_h in series.time_h if time_h > age_h), default=None)
    if before is None or after is None or after > _WIDEST_GAP * before:
        return None
    first, second, along = sampled(before), sampled(after), (age_h - before) / (after - before)
    if min(first.value, second.value) <= 0:
        return None
    return Reading(first.value ** (1 - along) * second.value**along, first.is_upper_bound or second.is_upper_bound)


def share_left(series: SeriesResult, age_h: float) -> Reading | None:
    """The rate at this age over that at `FROM_H`. None unless the run covers both, and the first was detected."""
    early, late = _rate_at(series, FROM_H), _rate_at(series, age_h)
    if early is None or late is None or early.is_upper_bound or min(early.value, late.value) <= 0:
        return None
    return Reading(late.value / early.value, late.is_upper_bound)
