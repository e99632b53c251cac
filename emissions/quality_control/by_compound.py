"""The checks of a test that relies on its laboratory's records."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import reduce

from emissions.compounds import HCHO, TVOC, compound_name
from emissions.digits import beside_limits, settled, significant
from emissions.findings import Finding, Severity
from emissions.messages import Message, say
from emissions.quality_control.entries import (
    Blank,
    Measured,
    QualityControl,
    Record,
    RecordKind,
    family_name,
    family_of,
)
from emissions.quality_control.rules import Check, Outcome, Status, judge_blank, judge_record, judge_recovery
from emissions.quality_control.run import Run, peaks_of

RANGE = "range"
_MOST_NAMED = 15
_LONGEST_WAIT = timedelta(days=30)  # from the end of a run to the analysis of its tubes; our own limit


def compounds_in_words(compounds: Iterable[str]) -> Message | str:
    keys = list(dict.fromkeys(compounds))
    names = [*map(compound_name, keys[:_MOST_NAMED]), *(["…"] if len(keys) > _MOST_NAMED else [])]
    return reduce(lambda first, second: say("%(first)s, %(second)s", first=first, second=second), names)


@dataclass(frozen=True)
class CompoundReport:
    measured: Measured
    is_judged: bool
    checks: list[Check]  # one for each kind of record, then the range if it is known

    @property
    def status(self) -> Status:
        found = {check.status for check in self.checks}
        return next(status for status in (Status.FAIL, Status.MISSING, Status.PASS) if status in found)

    @property
    def with_records(self) -> list[tuple[Check, Record | None]]:
        records = {record.kind.value: record for record in self.measured.records}
        return [(check, records.get(check.code)) for check in self.checks]

    @property
    def binding(self) -> list[Check]:
        """Of a compound that the verdict does not rest on, only a failed record counts."""
        return [one for one in self.checks if self.is_judged or (one.status == Status.FAIL and one.code != RANGE)]


def _of_record(measured: Measured, kind: RecordKind) -> Outcome:
    if measured.other_methods:
        text = say("Several methods were in force (%(names)s). Choose one.", names=", ".join(measured.other_methods))
        return Status.MISSING, text
    if (record := measured.record(kind)) is None:
        return Status.MISSING, say("The laboratory has no record of this.")
    if not record.covers(measured.day):
        return Status.MISSING, say(
            "No record was in force on %(day)s. The nearest was valid from %(start)s to %(end)s.",
            day=measured.day.isoformat(),
            start=record.valid_from.isoformat(),
            end=record.valid_until.isoformat(),
        )
    return judge_record(record)


def _of_range(measured: Measured, peak: float | None) -> Outcome | None:
    """None where the amount is not known. `peak` is the run's highest value as it stands now."""
    calibration = measured.record(RecordKind.CALIBRATION)
    if calibration is None or not calibration.covers(measured.day):
        return None
    if not measured.highest and not peak and 0 in (measured.highest, peak):
        return Status.PASS, say("It was not detected.")
    if not measured.highest:
        return None
    if measured.unit != calibration.unit:
        return Status.MISSING, say(
            "The amounts are in %(given)s and the calibration is in %(unit)s, so they cannot be compared.",
            given=measured.unit_label,
            unit=calibration.unit_label,
        )
    top = calibration.top
    values = {
        "amount": beside_limits(measured.highest, [top]),
        "top": significant(top, 6),
        "unit": calibration.unit_label,
    }
    if settled(measured.highest) > top:
        return Status.FAIL, say(
            "The highest amount, %(amount)s %(unit)s, is above the top standard, %(top)s %(unit)s. Extend the "
            "calibration, or measure again with less on the tube.",
            **values,
        )
    if peak is None or measured.peak in (None, peak):
        return Status.PASS, say(
            "The highest amount is %(amount)s %(unit)s, and the top standard %(top)s %(unit)s.", **values
        )
    if peak > (measured.peak or 0):
        return Status.MISSING, say("Higher results have been saved since. Record the quality control again.")
    return None


def _compound_report(measured: Measured, is_judged: bool, peak: float | None) -> CompoundReport:
    checks = [Check(kind.value, kind.label, *_of_record(measured, kind)) for kind in RecordKind]
    if outcome := _of_range(measured, peak):
        checks.append(Check(RANGE, say("Calibrated range"), *outcome))
    return CompoundReport(measured, is_judged, checks)


