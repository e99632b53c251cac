"""What a test stores of its quality control: one set of its own, or copies of its laboratory's records."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from emissions.compounds import HCHO, TVOC, compound_name
from emissions.digits import settled
from emissions.measurements import Measurements
from emissions.messages import Message, say
from emissions.quality_control.run import peaks_of
from emissions.stored import STORED_IF_SET
from fitting import quality

BLANK_LIMIT_UG_M3, TVOC_BLANK_LIMIT_UG_M3 = 2, 10
DERIVATISED = (HCHO, "acetaldehyde")  # measured by the DNPH method, whose checks say nothing of the VOCs
VOCS = "voc"
UNITS = {"ng": "ng", "ug": "µg", "mg": "mg", "ng/mL": "ng/mL", "ug/mL": "µg/mL"}


def family_of(compound: str) -> str:
    """Compounds of one family can share a check sample."""
    return compound if compound in DERIVATISED else VOCS


def family_name(family: str) -> Message | str:
    return say("VOCs") if family == VOCS else compound_name(family)


@dataclass(frozen=True)
class Blank:
    compound: str
    ug_m3: float  # the detection limit, if not detected
    detected: bool = True

    @property
    def limit(self) -> float:
        return TVOC_BLANK_LIMIT_UG_M3 if self.compound == TVOC else BLANK_LIMIT_UG_M3


class RecordKind(StrEnum):
    CALIBRATION = "calibration"
    PRECISION = "precision"
    DETECTION_LIMIT = "detection_limit"

    @property
    def label(self) -> Message:
        return {
            self.CALIBRATION: say("Calibration line"),
            self.PRECISION: say("Precision"),
            self.DETECTION_LIMIT: say("Method detection limit"),
        }[self]


def _check_values(pairs: list[list[float]], *sets: list[float]) -> None:
    if any(len(values) not in (0, quality.REPLICATES) or min(values, default=1) <= 0 for values in sets):
        raise ValueError("A set of replicates is seven values above zero.")
    if any(len(pair) != 2 or pair[0] <= 0 for pair in pairs):
        raise ValueError("A standard or check sample is an amount above zero and its reading.")


@dataclass(frozen=True, kw_only=True)
class Record:
    """A laboratory's record as it stood when a test relied on it."""

    id: int
    kind: RecordKind
    valid_from: date
    valid_until: date  # or the day before it was superseded
    unit: str = "ng"  # a key of UNITS
    as_derivative: bool = False  # amounts are of the DNPH derivative
    standards: list[list[float]] = field(default_factory=list)  # amount, response
    replicates: list[float] = field(default_factory=list)
    repeat: list[float] = field(default_factory=list)  # seven more, to confirm a detection limit

    def __post_init__(self) -> None:
        _check_values(self.standards, self.replicates, self.repeat)

    @property
    def unit_label(self) -> str:
        return UNITS[self.unit]

    @property
    def line(self) -> quality.CalibrationLine | None:
        return quality.calibration_line(*zip(*self.standards, strict=True)) if self.standards else None

    @property
    def top(self) -> float:
        return max(amount for amount, _response in self.standards)

    def covers(self, day: date) -> bool:
        return self.valid_from <= day <= self.valid_until


@dataclass(frozen=True, kw_only=True)
class Measured:
    """One compound on one instrument. Where no record was in force, `records` holds the nearest one, if any."""

    instrument_id: int
    instrument: str
    method: str
    compound: str
    day: date
    records: list[Record] = field(default_factory=list)
    other_methods: list[str] = field(default_factory=list)  # in force at once, where the test named none
    highest: float | None = None  # the amount on any tube, in `unit`; None if nobody said
    unit: str = ""
    peak: float | None = None  # the run's highest value when `highest` was given, to notice later changes
    air_l: float | None = None  # where `highest` was worked out from concentrations
    extract_ml: float | None = None

    @property
    def unit_label(self) -> str:
        return UNITS.get(self.unit, "")

    def record(self, kind: RecordKind) -> Record | None:
        return next((record for record in self.records if record.kind == kind), None)


@dataclass(frozen=True, kw_only=True)
class CheckSample:
    instrument_id: int
    compound: str
    added: float
    found: float

    def __post_init__(self) -> None:
        _check_values([[self.added, self.found]])

    @property
    def recovery_pct(self) -> float:
        return settled(100 * self.found / self.added)


@dataclass(frozen=True, kw_only=True)
class QualityControl:
    """With `measured`, the test relies on records, and only `blank` and `check_samples` are its own."""

    blank: list[Blank] = field(default_factory=list)
    calibration: list[list[float]] = field(default_factory=list)  # amount in ng, response
    recovery: list[list[float]] = field(default_factory=list)  # added, found
    precision: list[float] = field(default_factory=list)
    detection_limit: list[float] = field(default_factory=list)  # ng
    detection_limit_repeat: list[float] = field(default_factory=list)
    # Left out when empty, so that one set is stored and hashed as it always was.
    measured: list[Measured] = field(default_factory=list, metadata=STORED_IF_SET)
    check_samples: list[CheckSample] = field(default_factory=list, metadata=STORED_IF_SET)

    def __post_init__(self) -> None:
        pairs = self.calibration + self.recovery
        _check_values(pairs, self.precision, self.detection_limit, self.detection_limit_repeat)

    def for_run(self, run: Measurements) -> QualityControl:
        """Tied to the values that its highest amounts were given for. Amounts that are carried forward keep theirs."""
        peaks = peaks_of(run)
        tied = [replace(one, peak=peaks.get(one.compound, 0.0)) if one.peak is None else one for one in self.measured]
        return replace(self, measured=tied)
