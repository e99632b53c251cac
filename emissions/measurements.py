"""What a laboratory measured, and under which conditions, as plain data in mg, m and h."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any


class Quantity(StrEnum):
    CONCENTRATION = "concentration"  # mg/m³
    EMISSION_FACTOR = "emission_factor"  # mg/m²·h


class MaterialClass(StrEnum):
    DRY = "dry"
    WET = "wet"
    COMPOSITE = "composite"


class TvocDefinition(StrEnum):
    """Which compounds a TVOC figure sums, narrowest first."""

    BTEX = "btex"
    TAIWAN_12 = "taiwan-12"
    C6_C16 = "c6-c16"


@dataclass(frozen=True, slots=True)
class Sample:
    """One value. For a non-detect, `value` is the detection limit, or None where none was stated."""

    time_h: float
    value: float | None
    detected: bool = True


@dataclass(frozen=True)
class Series:
    """One compound's samples in order of time. Duplicate samples share a time."""

    compound: str
    quantity: Quantity
    samples: tuple[Sample, ...]


@dataclass(frozen=True)
class ReportedResult:
    """A laboratory's own steady-state rate in mg/m²·h. `rate` is as `Sample.value` for a non-detect."""

    compound: str
    rate: float | None
    detected: bool = True


@dataclass(frozen=True)
class Measurements:
    """A run: at most one series and one reported result for each compound."""

    series: tuple[Series, ...] = ()
    reported: tuple[ReportedResult, ...] = ()

    def to_stored(self) -> dict[str, Any]:
        return {
            "series": [
                {
                    "compound": series.compound,
                    "quantity": series.quantity.value,
                    "time_h": [sample.time_h for sample in series.samples],
                    "value": [sample.value for sample in series.samples],
                    "detected": [sample.detected for sample in series.samples],
                }
                for series in self.series
            ],
            "reported": [
                {"compound": result.compound, "rate": result.rate, "detected": result.detected}
                for result in self.reported
            ],
        }

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Measurements:
        return cls(
            tuple(
                Series(
                    series["compound"],
                    Quantity(series["quantity"]),
                    tuple(map(Sample, series["time_h"], series["value"], series["detected"])),
                )
                for series in stored["series"]
            ),
            tuple(ReportedResult(**result) for result in stored["reported"]),
        )


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """How the chamber was run. Temperature and humidity are None where nobody stated them."""

    loading_m2_m3: float
    air_change_per_h: float
    material_class: MaterialClass
    tvoc_definition: TvocDefinition = TvocDefinition.BTEX
    temperature_c: float | None = None
    relative_humidity_pct: float | None = None
    uncertainty_pct: float = 15.0
