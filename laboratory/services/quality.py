"""A test's reliance on its laboratory's records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.services.organisations import lock_member_of
from emissions.compounds import compound_name
from emissions.digits import settled
from emissions.models import ChamberTest, Commission
from emissions.quality_control import Blank, CheckSample, Measured, QualityControl, RecordKind
from emissions.services.chamber_tests import record_quality_control, save_test
from emissions.services.commissions import lock_commission
from emissions.services.drafts import Entry
from emissions.typography import filled
from laboratory.exports.units import AmountUnit
from laboratory.models import Instrument, InstrumentCheck, QualityRecord, Reliance
from laboratory.quality.in_force import records_for, standing_records
from laboratory.services.quality_records import report_concerns


@dataclass(frozen=True, kw_only=True)
class Use:
    """What one instrument measured for a test."""

    instrument: Instrument
    # Each compound's highest amount as the instrument gave it: 0 if it was never found, None if it is not known.
    highest: Mapping[str, float | None]
    unit: str = ""  # an AmountUnit; if empty, that of each compound's calibration
    method: str = ""  # needed only where several are in force for a compound
    day: date | None = None  # where it is not the test's
    air_l: float | None = None  # where the amounts were worked out from concentrations
    extract_ml: float | None = None


def _measured(use: Use, compound: str, day: date, rows: list[QualityRecord]) -> Measured:
    found = records_for(rows, compound, day, use.method)
    highest, unit = use.highest[compound], str(use.unit)
    if calibration := next((one for one in found.records if one.kind == RecordKind.CALIBRATION), None):
        given, own = AmountUnit(unit or calibration.unit), AmountUnit(calibration.unit)
        if given.is_of_extract == own.is_of_extract:
            highest, unit = highest and settled(highest * given.micrograms / own.micrograms), own.value
    return Measured(
        instrument_id=use.instrument.pk,
        instrument=use.instrument.name,
        method=found.method,
        compound=compound,
        day=day,
        records=found.records,
        other_methods=found.other_methods,
        highest=highest,
        unit=unit,
        air_l=use.air_l,
        extract_ml=use.extract_ml,
    )


def quality_for(
    *,
    laboratory: Organisation,
    uses: Sequence[Use],
    tested_on: date,
    blank: Iterable[Blank],
    checks: Iterable[CheckSample],
) -> QualityControl:
    """Copies of the records in force on the day the tubes were analysed. It stores nothing."""
    measured: dict[tuple[int, str], Measured] = {}
    rows = {instrument: standing_records(instrument) for instrument in {use.instrument for use in uses}}
    for use in uses:
        if use.instrument.laboratory_id != laboratory.pk:
            raise Refusal("not_your_instrument", _("Choose one of your laboratory's own instruments."), field="uses")
        for compound in use.highest:
            one = _measured(use, compound, use.day or tested_on, rows[use.instrument])
            measured[use.instrument.pk, compound] = _higher(measured.get((use.instrument.pk, compound)), one)
    if not measured:
        raise Refusal("no_instrument", _("Say which instrument measured the compounds."), field="uses")
    samples = list(checks)
    for check in samples:
        if (check.instrument_id, check.compound) not in measured:
            message = _("There is a check sample of %(name)s, which that instrument did not measure in this test.")
            raise Refusal("check_not_measured", filled(message, name=compound_name(check.compound)), field="checks")
    return QualityControl(blank=list(blank), measured=list(measured.values()), check_samples=samples)


def _higher(earlier: Measured | None, later: Measured) -> Measured:
    """Of two batches on one instrument. They can be one entry only if the same records stand behind both."""
    if earlier is None:
        return later

    def footing(one: Measured) -> object:
        return one.unit, [(record.id, record.covers(one.day)) for record in one.records]

    if footing(earlier) != footing(later):
        message = _("%(name)s was measured twice on %(instrument)s, under different records or in different units.")
        values = {"name": compound_name(later.compound), "instrument": later.instrument}
        raise Refusal("two_calibrations", filled(message, **values), field="uses")
    unknown = earlier.highest is None or later.highest is None
    return replace(later, highest=None if unknown else max(earlier.highest or 0, later.highest or 0))


@transaction.atomic
def save_test_with_quality(
    *, actor: User, commission: Commission, entry: Entry, quality: QualityControl
) -> ChamberTest:
    """A run and the result of `quality_for`, as one revision."""
    _lock_records(actor, commission, quality)
    return _index(actor, save_test(actor=actor, commission=commission, entry=replace(entry, quality_control=quality)))


@transaction.atomic
def rely_on_records(
    *, actor: User, commission: Commission, quality: QualityControl, revision: int | None = None
) -> ChamberTest:
    """The result of `quality_for` for a saved run, as a new revision. `revision` is the one it was worked out for."""
    _lock_records(actor, commission, quality)
    current = lock_commission(commission).current_test
    if revision and current and current.revision != revision:
        raise Refusal("test_changed", _("The test has just changed. Save again."))
    return _index(actor, record_quality_control(actor=actor, commission=commission, entries=quality))


def _lock_records(actor: User, commission: Commission, quality: QualityControl) -> None:
    """Records change only under the laboratory's lock, so the copies are true when they are stored."""
    laboratory = lock_member_of(actor, commission.laboratory, Organisation.Kind.LABORATORY)
    own = Instrument.objects.filter(laboratory=laboratory, pk__in={one.instrument_id for one in quality.measured})
    rows = {instrument.pk: standing_records(instrument) for instrument in own}
    for one in quality.measured:
        now = records_for(rows.get(one.instrument_id, []), one.compound, one.day, one.method)
        if one.instrument_id not in rows or now.records != one.records:
            raise Refusal("records_changed", _("The instrument's records have just changed. Save again."))


def _index(actor: User, test: ChamberTest) -> ChamberTest:
    if test.reliances.exists():
        return test
    entries = test.quality_report.entries
    for one in entries.measured:
        reliance = Reliance.objects.create(
            test=test, instrument_id=one.instrument_id, compound=one.compound, day=one.day, peak=one.peak or 0
        )
        reliance.records.set(record.id for record in one.records if record.covers(one.day))
    days = {(one.instrument_id, one.compound): one.day for one in entries.measured}
    for check in entries.check_samples:
        values = {**vars(check), "day": days[check.instrument_id, check.compound], "commission": test.commission}
        is_new = not InstrumentCheck.objects.filter(**values).exists()
        if is_new and not InstrumentCheck.objects.create(entered_by=actor, **values).passed:
            report_concerns(check.instrument_id)
    return test
