"""What has come to light about a test's instruments, apart from its own stored quality control."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.compounds import compound_name
from emissions.models import ChamberTest, Commission
from emissions.quality_control import Measured, QualityControl, RecordKind
from emissions.quality_control.by_compound import compounds_in_words
from emissions.stored import from_stored
from emissions.typography import filled
from laboratory.models import Instrument, InstrumentCheck, QualityRecord, Reliance


def _later() -> QuerySet[Reliance]:
    return Reliance.objects.filter(test__commission=OuterRef("test__commission"), test__gt=OuterRef("test"))


def latest_reliances() -> QuerySet[Reliance]:
    """Those of each job's last revision to have any. A later revision carries the same records forward."""
    return Reliance.objects.filter(~Exists(_later()))


def _exposures() -> QuerySet[Reliance]:
    """Giving the same results another day or instrument does not take them out of a failure's reach."""
    return Reliance.objects.filter(
        ~Exists(_later().filter(compound=OuterRef("compound")).exclude(peak=OuterRef("peak")))
    )


@dataclass(frozen=True)
class Failure:
    """A failed check, and the stretch of time in which its instrument was not shown to be in control."""

    check: InstrumentCheck
    last_good: InstrumentCheck | None
    good_since: list[InstrumentCheck]

    @property
    def next_good(self) -> InstrumentCheck | None:
        return next(iter(self.good_since), None)

    def touches(self, commission_id: int, day: date) -> bool:
        """A check is made before its day's tubes, so the day of the last good one counts."""
        if commission_id == self.check.commission_id:
            return True
        if self.last_good and day < self.last_good.day:
            return False
        if day <= self.check.day:
            return not any(good.commission_id == commission_id and good.day <= day for good in self.good_since)
        return self.next_good is None or day < self.next_good.day

    def commissions(self) -> list[Commission]:
        used = _exposures().filter(instrument=self.check.instrument_id, compound=self.check.compound)
        days = used.values_list("test__commission", "day")
        touched = {self.check.commission_id or 0, *(pk for pk, day in days if self.touches(pk, day))}
        return list(Commission.objects.filter(pk__in=touched).select_related("material").order_by("pk"))


def checks_of(instrument: Instrument) -> QuerySet[InstrumentCheck]:
    return instrument.checks.select_related("withdrawal").order_by("day", "pk")


def failures_among(checks: list[InstrumentCheck]) -> Iterator[Failure]:
    """Of one instrument's checks in order. A good check entered after a failure never narrows it backwards."""
    for place, check in enumerate(checks):
        if not check.passed:
            before, after = (
                [one for one in part if one.compound == check.compound and one.passed and not one.is_withdrawn]
                for part in (checks[:place], checks[place + 1 :])
            )
            yield Failure(check, next((one for one in reversed(before) if one.pk < check.pk), None), after)


def failure_of(check: InstrumentCheck) -> Failure | None:
    if check.passed:
        return None
    series = list(checks_of(check.instrument).filter(compound=check.compound))
    return next(failure for failure in failures_among(series) if failure.check == check)


def touched_by_failed_checks(commission_ids: list[int]) -> set[int]:
    """Those of these jobs that `concerns_of` warns about for a failed check, in three queries."""
    own = InstrumentCheck.objects.filter(commission__in=commission_ids)
    touched = {check.commission_id or 0 for check in own if not check.passed}
    used = list(_exposures().filter(test__commission__in=commission_ids).annotate(job=F("test__commission")))
    checks = InstrumentCheck.objects.filter(instrument__in={one.instrument_id for one in used})
    series: dict[tuple[int, str], list[InstrumentCheck]] = {}
    for check in checks.select_related("withdrawal").order_by("day", "pk"):
        series.setdefault((check.instrument_id, check.compound), []).append(check)
    failures = {key: list(failures_among(in_order)) for key, in_order in series.items()}
    for one in used:
        if any(failure.touches(one.job, one.day) for failure in failures.get((one.instrument_id, one.compound), ())):
            touched.add(one.job)
    return touched


def commissions_relying_on(record: QualityRecord) -> QuerySet[Commission]:
    used = latest_reliances().filter(records=record).values("test__commission")
    return Commission.objects.filter(pk__in=used).select_related("material").order_by("-pk")


def _check_in_words(check: InstrumentCheck) -> dict[str, object]:
    return {
        "name": compound_name(check.compound),
        "instrument": check.instrument,
        "day": day_text(check.day),
        "recovery": check.recovery_text,
    }


