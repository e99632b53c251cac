"""Everything that is said about a plan, for the page, the PDF, the CSV and the API."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import beside_limits, significant
from emissions.stored import to_stored
from emissions.toxicity import TOXICITY_SETS
from rooms import health
from rooms.answer import Answer, Wait, answer, caveats, explanation, headline
from rooms.plan import Plan
from rooms.remedies import Remedies, remedies

Table = tuple[list[str], list[list[str]]]
_ANY_AREA_M2 = 1e4


def _date_text(found: Answer | Wait, name: str) -> str:
    if getattr(found, "outcome", "") == "unknown":
        return _("Unknown")
    return day_text(getattr(found, name)) or _("Not within three years")


def _area_text(area_m2: float | None) -> str:
    if area_m2 is None:
        return _("Unknown")
    return _("Any") if area_m2 > _ANY_AREA_M2 else f"{math.floor(10 * area_m2) / 10:g} m²"


def _number(value: float | None, digits: int = 2) -> str:
    return "–" if value is None else significant(value, digits)


def _per_million(risk: float | None) -> str:
    return _number(None if risk is None else 1e6 * risk)


@dataclass(frozen=True)
class Report:
    plan: Plan

    @cached_property
    def answer(self) -> Answer:
        return answer(self.plan)

    @cached_property
    def remedies(self) -> Remedies:
        return remedies(self.plan, self.answer)

    @cached_property
    def risks(self) -> dict[str, health.Risk]:
        plan = self.plan
        return health.assess(plan.airs, plan.hours_to(plan.target), TOXICITY_SETS[plan.toxicity_set], plan.exposure)

    @property
    def headline(self) -> str:
        return headline(self.plan, self.answer)

    @property
    def explanation(self) -> list[str]:
        return explanation(self.plan, self.answer)

    @property
    def caveats(self) -> list[str]:
        return caveats(self.plan, self.answer)

    @property
    def advice(self) -> list[str]:
        ways, plan, facts = self.remedies, self.plan, {"day": day_text(self.plan.target)}
        if plan.lacks_an_analyte:
            return [_("Choose materials that were tested for both formaldehyde and TVOC.")]
        if ways.is_on_time:
            said = [_("Your ventilation is enough for %(day)s.") % facts]
        elif ways.air_change_needed:
            text = _("To be under the guideline from %(day)s, ventilate at %(rate)s air changes an hour.")
            said = [text % {**facts, "rate": significant(ways.air_change_needed, 4)}]
        else:
            said = [
                _("No practical ventilation is enough for %(day)s. Use less of the material, or another one.") % facts
            ]
        if ways.aired_on:
            text = _("Airing at %(rate)s air changes an hour brings the air under the guideline from %(day)s.")
            aired = text % {"rate": significant(plan.airing_per_h), "day": day_text(ways.aired_on)}
            if until := day_text(self.answer.cautious_on):
                text = _("It does not use up the source, so keep it up until %(day)s.") % {"day": until}
            else:
                text = _("It does not use up the source, so it may be needed for years.")
            said.append(f"{aired} {text}")
        return said

    @property
    def risk_words(self) -> list[str]:
        risk, said = self.risks["decaying"], []
        bands = {
            "negligible": _("negligible"),
            "tolerable": _("tolerable, but worth reducing"),
            "unacceptable": _("unacceptable"),
        }
        if risk.cancer_risk is not None:
            text = _(
                "Living here from %(day)s for %(years)s years adds about %(cases)s cancers in a million people. "
                "That is %(band)s."
            )
            facts = {"day": day_text(self.plan.target), "years": significant(self.plan.exposure.years)}
            said.append(text % {**facts, "cases": _per_million(risk.cancer_risk), "band": bands[risk.cancer_band]})
        if risk.hazard_index is not None:
            if risk.hazard_index < 1:
                text = _(
                    "The hazard index of the first year is %(index)s. Under 1, no other harm is expected from the "
                    "compounds counted."
                )
            else:
                text = _("The hazard index of the first year is %(index)s. From 1 up, other harm cannot be ruled out.")
            said.append(text % {"index": beside_limits(risk.hazard_index, [1])})
        if uncounted := [
            str(compound_name(name)) for name, one in risk.compounds.items() if one.hazard_quotient is None
        ]:
            said.append(
                _("This toxicity set has no reference value for: %(compounds)s.") % {"compounds": ", ".join(uncounted)}
            )
        if self.plan.unknown.keys() & {*ANALYTES, "benzene", *risk.compounds}:
            said.append(_("Some compounds were not measured for every material, so the true risk may be higher."))
        return [*said, _("These are estimates for a population, from cautious values. They are not medical advice.")]

    def materials_table(self) -> Table:
        rows = [
            [str(item), f"{significant(item.area_m2, 4)} m²", day_text(item.installed_on)] for item in self.plan.items
        ]
        return [_("Material"), _("Area"), _("Installed on")], rows

    def compounds_table(self) -> Table:
        unknown = self.plan.unknown
        rows = [
            [str(compound_name(wait.compound)), significant(wait.limit), "≥ " * is_partial + significant(wait.peak, 2)]
            + [
                _("Unknown") if is_partial and getattr(wait, name) else _date_text(wait, name)
                for name in ("likely_on", "cautious_on")
            ]
            for wait in self.answer.waits
            for is_partial in [wait.compound in unknown]
        ]
        rows += [
            [str(compound_name(name)), significant(limit), "–", _("Unknown"), _("Unknown")]
            for name, limit in self.plan.guideline.limits.items()
            if name not in self.plan.airs
        ]
        return [_("Compound"), _("Guideline (mg/m³)"), _("Peak (mg/m³)"), _("Best estimate"), _("Cautious date")], rows

    @cached_property
    def shares(self) -> dict[str, dict[int, float]]:
        """Of each compound in the air on the wanted day."""
        moment = np.array([max(self.plan.hours_to(self.plan.target), self.plan.hours_to(self.plan.finished_on) + 24)])
        found = {}
        for name in (name for name in ANALYTES if name in self.plan.airs):
            parts = {owner: float(part[0]) for owner, part in self.plan.airs[name].by_owner(moment).items()}
            found[name] = {owner: part / (sum(parts.values()) or 1) for owner, part in parts.items()}
        return found

    def shares_table(self) -> Table:
        shares = self.shares
        rows = [
            [str(item), *(f"{100 * one[owner]:.0f} %" if owner in one else _("Unknown") for one in shares.values())]
            for owner, item in enumerate(self.plan.items)
        ]
        return [_("Material"), *(str(compound_name(name)) for name in shares)], rows

    def ventilation_table(self) -> Table:
        rows = [
            [significant(rate), _date_text(found, "likely_on"), _date_text(found, "cautious_on")]
            for rate, found in self.remedies.by_air_change
        ]
        return [_("Air change (/h)"), _("Best estimate"), _("Cautious date")], rows

    def areas_table(self) -> Table:
        grades = {"": _("Unknown"), "banned": _("Not allowed")}
        rows = [
            [
                str(one.item),
                _area_text(one.by_balance_m2),
                grades.get(one.japan_grade, f"≈ {one.japan_grade}"),
                _area_text(one.by_japan_m2),
            ]
            for one in self.remedies.areas
        ]
        return [_("Material"), _("By mass balance"), _("Japanese grade, at worst"), _("By Japan's area rule")], rows

    def risk_table(self) -> Table:
        rows = []
        for case, name in (("decaying", _("Decaying")), ("held", _("Tested rate held for life"))):
            risk = self.risks[case]
            rows += [
                [
                    name,
                    str(compound_name(compound)),
                    _number(1000 * one.concentration),
                    _number(one.lifetime_dose),
                    _per_million(one.cancer_risk),
                    _number(one.hazard_quotient),
                ]
                for compound, one in risk.compounds.items()
            ]
            rows.append([name, _("Total"), "", "", _per_million(risk.cancer_risk), _number(risk.hazard_index)])
        headings = [_("Source of the gas"), _("Compound"), _("Mean (µg/m³)"), _("Lifetime dose (mg/kg·d)")]
        return [*headings, _("Cancers in a million"), _("Hazard quotient")], rows

    def csv_rows(self) -> Iterator[list[Any]]:
        yield [
            "compound",
            "time_h",
            "date",
            "low_mg_m3",
            "likely_mg_m3",
            "high_mg_m3",
            "guideline_mg_m3",
            "is_complete",
        ]
        unknown = self.plan.unknown
        for name, air in self.plan.airs.items():
            times = air.likely[0]
            for time_h, *values in zip(
                times, *(air.at(times, bound) for bound in ("lowest", "likely", "highest")), strict=True
            ):
                day = self.plan.start + timedelta(days=int(time_h // 24))
                numbers = (float(f"{value:.6g}") for value in values)
                yield [
                    name,
                    round(float(time_h), 4),
                    day,
                    *numbers,
                    self.plan.guideline.limits.get(name),
                    name not in unknown,
                ]

    def to_json(self) -> dict[str, Any]:
        found, ways, waits = self.answer, self.remedies, {wait.compound: wait for wait in self.answer.waits}

        def area(area_m2: float | None) -> float | None:
            return None if area_m2 is None else min(area_m2, 1e9)

        return {
            "outcome": found.outcome,
            "likely_on": found.likely_on,
            "cautious_on": found.cautious_on,
            "cause": found.worst and found.worst.blame and found.worst.blame.listing.code,
            "headline": self.headline,
            "explanation": self.explanation,
            "caveats": self.caveats,
            "unknown": {name: [item.listing.code for item in items] for name, items in self.plan.unknown.items()},
            "start": self.plan.start,
            "compounds": {
                name: {
                    "time_h": air.likely[0].tolist(),
                    "concentration": air.likely[1].tolist(),
                    "low": air.at(air.likely[0], "lowest").tolist(),
                    "high": air.at(air.likely[0]).tolist(),
                    **{key: getattr(waits.get(name), key, None) for key in ("limit", "likely_on", "cautious_on")},
                }
                for name, air in self.plan.airs.items()
            },
            "wanted_on": self.plan.target,
            "air_change_needed": ways.air_change_needed,
            "aired_on": ways.aired_on,
            "by_air_change": [
                {"air_change_per_h": rate, "likely_on": one.likely_on, "cautious_on": one.cautious_on}
                for rate, one in ways.by_air_change
            ],
            "materials": [
                {
                    "code": one.item.listing.code,
                    "area_m2": one.item.area_m2,
                    "shares": {name: shares.get(owner) for name, shares in self.shares.items()},
                    "largest_area_m2": area(one.by_balance_m2),
                    "japan_grade": one.japan_grade,
                    "largest_area_japan_m2": area(one.by_japan_m2),
                }
                for owner, one in enumerate(ways.areas)
            ],
            "alternatives": [label.number for label in ways.alternatives],
            "risk": to_stored(self.risks),
        }
