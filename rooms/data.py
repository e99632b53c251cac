"""A plan's results for programs: CSV rows and JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from emissions.stored import to_stored
from rooms.readings import UNLISTED
from rooms.report import Report
from rooms.words.verdict import long_term


def csv_rows(report: Report) -> Iterator[list[Any]]:
    plan = report.plan
    yield ["compound", "time_h", "date", "low_mg_m3", "likely_mg_m3", "high_mg_m3", "guideline_mg_m3", "is_complete"]
    for name, air in plan.airs.items():
        times, unmeasured = air.likely[0], plan.unmeasured(name)
        for time_h, *values in zip(times.tolist(), *air.band(times), strict=True):
            yield [
                name,
                round(time_h, 4),
                plan.start + timedelta(days=time_h // 24),
                *(float(f"{value:.6g}") for value in values),
                plan.guideline.limits.get(name),
                name not in plan.unknown and not any(start <= time_h < end for start, end in unmeasured),
            ]


def _area(area_m2: float | None) -> float | None:
    return None if area_m2 is None else min(area_m2, 1e9)


def _compounds(report: Report) -> dict[str, Any]:
    waits = {wait.compound: wait for wait in report.answer.waits}
    return {
        name: {
            "time_h": air.likely[0].tolist(),
            **dict(zip(("low", "concentration", "high"), air.band(air.likely[0]).tolist(), strict=True)),
            **{key: getattr(waits.get(name), key, None) for key in ("limit", "likely_on", "cautious_on")},
            "known_from_h": report.plan.known_from_h(name),
        }
        for name, air in report.plan.airs.items()
    }


def plan_json(report: Report) -> dict[str, Any]:
    plan, found, ways = report.plan, report.answer, report.remedies
    owner, danger = found.worst.owner if found.worst else None, found.danger
    return {
        "outcome": found.outcome,
        "known_on": found.known_on,
        "likely_on": found.likely_on,
        "cautious_on": found.cautious_on,
        "danger": danger and {"compound": danger.compound, "peak": danger.peak, "limit": danger.limit},
        "long_term": long_term(plan, report.risks),
        "cause": None if owner is None or owner == UNLISTED else plan.items[owner].product.code,
        "headline": report.headline,
        "explanation": [*report.explanation, *report.long_term_words, *report.reading_words],
        "advice": report.advice,
        "caveats": report.caveats,
        "unknown": {name: [item.product.code for item in items] for name, items in plan.unknown.items()},
        "start": plan.start,
        "compounds": _compounds(report),
        "readings": [
            asdict(one.reading)
            | {"corrected": one.reading.corrected(plan.climate_factor), "expected": one.expected, "effect": one.effect}
            for one in plan.followed
        ],
        "wanted_on": plan.target,
        "air_change_needed": ways.air_change_needed,
        "long_term_air_change": ways.long_term_air_change,
        "aired_on": ways.aired_on,
        "by_air_change": [
            {"air_change_per_h": rate, "likely_on": one.likely_on, "cautious_on": one.cautious_on}
            for rate, one in ways.by_air_change
        ],
        "materials": [
            {
                "code": one.item.product.code,
                "area_m2": one.item.area_m2,
                "shares": {name: shares.get(owner) for name, shares in report.shares.items()},
                "largest_area_m2": _area(one.by_balance_m2),
                "japan_grade": one.japan_grade,
                "largest_area_japan_m2": _area(one.by_japan_m2),
            }
            for owner, one in enumerate(ways.areas)
        ],
        "alternatives": [label.number for label in ways.alternatives],
        "risk": to_stored(report.risks),
    }