def _failed_checks(commission: Commission) -> Iterator[tuple[str, str]]:
    """A withdrawn failure is still told, or a laboratory could silence one."""
    days: dict[tuple[int, str], set[date]] = {}
    for one in _exposures().filter(test__commission=commission):
        days.setdefault((one.instrument_id, one.compound), set()).add(one.day)
    own = set(commission.instrument_checks.values_list("instrument", "compound"))
    for instrument in Instrument.objects.filter(pk__in={pk for pk, _compound in {*days, *own}}).order_by("pk"):
        compounds = [compound for pk, compound in {*days, *own} if pk == instrument.pk]
        for failure in failures_among(list(checks_of(instrument).filter(compound__in=compounds))):
            check = failure.check
            if check.commission_id == commission.pk:
                text = _(
                    "This test's own check sample of %(name)s on %(instrument)s failed on %(day)s: %(recovery)s %% "
                    "was recovered."
                )
            elif any(failure.touches(commission.pk, day) for day in days.get((instrument.pk, check.compound), ())):
                text = _(
                    "A check of %(name)s on %(instrument)s failed on %(day)s: %(recovery)s %% was recovered. No good "
                    "check lies between it and this test, whose results may be wrong."
                )
            else:
                continue
            text %= _check_in_words(check)
            if check.is_withdrawn:
                note = _("The laboratory has withdrawn that check: “%(reason)s”") % {"reason": check.withdrawal.reason}
                text = f"{text} {note}"
            yield f"failed_check_{check.pk}", text


def _withdrawn_checks(test: ChamberTest) -> Iterator[tuple[str, str]]:
    used = [vars(sample) for sample in test.quality_report.entries.check_samples]
    for check in test.commission.instrument_checks.exclude(withdrawal=None).select_related("withdrawal", "instrument"):
        if check.passed and any(all(getattr(check, k) == v for k, v in sample.items()) for sample in used):
            text = _(
                "The laboratory has withdrawn this test's check sample of %(name)s on %(instrument)s: “%(reason)s”"
            )
            yield (
                f"withdrawn_check_{check.pk}",
                filled(text, **_check_in_words(check), reason=check.withdrawal.reason),
            )


def _ended_records(reliances: list[Reliance]) -> Iterator[tuple[str, str]]:
    days = {(one.instrument_id, one.compound): one.day for one in reliances}
    ended = QualityRecord.objects.filter(reliances__in=reliances).exclude(endings=None)
    for record in ended.select_related("instrument").prefetch_related("endings").order_by("pk"):
        if (ending := record.ending) and ending.from_day <= days[record.instrument_id, record.compound]:
            if ending.successor_id:
                text = _(
                    "%(kind)s of %(name)s on %(instrument)s: the record that this test relied on has been superseded "
                    "for the day of the test: “%(reason)s”"
                )
            else:
                text = _(
                    "%(kind)s of %(name)s on %(instrument)s: the record that this test relied on has been withdrawn: "
                    "“%(reason)s”"
                )
            values = {"kind": record.kind_label, "name": compound_name(record.compound)}
            yield (
                f"ended_record_{record.pk}",
                filled(text, **values, instrument=record.instrument, reason=ending.reason),
            )


def _dropped_shortcomings(test: ChamberTest) -> Iterator[tuple[str, str]]:
    """Typing one set in place of records must not quietly clear what the records showed."""
    if test.quality_report.compounds:
        return
    earlier = (
        test.commission.tests.filter(revision__lt=test.revision).exclude(reliances=None).order_by("revision").last()
    )
    if earlier and (found := earlier.quality_report.shortcomings):
        text = _(
            "One set of quality control has replaced the laboratory's records, which fell short in revision "
            "%(revision)s. %(name)s: %(why)s"
        )
        values = {"revision": earlier.revision, "name": found[0].name, "why": found[0].message}
        yield f"records_replaced_{earlier.revision}", filled(text, **values)


def _is_restated(before: Measured, now: Measured) -> bool:
    if any(not record.covers(before.day) for record in before.records):
        return before.day != now.day
    line = before.record(RecordKind.CALIBRATION)
    if not (line and before.highest and before.unit == line.unit and before.highest > line.top):
        return False
    return now.unit != before.unit or (now.highest or 0) < before.highest


def _restated_facts(test: ChamberTest) -> Iterator[tuple[str, str]]:
    """Another day, or less air, must not quietly bring the same results within a record's period or range."""
    now = test.quality_report.entries.measured
    earlier = test.commission.tests.filter(revision__lt=test.revision).exclude(reliances=None)
    for revision in earlier.order_by("revision").defer("stored_measurements"):
        names = [
            one.compound
            for before in from_stored(QualityControl, revision.stored_quality_control).measured
            for one in now
            if (one.compound, one.peak) == (before.compound, before.peak) and _is_restated(before, one)
        ]
        if names:
            text = _(
                "The quality control of %(names)s fell short in revision %(revision)s. The results are the same, but "
                "the day of the analysis or the amount on the tube has been changed."
            )
            values = {"names": compounds_in_words(names), "revision": revision.revision}
            yield f"facts_restated_{revision.revision}", filled(text, **values)


def concerns_of(test: ChamberTest) -> dict[str, str]:
    """By code. Each names its cause, so that acknowledging one does not cover another found meanwhile."""
    reliances = list(latest_reliances().filter(test__commission=test.commission_id))
    if not reliances:
        return {}
    return dict(
        [
            *_failed_checks(test.commission),
            *_withdrawn_checks(test),
            *_ended_records(reliances),
            *_dropped_shortcomings(test),
            *_restated_facts(test),
        ]
    )