class ByCompound:
    """Without a run, every compound that was measured counts as judged."""

    def __init__(self, entries: QualityControl, run: Run | None) -> None:
        self.entries, self.run = entries, run
        recorded = [one.compound for one in entries.measured if one.records or one.other_methods]
        self.judged = run.judged(recorded) if run else [one.compound for one in entries.measured]
        peaks = peaks_of(run.measurements) if run else {}
        self.compounds = [
            _compound_report(one, one.compound in self.judged, peaks.get(one.compound)) for one in entries.measured
        ]

    def checks(self) -> list[Check]:
        blank = Check("blank", say("Chamber blank"), *judge_blank(self._blanks()))
        return [blank, *self._unrecorded(), *self._too_early(), *self._recoveries(), *self._of_records()]

    def _blanks(self) -> list[Blank]:
        """Where TVOC is a sum, so is its blank."""
        blanks = self.entries.blank
        parts = [name for name in self.judged if name != HCHO]
        if not parts or not set(parts) <= {one.compound for one in blanks} or any(b.compound == TVOC for b in blanks):
            return blanks
        highest = [max((one for one in blanks if one.compound == name), key=lambda one: one.ug_m3) for name in parts]
        total = settled(sum(one.ug_m3 for one in highest))
        return [Blank(TVOC, total, all(one.detected for one in highest)), *blanks]

    def _unrecorded(self) -> Iterator[Check]:
        measured = {one.compound for one in self.entries.measured}
        if missing := [name for name in self.judged if name not in measured]:
            text = say("The test names no instrument or records for %(names)s.", names=compounds_in_words(missing))
            yield Check("records", say("Quality control records"), Status.MISSING, text)

    def _too_early(self) -> Iterator[Check]:
        first = min(one.day for one in self.entries.measured)
        if self.run and self.run.started_on and first < self.run.started_on:
            text = say(
                "The tubes cannot have been analysed on %(day)s, since the test started on %(start)s.",
                day=first.isoformat(),
                start=self.run.started_on.isoformat(),
            )
            yield Check("day", say("Day of the analysis"), Status.MISSING, text)

    def _recoveries(self) -> Iterator[Check]:
        """Each instrument needs a check sample for formaldehyde, and one for the VOCs, as far as it measured them."""
        groups: dict[tuple[int, Message], list[CompoundReport]] = {}
        for one in self.compounds:
            family = family_name(family_of(one.measured.compound))
            title = say("Recovery: %(of)s · %(instrument)s", of=family, instrument=one.measured.instrument)
            groups.setdefault((one.measured.instrument_id, title), []).append(one)
        for (instrument, title), group in groups.items():
            names = {one.measured.compound for one in group}
            own = [
                one for one in self.entries.check_samples if one.instrument_id == instrument and one.compound in names
            ]
            if own or any(one.is_judged for one in group):
                yield Check("recovery", title, *judge_recovery([[one.added, one.found] for one in own]))

    def _of_records(self) -> Iterator[Check]:
        """Compounds of one instrument that fare alike share a line."""
        groups: dict[tuple[str, str, Status, Message | None], list[tuple[Measured, Check]]] = {}
        for one in self.compounds:
            for check in one.binding:
                why = None if check.status == Status.PASS else check.message
                key = (one.measured.instrument, check.code, check.status, why)
                groups.setdefault(key, []).append((one.measured, check))
        for (instrument, code, status, why), group in groups.items():
            check, names = group[0][1], compounds_in_words(measured.compound for measured, _check in group)
            if why or len(group) == 1:
                title = say("%(check)s: %(of)s · %(instrument)s", check=check.name, of=names, instrument=instrument)
                yield Check(code, title, status, check.message)
            else:
                title = say("%(check)s · %(instrument)s", check=check.name, instrument=instrument)
                yield Check(code, title, status, say("Met for %(names)s.", names=names))

    def warnings(self) -> Iterator[Finding]:
        ranges = [(one, next((c for c in one.checks if c.code == RANGE), None)) for one in self.compounds]
        if unknown := [
            one.measured.compound for one, check in ranges if one.is_judged and not check and one.status == Status.PASS
        ]:
            text = say(
                "The amounts on the tubes were not given, so nothing shows that these results lie within their "
                "calibration's range: %(names)s.",
                names=compounds_in_words(unknown),
            )
            yield Finding("range_not_checked", Severity.WARNING, text)
        if above := [
            one.measured.compound
            for one, check in ranges
            if not one.is_judged and check and check.status == Status.FAIL
        ]:
            text = say(
                "These results are above their calibration's range and may be too low, though the verdict does not "
                "rest on them: %(names)s.",
                names=compounds_in_words(above),
            )
            yield Finding("above_calibration_range", Severity.WARNING, text)
        last = max(one.day for one in self.entries.measured)
        if self.run and (ended_on := self.run.ended_on) and last - ended_on > _LONGEST_WAIT:
            text = say(
                "The tubes were analysed on %(day)s, more than 30 days after the run ended. Check the date, since it "
                "decides which records were in force.",
                day=last.isoformat(),
            )
            yield Finding("analysed_late", Severity.WARNING, text)
