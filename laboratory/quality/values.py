"""The numbers of records and checks, before they are stored."""

from dataclasses import dataclass, field
from datetime import date

from emissions.quality_control import RecordKind
from fitting.quality import REPLICATES

SMALLEST, LARGEST = 1e-9, 1e12
MOST_AT_ONCE = 600


@dataclass(frozen=True, kw_only=True)
class Values:
    """The numbers of one record."""

    compound: str
    kind: RecordKind
    standards: list[list[float]] = field(default_factory=list)
    replicates: list[float] = field(default_factory=list)
    repeat: list[float] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Reading:
    compound: str
    day: date
    added: float
    found: float


def values_of(compound: str, kind: RecordKind, rows: list[list[float]]) -> Values:
    """From a calibration's pairs, or from replicates in any number of rows."""
    if kind == RecordKind.CALIBRATION:
        return Values(compound=compound, kind=kind, standards=rows)
    flat = [value for row in rows for value in row]
    return Values(compound=compound, kind=kind, replicates=flat[:REPLICATES], repeat=flat[REPLICATES:])
