"""The method's acceptance limits, each applied to raw values."""

from dataclasses import dataclass
from enum import StrEnum

from emissions.compounds import ANALYTES
from emissions.digits import beside_limits, settled, significant
from emissions.messages import Message, say
from emissions.quality_control.entries import Blank, Record, RecordKind
from fitting import quality

MIN_STANDARDS = 5
MIN_R_SQUARED = 0.995
MAX_ERROR_PCT = 15
RECOVERY_PCT = (85, 115)
MAX_RSD_PCT = 15


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    MISSING = "missing"


@dataclass(frozen=True)
class Check:
    code: str
    name: Message
    status: Status
    message: Message


Outcome = tuple[Status, Message]


def _status(passed: bool) -> Status:
    return Status.PASS if passed else Status.FAIL


def judge_blank(blanks: list[Blank]) -> Outcome:
    over = [blank for blank in blanks if blank.ug_m3 > blank.limit or (blank.detected and blank.ug_m3 == blank.limit)]
    if not over and not set(ANALYTES) <= {blank.compound for blank in blanks}:
        return Status.MISSING, say("Enter the empty chamber's concentrations, at least of HCHO and TVOC.")
    shown = ", ".join(
        f"{blank.compound} {'' if blank.detected else '< '}{beside_limits(blank.ug_m3, [blank.limit])}"
        for blank in (over or blanks)[:12]
    )
    return _status(not over), say("%(values)s µg/m³. Each compound must be under 2, and TVOC under 10.", values=shown)


def judge_calibration(standards: list[list[float]], line: quality.CalibrationLine | None) -> Outcome:
    if len({amount for amount, _ in standards}) < MIN_STANDARDS:
        return Status.MISSING, say("Enter standards at five or more amounts.")
    if line is None:
        return Status.FAIL, say("The response does not rise with the amount.")
    passed = settled(line.r_squared) >= MIN_R_SQUARED and settled(line.mean_relative_error_pct) < MAX_ERROR_PCT
    return _status(passed), say(
        "R² is %(r_squared)s and must be at least 0.995. The mean relative error is %(error)s %% and must be under 15.",
        r_squared=beside_limits(line.r_squared, [MIN_R_SQUARED, 1]),
        error=beside_limits(round(line.mean_relative_error_pct, 9), [MAX_ERROR_PCT]),
    )


def judge_recovery(samples: list[list[float]]) -> Outcome:
    if not samples:
        return Status.MISSING, say("Enter at least one check sample.")
    recovered = [settled(100 * found / added) for added, found in samples]
    return _status(RECOVERY_PCT[0] <= min(recovered) and max(recovered) <= RECOVERY_PCT[1]), say(
        "Recovered %(values)s %%. Each must be from 85 to 115.",
        values=", ".join(beside_limits(value, RECOVERY_PCT) for value in recovered),
    )


def judge_precision(replicates: list[float]) -> Outcome:
    if not replicates:
        return Status.MISSING, say("Enter seven replicates of the lowest standard.")
    spread = settled(quality.relative_standard_deviation_pct(replicates))
    return _status(spread <= MAX_RSD_PCT), say(
        "The relative standard deviation is %(value)s %% and may be 15 at most.",
        value=beside_limits(spread, [MAX_RSD_PCT]),
    )


def judge_detection_limit(first: list[float], second: list[float], unit: str = "ng") -> Outcome:
    if not first:
        return Status.MISSING, say("Enter seven replicates of a low spike, and seven more to confirm them.")
    if len(set(first)) == 1 or len(set(second)) == 1:
        return Status.FAIL, say("Seven equal values give no standard deviation. Enter them with more digits.")
    if not second:
        limit = significant(quality.method_detection_limit(first))
        return Status.MISSING, say(
            "3·s is %(limit)s %(unit)s. Enter seven more replicates to confirm it.", limit=limit, unit=unit
        )
    ratio = settled(quality.variance_ratio(first, second))
    shown = beside_limits(ratio, [quality.F_CRITICAL])
    if ratio >= quality.F_CRITICAL:
        return Status.FAIL, say("F is %(ratio)s and must be under 3.05. Spike again.", ratio=shown)
    limit = significant(quality.pooled_detection_limit(first, second))
    return Status.PASS, say(
        "F is %(ratio)s, under 3.05. The pooled limit is %(limit)s %(unit)s.", ratio=shown, limit=limit, unit=unit
    )


def judge_record(record: Record) -> Outcome:
    """By its values alone, whatever its period."""
    if record.kind == RecordKind.CALIBRATION:
        return judge_calibration(record.standards, record.line)
    if record.kind == RecordKind.PRECISION:
        return judge_precision(record.replicates)
    return judge_detection_limit(record.replicates, record.repeat, record.unit_label)
