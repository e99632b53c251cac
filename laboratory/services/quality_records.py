"""Entering, superseding and withdrawing an instrument's records and checks."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.nudging import nudge
from accounts.refusals import Refusal
from accounts.services.organisations import lock_member_of
from emissions.compounds import compound_name
from emissions.quality_control import MIN_STANDARDS, RecordKind
from emissions.quality_control.entries import DERIVATISED
from emissions.typography import filled
from fitting.quality import REPLICATES
from laboratory.models import CheckWithdrawal, Instrument, InstrumentCheck, QualityRecord, RecordEnding
from laboratory.quality.in_force import standing_records
from laboratory.quality.values import Reading, Values

_EARLIEST = date(2000, 1, 1)
_LONGEST_PERIOD = timedelta(days=5 * 366)


@dataclass(frozen=True, kw_only=True)
class Batch:
    """Records that are entered together."""

    method: str
    valid_from: date
    valid_until: date
    unit: str
    values: Sequence[Values]
    as_derivative: bool | None = None  # must be answered for an aldehyde
    reason: str = ""  # for superseding records in force


@dataclass(frozen=True)
class Planned:
    record: QualityRecord  # unsaved, unless the very same is already on record
    supersedes: QualityRecord | None = None


def report_concerns(instrument_id: int) -> None:
    """By the task's name, since only `certification` knows of labels. Its sweep makes up for a lost nudge."""
    transaction.on_commit(partial(nudge, "certification.tasks.announce_quality_concerns", instrument_id))


def _lock(actor: User, instrument: Instrument) -> None:
    lock_member_of(actor, instrument.laboratory, Organisation.Kind.LABORATORY)


def check_day(day: date, name: str) -> None:
    """Tomorrow here may be today at the laboratory."""
    if not _EARLIEST <= day <= timezone.localdate() + timedelta(days=1):
        raise Refusal("impossible_day", _("%(day)s is not a day from 2000 to today.") % {"day": day}, field=name)


def _about(values: Values) -> dict[str, object]:
    return {"kind": values.kind.label, "name": compound_name(values.compound)}


def _check_values(values: Values) -> None:
    if values.kind == RecordKind.CALIBRATION:
        whole = len({amount for amount, _response in values.standards}) >= MIN_STANDARDS
        is_sound = whole and all(amount > 0 for amount, _response in values.standards)
        is_sound &= not (values.replicates or values.repeat)
        message = _("%(kind)s of %(name)s: give standards at five or more amounts above zero.")
    else:
        repeats = REPLICATES if values.kind == RecordKind.DETECTION_LIMIT else 0
        is_sound = (len(values.replicates), len(values.repeat), values.standards) == (REPLICATES, repeats, [])
        is_sound &= all(value > 0 for value in values.replicates + values.repeat)
        message = _("%(kind)s of %(name)s: give seven values above zero.")
        if repeats:
            message = _("%(kind)s of %(name)s: give seven values above zero, and seven more to confirm them.")
    if not is_sound:
        raise Refusal("incomplete_record", filled(message, **_about(values)), field=values.kind.value)


def _check_batch(batch: Batch) -> None:
    check_day(batch.valid_from, "valid_from")
    if not timedelta() <= batch.valid_until - batch.valid_from <= _LONGEST_PERIOD:
        message = _("The period must end on or after its first day, and within five years.")
        raise Refusal("impossible_period", message, field="valid_until")
    if not batch.values:
        raise Refusal("no_records", _("Enter the values of at least one record."), field="calibration")
    if batch.as_derivative is None and any(values.compound in DERIVATISED for values in batch.values):
        message = _("Say whether the aldehyde's amounts are those of its DNPH derivative.")
        raise Refusal("derivative_unknown", message, field="as_derivative")
    seen = set()
    for values in batch.values:
        _check_values(values)
        if (values.compound, values.kind) in seen:
            raise Refusal(
                "twice", filled(_("%(kind)s of %(name)s is given twice."), **_about(values)), field=values.kind.value
            )
        seen.add((values.compound, values.kind))


