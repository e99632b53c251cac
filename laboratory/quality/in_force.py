"""Which of an instrument's records stand on a day."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from emissions.quality_control import Record, RecordKind
from laboratory.models import Instrument, QualityRecord


@dataclass(frozen=True)
class Found:
    method: str
    records: list[Record] = field(default_factory=list)
    other_methods: list[str] = field(default_factory=list)


def standing_records(instrument: Instrument) -> list[QualityRecord]:
    """Those that are in force on some day, oldest first."""
    rows = instrument.records.prefetch_related("endings").order_by("valid_from", "pk")
    return [row for row in rows if not row.is_void]


def distance(row: QualityRecord, day: date) -> timedelta:
    """Zero if the record is in force on that day."""
    return max(row.valid_from - day, day - row.last_day, timedelta())


def records_for(rows: list[QualityRecord], compound: str, day: date, method: str = "") -> Found:
    """One of each kind, all of one method. Where none is in force the nearest is given, to say why."""
    rows = [row for row in rows if row.compound == compound and method in ("", row.method)]
    if not rows:
        return Found(method)
    in_force = [row for row in rows if not distance(row, day)]
    calibrated = [row for row in in_force if row.kind == RecordKind.CALIBRATION]
    methods = sorted({row.method for row in calibrated or in_force or [min(rows, key=lambda row: distance(row, day))]})
    if len(methods) > 1:
        return Found("", other_methods=methods)
    kinds = ([row for row in rows if (row.kind, row.method) == (kind, methods[0])] for kind in RecordKind)
    nearest = [min(of_kind, key=lambda row: distance(row, day)) for of_kind in kinds if of_kind]
    return Found(methods[0], [row.copy(last_day=row.last_day) for row in nearest])
