"""Dose, cancer risk and hazard quotients from a concentration in mg/m³, after Lo 2013."""

from dataclasses import dataclass

NEGLIGIBLE_RISK, UNACCEPTABLE_RISK = 1e-6, 1e-4


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """The defaults are Lo's for an adult in Taiwan."""

    hours_a_day: float = 16
    breathing_m3_d: float = 12
    body_weight_kg: float = 65
    weeks_a_year: float = 50
    years: float = 70
    lifetime_years: float = 78
    indoor_share: float = 0.8  # for hazard quotients

    @property
    def factor(self) -> float:
        """Against a unit risk's own assumptions: all day, 20 m³ a day, 70 kg, all year, all one's life."""
        body = self.breathing_m3_d / 20 * 70 / self.body_weight_kg
        return self.hours_a_day / 24 * body * self.weeks_a_year / 52 * self.years / self.lifetime_years


EXPOSURE_RANGES = {
    "hours_a_day": (0.1, 24),
    "breathing_m3_d": (1, 60),
    "body_weight_kg": (2, 300),
    "weeks_a_year": (1, 52),
    "years": (1, 120),
    "lifetime_years": (1, 120),
    "indoor_share": (0.01, 1),
}


def daily_dose(concentration: float, exposure: Exposure) -> float:
    """In mg/kg·d, over the years of exposure."""
    return concentration * exposure.breathing_m3_d * 7 * exposure.weeks_a_year / (exposure.body_weight_kg * 365)


def lifetime_daily_dose(concentration: float, exposure: Exposure) -> float:
    return daily_dose(concentration, exposure) * exposure.years / exposure.lifetime_years


def cancer_risk(concentration: float, unit_risk_per_ug_m3: float, exposure: Exposure) -> float:
    return min(1000 * concentration * unit_risk_per_ug_m3 * exposure.factor, 1)


def hazard_quotient(concentration: float, reference_concentration: float, exposure: Exposure) -> float:
    return exposure.indoor_share * concentration / reference_concentration
