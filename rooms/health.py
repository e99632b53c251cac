"""Health risk of a room's air, with the tested rates held for life and with them decaying."""

from dataclasses import dataclass

from emissions.compounds import TVOC
from emissions.toxicity import ToxicitySet
from fitting import risk
from fitting.risk import Exposure
from rooms.air import Air

_YEAR_H = 8760


@dataclass(frozen=True)
class CompoundRisk:
    """None means that the set has no value for it, not that there is no risk."""

    concentration: float  # the mean over the years of exposure
    lifetime_dose: float
    cancer_risk: float | None
    hazard_quotient: float | None


@dataclass(frozen=True)
class Risk:
    compounds: dict[str, CompoundRisk]
    cancer_risk: float | None
    hazard_index: float | None

    @property
    def cancer_band(self) -> str:
        if self.cancer_risk is None:
            return "unknown"
        if self.cancer_risk < risk.NEGLIGIBLE_RISK:
            return "negligible"
        return "tolerable" if self.cancer_risk <= risk.UNACCEPTABLE_RISK else "unacceptable"


def _of(compound: str, lifelong: float, yearly: float, values: ToxicitySet, exposure: Exposure) -> CompoundRisk:
    quotient = None
    if compound in values.reference_concentration:
        quotient = risk.hazard_quotient(yearly, values.reference_concentration[compound], exposure)
    elif compound in values.reference_dose:
        quotient = risk.daily_dose(yearly, exposure) / values.reference_dose[compound]
    cancer = risk.cancer_risk(lifelong, values.unit_risk[compound], exposure) if compound in values.unit_risk else None
    return CompoundRisk(lifelong, risk.lifetime_daily_dose(lifelong, exposure), cancer, quotient)


def _total(compounds: dict[str, CompoundRisk]) -> Risk:
    cancers = [one.cancer_risk for one in compounds.values() if one.cancer_risk is not None]
    quotients = [one.hazard_quotient for one in compounds.values() if one.hazard_quotient is not None]
    return Risk(compounds, min(sum(cancers), 1) if cancers else None, sum(quotients) if quotients else None)


def assess(airs: dict[str, Air], from_h: float, values: ToxicitySet, exposure: Exposure) -> dict[str, Risk]:
    """For the decaying case, hazard quotients are of the first year, the worst one."""
    held, decaying = {}, {}
    for compound, air in airs.items():
        if compound != TVOC and (steady := air.held_for_life) is not None:
            held[compound] = _of(compound, steady, steady, values, exposure)
            means = (air.mean(from_h, years * _YEAR_H) for years in (exposure.years, 1))
            decaying[compound] = _of(compound, next(means), next(means), values, exposure)
    return {"held": _total(held), "decaying": _total(decaying)}
