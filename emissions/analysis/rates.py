"""Samples as emission rates, each with what is known of it from below and from above."""

import math
from collections import defaultdict
from typing import NamedTuple

from emissions.compounds import TVOC
from emissions.measurements import Conditions, Measurements, Quantity
from emissions.schemes import Rules


class Rate(NamedTuple):
    """In mg/m²·h. A pass needs `high` under the limit, and a failure needs `low` over it.

    A non-detect runs from zero to its detection limit. A sum that lacks some parts has no upper bound.
    """

    time_h: float
    low: float
    high: float

    @property
    def value(self) -> float:
        return self.low if math.isinf(self.high) else self.high

    @property
    def qualifier(self) -> str:
        return "≥" if math.isinf(self.high) else "<" if self.low == 0 < self.high else ""


Rates = dict[str, list[Rate]]
Moment = dict[str, Rate]  # each compound at one time


def hours_between(earlier_h: float, later_h: float) -> float:
    return round(later_h - earlier_h, 6)


def nearest(rates: list[Rate], target_h: float, window_h: float) -> Rate | None:
    """Of two that are equally near, the higher."""

    def distance(rate: Rate) -> float:
        return abs(hours_between(rate.time_h, target_h))

    near = [rate for rate in rates if distance(rate) <= window_h]
    return min(near, key=lambda rate: (distance(rate), -rate.high, -rate.low), default=None)


def moment_near(rates: Rates, target_h: float, window_h: float) -> Moment:
    return {name: rate for name, series in rates.items() if (rate := nearest(series, target_h, window_h))}


def moments(rates: Rates) -> dict[float, Moment]:
    by_time: dict[float, Moment] = defaultdict(dict)
    for name, series in rates.items():
        for rate in series:
            by_time[rate.time_h][name] = rate
    return dict(sorted(by_time.items()))


def _rate(compound: str, time_h: float, value: float | None, detected: bool, flow: float, rules: Rules) -> Rate:
    if value is None:
        value = flow * (rules.assumed_tvoc_limit_mg_m3 if compound == TVOC else rules.assumed_limit_mg_m3)
    return Rate(time_h, value if detected else 0.0, value)


def measured_rates(measurements: Measurements, conditions: Conditions, rules: Rules) -> Rates:
    """One rate for each time, in order. Of duplicate samples the highest counts."""
    rates, flow = {}, conditions.flow_m_h
    for series in measurements.series:
        factor = flow if series.quantity == Quantity.CONCENTRATION else 1.0
        by_time: dict[float, Rate] = {}
        for sample in series.samples:
            time_h = round(float(sample.time_h), 6)
            value = None if sample.value is None else sample.value * factor
            rate = _rate(series.compound, time_h, value, sample.detected, flow, rules)
            twin = by_time.get(time_h, rate)
            by_time[time_h] = Rate(time_h, max(rate.low, twin.low), max(rate.high, twin.high))
        if by_time:
            rates[series.compound] = sorted(by_time.values())
    return rates


def reported_rates(measurements: Measurements, conditions: Conditions, rules: Rules) -> Rates:
    return {
        result.compound: [
            _rate(result.compound, rules.deciding_h, result.rate, result.detected, conditions.flow_m_h, rules)
        ]
        for result in measurements.reported
    }
