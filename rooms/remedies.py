"""Ways to be under the guideline sooner. All rest on the top of the band."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from certification.models import Certificate
from emissions.compounds import HCHO
from emissions.foreign_labels import FOREIGN_LABELS
from fitting.climate import berge_factor
from rooms.answer import Answer, answer
from rooms.plan import Item, Plan

COMPARED_AIR_CHANGES = (0.25, 0.5, 1.0, 1.5, 3.0)
_JAPAN = next(label for label in FOREIGN_LABELS if label.name.startswith("Japan"))
# The least air change, and what a square metre of F☆☆ and of F☆☆☆ then counts for.
_AREA_RULE = {
    True: ((0.7, 1.2, 0.20), (0.5, 2.8, 0.50)),
    False: ((0.7, 0.88, 0.15), (0.5, 1.4, 0.25), (0.3, 3.0, 0.50)),
}


@dataclass(frozen=True)
class AreaLimit:
    item: Item
    by_balance_m2: float | None  # None: unknown
    japan_grade: str
    by_japan_m2: float | None


@dataclass(frozen=True)
class Remedies:
    is_on_time: bool
    air_change_needed: float | None
    aired_on: date | None  # when it could be lived in, with the airing kept up
    by_air_change: list[tuple[float, Answer]]
    areas: list[AreaLimit]
    alternatives: list[Certificate]


def area_multipliers(is_dwelling: bool, air_change_per_h: float) -> dict[str, float] | None:
    """None where the rule does not allow so little ventilation."""
    rows = (row for row in _AREA_RULE[is_dwelling] if air_change_per_h >= row[0])
    return next(({"F☆☆☆☆": 0, "F☆☆☆": three, "F☆☆": two, "banned": math.inf} for _least, two, three in rows), None)


def _japan_grade(item: Item) -> str:
    if item.lacks(HCHO):
        return ""
    (criterion,) = _JAPAN.criteria
    rate = item.emissions[HCHO].at(24 * (criterion.days or 0))[2] * berge_factor(_JAPAN.temperature_c or 25, 50)
    return next((name for name, limit in criterion.limits.items() if rate <= limit), "banned")


def _by_japan(plan: Plan, grades: list[str]) -> list[float | None]:
    multipliers = area_multipliers(plan.is_dwelling, plan.air_change_per_h)
    if multipliers is None or "" in grades:
        return [None] * len(grades)
    used = [multipliers[grade] * item.area_m2 for grade, item in zip(grades, plan.items, strict=True)]
    floor_m2 = plan.dimensions_m[0] * plan.dimensions_m[1]
    return [
        max(floor_m2 - sum(used[:index] + used[index + 1 :]), 0) / multipliers[grade]
        if multipliers[grade]
        else math.inf
        for index, grade in enumerate(grades)
    ]


def _alternatives(found: Answer) -> list[Certificate]:
    if not (found.worst and (item := found.worst.blame)):
        return []
    # A label's rates are of formaldehyde and TVOC, and TVOC stands in for its parts.
    name, column = (HCHO, "hcho_rate") if found.worst.compound == HCHO else ("TVOC", "tvoc_rate")
    if name not in item.emissions:
        return []
    lower = Certificate.objects.valid().filter(
        category=item.listing.material.category, **{f"{column}__lt": item.emissions[name].rate}
    )
    return list(lower.with_evidence().defer("analysis__stored_result").order_by(column)[:3])


def remedies(plan: Plan, found: Answer) -> Remedies:
    wanted_h, limits = plan.hours_to(plan.target), {wait.compound: wait.limit for wait in found.waits}
    needs = [plan.airs[name].air_change_needed(limit, wanted_h) for name, limit in limits.items()]
    factors = [plan.airs[name].largest_factors(limit, wanted_h) for name, limit in limits.items()]
    is_known = not plan.lacks_an_analyte
    grades = [_japan_grade(item) for item in plan.items]
    areas = [
        AreaLimit(
            item, item.area_m2 * min(one.get(owner, math.inf) for one in factors) if is_known else None, grade, japan
        )
        for owner, (item, grade, japan) in enumerate(zip(plan.items, grades, _by_japan(plan, grades), strict=True))
    ]

    @cache
    def with_air_change(air_change: float) -> Answer:
        return answer(replace(plan, air_change_per_h=air_change, airing_days=0))

    aired_on = with_air_change(plan.airing_per_h).cautious_on
    return Remedies(
        is_on_time=found.cautious_on is not None and found.cautious_on <= plan.target,
        air_change_needed=math.ceil(100 * max(filter(None, needs)) - 1e-9) / 100
        if is_known and None not in needs
        else None,
        aired_on=aired_on if aired_on and aired_on < (found.cautious_on or date.max) else None,
        by_air_change=[(one, with_air_change(one)) for one in sorted({*COMPARED_AIR_CHANGES, plan.air_change_per_h})],
        areas=areas,
        alternatives=_alternatives(found),
    )
