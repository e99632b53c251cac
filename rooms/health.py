"""Health risk of a room's air, with the tested rates held for life and with them decaying."""

from dataclasses import dataclass, field

import numpy as np

from emissions.compounds import TVOC
from emissions.stored import NOT_STORED
from emissions.toxicity import ToxicitySet
from fitting import risk
from fitting.arrays import Floats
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
    undetected_share: float  # of the concentration: what rests on a detection limit alone
    shares: dict[int, float] = field(metadata=NOT_STORED)  # of the concentration, by owner, where it was detected


@dataclass(frozen=True)
class Risk:
    compounds: dict[str, CompoundRisk]
    cancer_risk: float | None  # from what was detected
    hazard_index: float | None
    undetected_cancer_risk: float

    @property
    def cancer_band(self) -> str:
        if self.cancer_risk is None:
            return "unknown"
        if self.cancer_risk < risk.NEGLIGIBLE_RISK:
            return "negligible"
        return "tolerable" if self.cancer_risk <= risk.UNACCEPTABLE_RISK else "unacceptable"

    @property
    def is_worth_reducing(self) -> bool:
        return self.cancer_band in ("tolerable", "unacceptable")

    @property
    def excess(self) -> float:
        """How many times too high the worse of the cancer risk and the hazard index is."""
        return max((self.cancer_risk or 0) / risk.UNACCEPTABLE_RISK, self.hazard_index or 0)

    @property
    def main_source(self) -> tuple[str, int] | None:
        """The compound and the owner that add most to the cancer risk, or to the hazard index if that is the worse."""
        is_cancer = (self.hazard_index or 0) <= 1 or self.excess > (self.hazard_index or 0)
        parts = {
            (compound, owner): share * ((one.cancer_risk if is_cancer else one.hazard_quotient) or 0)
            for compound, one in self.compounds.items()
            for owner, share in one.shares.items()
        }
        return max(parts, key=parts.__getitem__) if any(parts.values()) else None


def _of(
    compound: str, air: Air, parts: Floats, first_year: Floats, values: ToxicitySet, exposure: Exposure
) -> CompoundRisk:
    lifelong, yearly = air.outdoor + float(parts.sum()), air.outdoor + float(first_year.sum())
    quotient = None
    if compound in values.reference_concentration:
        quotient = risk.hazard_quotient(yearly, values.reference_concentration[compound], exposure)
    elif compound in values.reference_dose:
        quotient = risk.daily_dose(yearly, exposure) / values.reference_dose[compound]
    cancer = risk.cancer_risk(lifelong, values.unit_risk[compound], exposure) if compound in values.unit_risk else None
    shares: dict[int, float] = {}
    for emitter, part in zip(air.emitters, parts.tolist(), strict=True):
        if emitter.was_detected:
            shares[emitter.owner] = shares.get(emitter.owner, 0) + part / (lifelong or 1)
    undetected = float(np.where([one.was_detected for one in air.emitters], 0, parts).sum()) / (lifelong or 1)
    return CompoundRisk(lifelong, risk.lifetime_daily_dose(lifelong, exposure), cancer, quotient, undetected, shares)


def _total(compounds: dict[str, CompoundRisk]) -> Risk:
    cancers = [(one.cancer_risk, one.undetected_share) for one in compounds.values() if one.cancer_risk is not None]
    quotients = [one.hazard_quotient for one in compounds.values() if one.hazard_quotient is not None]
    return Risk(
        compounds,
        min(sum(cancer * (1 - undetected) for cancer, undetected in cancers), 1) if cancers else None,
        sum(quotients) if quotients else None,
        min(sum(cancer * undetected for cancer, undetected in cancers), 1),
    )


def assess(airs: dict[str, Air], from_h: float, values: ToxicitySet, exposure: Exposure) -> dict[str, Risk]:
    """`decaying` follows the top of the band. Its hazard quotients, and `likely`'s, are of the first year."""
    cases: dict[str, dict[str, CompoundRisk]] = {"held": {}, "decaying": {}, "likely": {}}
    for compound, air in airs.items():
        if compound != TVOC and (steady := air.held_for_life) is not None:
            cases["held"][compound] = _of(compound, air, steady, steady, values, exposure)
            lifelong, yearly = (air.means(from_h, years * _YEAR_H) for years in (exposure.years, 1))
            for case, bound in (("likely", 1), ("decaying", 2)):
                cases[case][compound] = _of(compound, air, lifelong[:, bound], yearly[:, bound], values, exposure)
    return {case: _total(compounds) for case, compounds in cases.items()}