def plan_records(instrument: Instrument, batch: Batch) -> list[Planned]:
    """What `add_records` would do. At most one record of a method, compound and kind is in force on any day."""
    _check_batch(batch)
    standing, planned = standing_records(instrument), []
    typed = " ".join(batch.method.split())
    method = next((row.method for row in standing if row.method.casefold() == typed.casefold()), typed)
    for values in batch.values:
        fields = vars(values) | {
            "kind": values.kind.value,
            "method": method,
            "valid_from": batch.valid_from,
            "valid_until": batch.valid_until,
            "unit": str(batch.unit),
            "as_derivative": bool(batch.as_derivative) and values.compound in DERIVATISED,
        }
        overlapping = [
            row
            for row in standing
            if (row.method, row.compound, row.kind) == (method, values.compound, values.kind)
            and row.valid_from <= batch.valid_until
            and batch.valid_from <= row.last_day
        ]
        if same := next((row for row in overlapping if all(getattr(row, k) == v for k, v in fields.items())), None):
            planned.append(Planned(same))
        elif later := next((row for row in overlapping if row.valid_from > batch.valid_from), None):
            message = _("%(kind)s of %(name)s: a later record starts on %(day)s. End this one before then.")
            raise Refusal(
                "overlaps_later", filled(message, **_about(values), day=later.valid_from), field="valid_until"
            )
        else:
            planned.append(Planned(QualityRecord(instrument=instrument, **fields), next(iter(overlapping), None)))
    return planned


@transaction.atomic
def add_records(*, actor: User, instrument: Instrument, batch: Batch) -> list[QualityRecord]:
    """Each supersedes the record in force, from its own first day. A failed record is kept like any other."""
    _lock(actor, instrument)
    planned, reason = plan_records(instrument, batch), batch.reason.strip()
    if any(one.supersedes for one in planned):
        if not reason:
            raise Refusal("no_reason", _("These supersede records that are in force. Say why."), field="reason")
        report_concerns(instrument.pk)
    new = [one for one in planned if one.record.pk is None]
    for one in new:
        one.record.entered_by = actor
        one.record.save()
        if one.supersedes:
            one.supersedes.endings.create(
                successor=one.record, from_day=batch.valid_from, reason=reason, entered_by=actor
            )
    if new:
        ids = [one.record.pk for one in new]
        audit.record(actor=actor, action="add_quality_records", subject=instrument, reason=reason, records=ids)
    return [one.record for one in planned]


def _given(reason: str) -> str:
    if not reason.strip():
        raise Refusal("no_reason", _("Say why it is withdrawn."), field="reason")
    return reason.strip()


@transaction.atomic
def withdraw_record(*, actor: User, record: QualityRecord, reason: str) -> None:
    """For its whole period. A record that it superseded does not come back."""
    _lock(actor, record.instrument)
    if RecordEnding.objects.filter(record=record, successor=None).exists():
        raise Refusal("already_withdrawn", _("This has already been withdrawn."))
    RecordEnding.objects.create(record=record, from_day=record.valid_from, reason=_given(reason), entered_by=actor)
    audit.record(actor=actor, action="withdraw_quality_record", subject=record, reason=reason)
    report_concerns(record.instrument_id)


def plan_checks(instrument: Instrument, readings: Sequence[Reading]) -> list[InstrumentCheck]:
    """What `add_checks` would do: unsaved checks in order of day, or the saved one where a reading is sent again."""
    if not readings:
        raise Refusal("no_checks", _("Enter at least one check sample."), field="readings")
    known = {
        name for rows in (instrument.records, instrument.reliances) for name in rows.values_list("compound", flat=True)
    }
    checks = []
    for reading in sorted(readings, key=lambda reading: reading.day):
        check_day(reading.day, "readings")
        if reading.compound not in known:
            # A misspelt name would touch no test, however badly the check failed.
            message = _("This instrument has no records of %(name)s. Check the name, or add its calibration first.")
            raise Refusal("unknown_compound", filled(message, name=compound_name(reading.compound)), field="readings")
        same = instrument.checks.filter(commission=None, withdrawal=None, **vars(reading)).first()
        checks.append(same or InstrumentCheck(instrument=instrument, **vars(reading)))
    return checks


@transaction.atomic
def add_checks(*, actor: User, instrument: Instrument, readings: Sequence[Reading]) -> list[InstrumentCheck]:
    """Checks that belong to no test, such as daily standards."""
    _lock(actor, instrument)
    checks = plan_checks(instrument, readings)
    new = [check for check in checks if check.pk is None]
    for check in new:
        check.entered_by = actor
        check.save()
    if new:
        audit.record(actor=actor, action="add_instrument_checks", subject=instrument, checks=[one.pk for one in new])
    if not all(check.passed for check in new):
        report_concerns(instrument.pk)
    return checks


@transaction.atomic
def withdraw_check(*, actor: User, check: InstrumentCheck, reason: str) -> None:
    _lock(actor, check.instrument)
    if CheckWithdrawal.objects.filter(instrument_check=check).exists():
        raise Refusal("already_withdrawn", _("This has already been withdrawn."))
    CheckWithdrawal.objects.create(instrument_check=check, reason=_given(reason), entered_by=actor)
    audit.record(actor=actor, action="withdraw_instrument_check", subject=check, reason=reason)
    report_concerns(check.instrument_id)
