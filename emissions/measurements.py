"""What a laboratory measured, and under which conditions, as plain data in mg, m and h."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from emissions.messages import Message, say
from emissions.stored import from_stored, to_stored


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

    @property
    def label(self) -> Message:
        return {
            self.BTEX: say("benzene, toluene, ethylbenzene and xylenes"),
            self.TAIWAN_12: say("the 12 compounds of Taiwan's list"),
            self.C6_C16: say("everything from n-hexane to n-hexadecane"),
        }[self]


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


class MixedQuantities(ValueError):
    """One compound as concentrations in one file, and as emission factors in another."""

    def __init__(self, compound: str) -> None:
        self.message = say("%(name)s cannot mix concentrations and emission factors in one test.", name=compound)
        super().__init__(self.message)


def _joined(earlier: tuple[Series, ...], later: tuple[Series, ...]) -> tuple[Series, ...]:
    series = {one.compound: one for one in earlier}
    for new in later:
        old = series.get(new.compound, replace(new, samples=()))
        if old.quantity != new.quantity:
            raise MixedQuantities(new.compound)
        known = set(old.samples)
        samples = old.samples + tuple(sample for sample in new.samples if sample not in known)
        series[new.compound] = replace(new, samples=tuple(sorted(samples, key=lambda sample: sample.time_h)))
    return tuple(series.values())


@dataclass(frozen=True)
class ReportedResult:
    """A laboratory's own steady-state rate in mg/m²·h. `rate` is as `Sample.value` for a non-detect."""

    compound: str
    rate: float | None
    detected: bool = True


@dataclass(frozen=True)
class StatedCondition:
    """`name` is a field of `Conditions`, or `flow_m_h`. `place` is the cell that gives it."""

    name: str
    value: float
    place: str


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What a file says of its own run. It is held against the verdict, and never gives a pass."""

    conditions: tuple[StatedCondition, ...] = ()  # a name may come more than once, the most typical value first
    rates: tuple[Series, ...] = ()  # emission factors given beside the concentrations
    tvoc_definition: TvocDefinition | None = None
    failures: tuple[str, ...] = ()  # cells in which the file itself says that the specimen fails
    started: str = ""  # ISO 8601, with the time of day if it is given
    report_number: str = ""

    def extended(self, more: Stated) -> Stated:
        """What two files of one run say. A sum is only as wide as its narrower part."""
        definitions = (self.tvoc_definition, more.tvoc_definition)
        return Stated(
            conditions=tuple(dict.fromkeys(self.conditions + more.conditions)),
            rates=_joined(self.rates, more.rates),
            tvoc_definition=next((one for one in TvocDefinition if one in definitions), None),
            failures=tuple(dict.fromkeys(self.failures + more.failures)),
            started=self.started or more.started,
            report_number=more.report_number or self.report_number,
        )


@dataclass(frozen=True)
class Measurements:
    """A run: at most one series and one reported result for each compound."""

    series: tuple[Series, ...] = ()
    reported: tuple[ReportedResult, ...] = ()
    stated: Stated = field(default=Stated(), compare=False)

    def extended(self, more: Measurements) -> Measurements:
        """With a later file appended, whose reported results replace these. Raises `MixedQuantities`.

        A sample that is already there is not added again, so the whole growing file can be sent each time.
        """
        return Measurements(_joined(self.series, more.series), more.reported, self.stated.extended(more.stated))

    def until(self, time_h: float) -> Measurements:
        """The run as it stood at that time, so without the final reported results."""

        def cut(run: tuple[Series, ...]) -> tuple[Series, ...]:
            shorter = (replace(one, samples=tuple(s for s in one.samples if s.time_h <= time_h)) for one in run)
            return tuple(series for series in shorter if series.samples)

        return Measurements(cut(self.series), stated=replace(self.stated, rates=cut(self.stated.rates), failures=()))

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
            **({"stated": to_stored(self.stated)} if self.stated != Stated() else {}),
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
            from_stored(Stated, stored.get("stated", {})),
        )


# What is physically possible, not what the method allows.
CONDITION_RANGES = {
    "loading_m2_m3": (0.0001, 100),
    "air_change_per_h": (0.001, 100),
    "temperature_c": (0, 100),
    "relative_humidity_pct": (0, 100),
    "uncertainty_pct": (1, 100),
    "specimen_area_m2": (0.000001, 1000),
    "specimen_mass_g": (0.001, 1_000_000),
}

# Where none was stated. It marks what is marginal and widens the outlook, and is never shown as the test's own.
ASSUMED_UNCERTAINTY_PCT = 15.0


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """How the chamber was run. Temperature and humidity are None where nobody stated them."""

    loading_m2_m3: float
    air_change_per_h: float
    material_class: MaterialClass
    tvoc_definition: TvocDefinition = TvocDefinition.BTEX
    temperature_c: float | None = None
    relative_humidity_pct: float | None = None
    uncertainty_pct: float = ASSUMED_UNCERTAINTY_PCT
    uncertainty_is_stated: bool = False  # needed only to tell a stated 15 from the assumed one
    specimen_area_m2: float | None = None
    specimen_mass_g: float | None = None
    category: str = ""

    def __post_init__(self) -> None:
        for name in ("loading_m2_m3", "air_change_per_h"):
            low, high = CONDITION_RANGES[name]
            if not low <= getattr(self, name) <= high:
                raise ValueError(f"{name} must be from {low:g} to {high:g}.")

    @property
    def stated_uncertainty_pct(self) -> float | None:
        is_stated = self.uncertainty_is_stated or self.uncertainty_pct != ASSUMED_UNCERTAINTY_PCT
        return self.uncertainty_pct if is_stated else None

    @property
    def flow_m_h(self) -> float:
        """N/L, the air flow over each square metre. It turns a steady concentration into a rate."""
        return self.air_change_per_h / self.loading_m2_m3


def uncertainty_fields(typed_pct: float | None) -> dict[str, Any]:
    """What someone typed or left out, as fields of `Conditions` or of a test's settings."""
    return {"uncertainty_pct": typed_pct or ASSUMED_UNCERTAINTY_PCT, "uncertainty_is_stated": typed_pct is not None}
