"""What each instrument measured for a run that was uploaded as concentrations."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date

from emissions.compounds import TVOC
from emissions.digits import settled
from emissions.measurements import Quantity
from emissions.models import ChamberTest
from emissions.quality_control import Measured, Record, RecordKind
from emissions.quality_control.run import peaks_of
from laboratory.exports.peaks import DNPH_FACTORS
from laboratory.exports.units import AmountUnit
from laboratory.models import Instrument
from laboratory.quality.in_force import records_for, standing_records
from laboratory.services.quality import Use

AIR_RANGE_L, EXTRACT_RANGE_ML = (0.001, 100_000), (0.001, 10_000)


@dataclass(frozen=True, kw_only=True)
class Choice:
    instrument: Instrument
    method: str = ""
    compounds: Collection[str] | None = None  # if None, all that the instrument has records of
    air_l: float | None = None
    extract_ml: float | None = None


def compounds_of(test: ChamberTest, recorded: Collection[str]) -> list[str]:
    """Those in the run, and those behind its TVOC."""
    names = dict.fromkeys([*test.run.judged(recorded), *peaks_of(test.measurements)])
    return [name for name in names if name != TVOC or TVOC in recorded]


def _highest_mg_m3(test: ChamberTest) -> dict[str, float]:
    """A rate is taken back to its steady concentration."""
    run = test.measurements
    direct = {series.compound for series in run.series if series.quantity == Quantity.CONCENTRATION}
    return {name: peak / (1 if name in direct else test.conditions.flow_m_h) for name, peak in peaks_of(run).items()}


def amount_on_tube(mg_m3: float, compound: str, calibration: Record, choice: Choice) -> float | None:
    """In the calibration's own terms. One mg/m³ is one µg a litre."""
    unit = AmountUnit(calibration.unit)
    divisor = choice.extract_ml if unit.is_of_extract else 1
    if not (choice.air_l and divisor):
        return None
    share = DNPH_FACTORS[compound] if calibration.as_derivative else 1
    return settled(mg_m3 * choice.air_l / share / divisor / unit.micrograms)


def _uses(test: ChamberTest, choice: Choice, day: date) -> Iterator[Use]:
    rows = [row for row in standing_records(choice.instrument) if choice.method in ("", row.method)]
    recorded = {row.compound for row in rows}
    wanted = recorded if choice.compounds is None else choice.compounds
    earlier = {one.compound: one for one in test.quality_report.entries.measured}
    peaks, highest = peaks_of(test.measurements), _highest_mg_m3(test)
    for name in (name for name in compounds_of(test, recorded) if name in wanted):
        use = Use(instrument=choice.instrument, method=choice.method, highest={name: None})
        records = records_for(rows, name, day).records
        calibration = next((one for one in records if one.kind == RecordKind.CALIBRATION), None)
        before = earlier.get(name)
        volumes = _volumes(choice, before)
        if before and _still_holds(before, peaks.get(name, 0.0), calibration):
            use = replace(use, highest={name: before.highest}, unit=before.unit)
        elif calibration and name in highest:
            amount = amount_on_tube(highest[name], name, calibration, volumes)
            use = replace(use, highest={name: amount}, air_l=volumes.air_l, extract_ml=volumes.extract_ml)
        yield use


def _volumes(choice: Choice, before: Measured | None) -> Choice:
    """Leaving a volume out does not undo what it showed."""
    if before is None:
        return choice
    return replace(choice, air_l=choice.air_l or before.air_l, extract_ml=choice.extract_ml or before.extract_ml)


def _still_holds(before: Measured, peak: float, calibration: Record | None) -> bool:
    """The instrument's own amount stands while its result does. One above the range outlasts additions."""
    if before.highest is None or before.air_l is not None:
        return False
    is_above = calibration is not None and before.unit == calibration.unit and before.highest > calibration.top
    return peak == before.peak or (is_above and peak > (before.peak or 0))


def uses_for(test: ChamberTest, choices: Collection[Choice], day: date) -> list[Use]:
    """For `quality_for`. Without a volume the amounts are unknown, and the reviewer is told so."""
    return [use for choice in choices for use in _uses(test, choice, day)]
