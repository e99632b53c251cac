"""How an instrument's quality control stands today."""

from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from emissions.quality_control import RecordKind, Status
from laboratory.models import Instrument, QualityRecord
from laboratory.quality.concerns import Failure, checks_of, failures_among
from laboratory.quality.in_force import distance, standing_records


def own_instruments(user: User) -> QuerySet[Instrument]:
    """Others see only the copies that a test holds, since an instrument's history names its customers."""
    return Instrument.objects.filter(laboratory__in=user.organisations)


@dataclass(frozen=True)
class CompoundRow:
    method: str
    compound: str
    records: list[QualityRecord | None]  # of each kind: the one in force, or else the nearest

    @property
    def is_ready(self) -> bool:
        today = timezone.localdate()
        return all(one and not distance(one, today) and one.outcome[0] == Status.PASS for one in self.records)


@dataclass(frozen=True)
class Overview:
    instrument: Instrument
    rows: list[CompoundRow]
    failures: list[Failure]  # newest first

    @property
    def ready(self) -> list[CompoundRow]:
        return [row for row in self.rows if row.is_ready]

    @property
    def ready_until(self) -> date | None:
        return min((record.last_day for row in self.ready for record in row.records if record), default=None)

    @property
    def is_out_of_control(self) -> bool:
        return any(not one.next_good and not one.check.is_withdrawn for one in self.failures)


def overview_of(instrument: Instrument) -> Overview:
    today, grouped = timezone.localdate(), dict[tuple[str, str], list[QualityRecord]]()
    for record in standing_records(instrument):
        grouped.setdefault((record.method, record.compound), []).append(record)

    def nearest(records: list[QualityRecord], kind: RecordKind) -> QualityRecord | None:
        return min((one for one in records if one.kind == kind), key=lambda one: distance(one, today), default=None)

    rows = [
        CompoundRow(*key, [nearest(records, kind) for kind in RecordKind]) for key, records in sorted(grouped.items())
    ]
    return Overview(instrument, rows, list(failures_among(list(checks_of(instrument))))[::-1])
