"""Emission in a climate other than the test's."""

import math

TEST_TEMPERATURE_C, TEST_HUMIDITY_PCT = 25.0, 50.0
_KELVIN = 273.15


def berge_factor(temperature_c: float, relative_humidity_pct: float) -> float:
    """[1 + 0.0175·(RH − 50)]·exp(−9799·(1/T − 1/298.15)), after Berge.

    It holds for formaldehyde from urea-formaldehyde boards, and is only an estimate beyond 5 °C from the test.
    """
    warmth = math.exp(-9799 * (1 / (temperature_c + _KELVIN) - 1 / (TEST_TEMPERATURE_C + _KELVIN)))
    return (1 + 0.0175 * (relative_humidity_pct - TEST_HUMIDITY_PCT)) * warmth


def cautious_climate_factor(temperature_c: float, relative_humidity_pct: float) -> float:
    """A cool or dry room earns no credit, since the correction is known only for one kind of board."""
    return max(berge_factor(temperature_c, relative_humidity_pct), 1)
