"""Everything that is said about a plan, in sentences and tables."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import significant
from emissions.toxicity import TOXICITY_SETS
from emissions.typography import in_a_list
from rooms import health
from rooms.answer import Answer, Wait, answer
from rooms.plan import Plan
from rooms.readings import METHODS, UNLISTED
from rooms.remedies import Remedies
from rooms.words import verdict
from rooms.words.advice import best_remedy, other_remedies
from rooms.words.caveats import caveats, reading_words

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


def _risk_cells(risk: health.CompoundRisk, share: float) -> list[str]:
    cancer, quotient = (None if one is None else one * share for one in (risk.cancer_risk, risk.hazard_quotient))
    amounts = (1000 * risk.concentration * share, risk.lifetime_dose * share)
    return [*map(_number, amounts), verdict.per_million(cancer), _number(quotient)]


@dataclass(frozen=True)
class Report:
    plan: Plan

    @cached_property
    def answer(self) -> Answer:
        return answer(self.plan)

    @cached_property
    def remedies(self) -> Remedies:
        return Remedies(self.plan, self.answer, self._weighed["decaying"], self._weighed["likely"])

    def _assess(self, names: Iterable[str]) -> dict[str, health.Risk]:
        plan, airs = self.plan, {name: self.plan.airs[name] for name in names}
        return health.assess(airs, plan.hours_to(plan.target), TOXICITY_SETS[plan.toxicity_set], plan.exposure)

    @cached_property
    def risks(self) -> dict[str, health.Risk]:
        return self._assess(self.plan.airs)

    @cached_property
    def _weighed(self) -> dict[str, health.Risk]:
        """The same totals, from only the compounds that have a toxicity value."""
        values = TOXICITY_SETS[self.plan.toxicity_set]
        known = {*values.unit_risk, *values.reference_concentration, *values.reference_dose}
        return self._assess(name for name in self.plan.airs if name in known)

    @property
    def headline(self) -> str:
        return verdict.headline(self.plan, self.answer, self._weighed)

    @property
    def tone(self) -> str:
        return verdict.tone(self.plan, self.answer, self._weighed)

    @property
    def explanation(self) -> list[str]:
        return verdict.explanation(self.plan, self.answer)

    @property
    def long_term_words(self) -> list[str]:
        return verdict.long_term_words(self.plan, self.answer, self._weighed)

    @property
    def reading_words(self) -> list[str]:
        return reading_words(self.plan)

    @cached_property
    def caveats(self) -> list[str]:
        return caveats(self.plan, self.answer)

    @property
    def best_remedy(self) -> list[str]:
        return best_remedy(self.remedies)

    @property
    def other_remedies(self) -> list[str]:
        return other_remedies(self.remedies)

    @property
    def advice(self) -> list[str]:
        return self.best_remedy + self.other_remedies

    @property
    def risk_words(self) -> list[str]:
        """What the answer leaves unsaid."""
        risk, already = self.risks["decaying"], self.long_term_words
        said = [_("The years are counted from %(day)s.") % {"day": day_text(self.plan.target)}]
        said += (sentence for sentence in verdict.hazard_words(self.risks) if sentence not in already)
        if uncounted := [
            str(compound_name(name)) for name, one in risk.compounds.items() if one.hazard_quotient is None
        ]:
            said.append(
                _("This toxicity set has no reference value for: %(compounds)s.") % {"compounds": in_a_list(uncounted)}
            )
        if self.plan.unknown.keys() & {*ANALYTES, "benzene", *risk.compounds}:
            said.append(_("Some compounds were not measured for every material, so the true risk may be higher."))
        return [*said, _("These are estimates for a population, from cautious values. They are not medical advice.")]

    def readings_table(self) -> Table:
        rows = [
            [
                str(compound_name(one.compound)),
                one.amount,
                day_text(one.measured_on),
                f"{significant(one.temperature_c)} °C, {significant(one.relative_humidity_pct)} %",
                str(METHODS[one.method]),
            ]
            for one in self.plan.readings
        ]
        return [_("Compound"), _("Concentration"), _("Measured on"), _("Climate"), _("Measured by")], rows

    def materials_table(self) -> Table:
        rows = [
            [str(item), f"{significant(item.area_m2, 4)} m²", day_text(item.installed_on)] for item in self.plan.items
        ]
        return [_("Material"), _("Area"), _("Installed on")], rows

    def compounds_table(self) -> Table:
        unknown = self.plan.unknown
        rows = [
            [str(compound_name(wait.compound)), significant(wait.limit), "≥ " + significant(wait.peak, 2)]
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
        if any(UNLISTED in one for one in shares.values()):
            name = capfirst(verdict.owner_name(self.plan, UNLISTED))
            rows.append([name, *(f"{100 * one.get(UNLISTED, 0):.0f} %" for one in shares.values())])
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
        """What was never detected stands under each total, at its limit, or at half of it in Lo's method."""
        rows = []
        cases = {"likely": _("Best estimate"), "decaying": _("Cautious"), "held": _("Tested rate held for life")}
        for case, name in cases.items():
            risk = self.risks[case]
            found = [(compound, one, 1 - one.undetected_share) for compound, one in risk.compounds.items()]
            rows += [
                [name, str(compound_name(compound)), *_risk_cells(one, share)]
                for compound, one, share in found
                if share
            ]
            rows.append([name, _("Total"), "", "", verdict.per_million(risk.cancer_risk), _number(risk.hazard_index)])
            is_bound = case == "decaying"
            text = (
                _("%(compound)s, not detected: at most")
                if is_bound
                else _("%(compound)s, not detected: half the limit")
            )
            rows += [
                [name, text % {"compound": compound_name(compound)}, *_risk_cells(one, 1 - share)]
                for compound, one, share in found
                if share < 1 and (one.cancer_risk or one.hazard_quotient)
            ]
        headings = [_("Source of the gas"), _("Compound"), _("Mean (µg/m³)"), _("Lifetime dose (mg/kg·d)")]
        return [*headings, _("Cancers in a million"), _("Hazard quotient")], rows
