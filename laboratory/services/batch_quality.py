"""What the instruments' records say of a job's exports, and what the exports give to its quality control."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.compounds import compound_name
from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.models import Commission
from emissions.quality_control import CheckSample, Record, RecordKind
from emissions.typography import filled
from fitting import quality
from laboratory.exports import Kind
from laboratory.exports.families import Limit, Method, Part
from laboratory.exports.peaks import DNPH_FACTORS
from laboratory.exports.units import AmountUnit
from laboratory.exports.working import Working
from laboratory.models import Instrument, QualityRecord
from laboratory.quality.in_force import records_for, standing_records
from laboratory.services.quality import Use


class Bench:
    """`methods` are those given, with the layouts that were read and the detection limits in force."""

    def __init__(self, commission: Commission, methods: Mapping[str, Method], parts: Sequence[Part]) -> None:
        self.instruments: dict[str, Instrument] = {}
        self.rows: dict[str, list[QualityRecord]] = {}
        self.methods = {part.family: methods[part.family] for part in parts}
        for family, method in self.methods.items():
            if method.instrument_id is not None:
                self.instruments[family] = _instrument(commission, family, method)
                self.rows[family] = standing_records(self.instruments[family])
            recorded = sorted({row.compound for row in self.rows.get(family, ())})
            self.methods[family] = replace(
                method,
                layouts=layouts_of(parts, family),
                limits={name: limit for name in recorded if (limit := self._limit(family, name))},
            )

    def _record(self, family: str, compound: str, kind: RecordKind) -> Record | None:
        if not (day := self.methods[family].day):
            return None
        records = records_for(self.rows.get(family, []), compound, day).records
        return next((one for one in records if one.kind == kind and one.covers(day)), None)

    def _limit(self, family: str, compound: str) -> Limit | None:
        """In the terms of the calibration, as a result would be."""
        if not (record := self._record(family, compound, RecordKind.DETECTION_LIMIT)):
            return None
        first, second = record.replicates, record.repeat
        amount = quality.pooled_detection_limit(first, second) if second else quality.method_detection_limit(first)
        line = self._record(family, compound, RecordKind.CALIBRATION)
        if line and line.as_derivative != record.as_derivative:
            amount *= DNPH_FACTORS.get(compound, 1) ** (1 if record.as_derivative else -1)
        return Limit(float(f"{amount:.3g}"), AmountUnit(record.unit)) if amount > 0 else None

    def disagreements(
        self, workings: Sequence[Working], families: Sequence[str], *, as_derivative: bool
    ) -> Iterator[Finding]:
        """An instrument answers in the terms of its standards, which its calibration on record states."""
        read = {(family, one.compound, one.unit): None for one, family in zip(workings, families, strict=True)}
        units: dict[tuple[str, str, str], None] = {}
        for family, compound, unit in read:
            if not (line := self._record(family, compound, RecordKind.CALIBRATION)):
                continue
            if compound in DNPH_FACTORS and line.as_derivative != as_derivative:
                message = _(
                    "The calibration of %(name)s on record for %(instrument)s says otherwise. The two answers differ "
                    "by five to seven times, so correct one of them."
                )
                message = filled(message, name=compound_name(compound), instrument=self.instruments[family])
                raise Refusal("dnph_conflict", message, field="as_derivative")
            if line.unit != unit:
                units[self.instruments[family].name, line.unit_label, unit.label] = None
        for instrument, calibrated, chosen in units:
            finding = say(
                "%(instrument)s is calibrated in %(calibrated)s, but its amounts were taken as %(chosen)s.",
                instrument=instrument,
                calibrated=calibrated,
                chosen=chosen,
            )
            yield Finding("calibration_unit", Severity.WARNING, finding)

    def uses(self, workings: Sequence[Working], families: Sequence[str]) -> list[Use]:
        """The range is that of the injections that count: one that was diluted and run again is no longer above it."""
        highest: dict[tuple[str, AmountUnit], dict[str, float | None]] = {}
        for one, family in zip(workings, families, strict=True):
            if family in self.instruments and one.counts:
                amounts = highest.setdefault((family, one.unit), {})
                amounts[one.compound] = max(amounts.get(one.compound) or 0, one.injected or 0)
        return [
            Use(instrument=self.instruments[family], highest=amounts, unit=unit.value, day=self.methods[family].day)
            for (family, unit), amounts in highest.items()
        ]


def _instrument(commission: Commission, family: str, method: Method) -> Instrument:
    own = Instrument.objects.filter(laboratory=commission.laboratory_id, pk=method.instrument_id or 0)
    if not (instrument := own.first()):
        message = _("Choose one of your laboratory's own instruments.")
        raise Refusal("not_your_instrument", message, field=f"{family}_instrument")
    if not method.day:
        raise Refusal(
            "no_day", _("Enter the day of the analysis, to find the records in force."), field=f"{family}_day"
        )
    return instrument


def layouts_of(parts: Sequence[Part], family: str) -> tuple[str, ...]:
    return tuple(sorted({part.export.layout.value for part in parts if part.family == family}))


def checks_in(parts: Sequence[Part], methods: Mapping[str, Method], uses: Sequence[Use]) -> list[CheckSample]:
    """Every check sample that an export gives with its nominal amount. One that was not found recovered nothing."""
    measured = {(use.instrument.pk, compound) for use in uses for compound in use.highest}
    checks = (
        CheckSample(instrument_id=instrument, compound=one.compound, added=one.nominal, found=one.injected or 0)
        for part in parts
        if (instrument := methods[part.family].instrument_id)
        for one in part.export.amounts
        if one.kind == Kind.CHECK and one.nominal and one.nominal > 0 and not one.problem
        if (instrument, one.compound) in measured
    )
    return list(dict.fromkeys(checks))
