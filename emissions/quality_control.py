"""A test's quality control: the raw entries, and each check computed from them."""

from dataclasses import dataclass, field
from enum import StrEnum

from emissions.compounds import ANALYTES, TVOC
from emissions.digits import beside_limits, settled, significant
from emissions.findings import Finding, Severity
from emissions.messages import Message, say
from fitting import quality

BLANK_LIMIT_UG_M3, TVOC_BLANK_LIMIT_UG_M3 = 2, 10
MIN_STANDARDS = 5
MIN_R_SQUARED = 0.995
MAX_ERROR_PCT = 15
RECOVERY_PCT = (85, 115)
MAX_RSD_PCT = 15


@dataclass(frozen=True)
class Blank:
    compound: str
    ug_m3: float  # the detection limit, if not detected
    detected: bool = True

    @property
    def limit(self) -> float:
        return TVOC_BLANK_LIMIT_UG_M3 if self.compound == TVOC else BLANK_LIMIT_UG_M3


@dataclass(frozen=True, kw_only=True)
class QualityControl:
    blank: list[Blank] = field(default_factory=list)
    calibration: list[list[float]] = field(default_factory=list)  # amount in ng, response
    recovery: list[list[float]] = field(default_factory=list)  # added, found
    precision: list[float] = field(default_factory=list)
    detection_limit: list[float] = field(default_factory=list)  # ng
    detection_limit_repeat: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        sets = (self.precision, self.detection_limit, self.detection_limit_repeat)
        if any(len(values) not in (0, quality.REPLICATES) or min(values, default=1) <= 0 for values in sets):
            raise ValueError("A set of replicates is seven values above zero.")
        if any(len(pair) != 2 or pair[0] <= 0 for pair in self.calibration + self.recovery):
            raise ValueError("A standard or check sample is an amount above zero and its reading.")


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


@dataclass(frozen=True)
class QualityReport:
    entries: QualityControl
    line: quality.CalibrationLine | None
    checks: list[Check]

    @property
    def shortcomings(self) -> list[Check]:
        return [check for check in self.checks if check.status != Status.PASS]

    def findings(self) -> list[Finding]:
        """A failed check bars a pass. A missing one leaves the verdict standing, and bars approval."""
        return [
            Finding(
                "quality_control_failed",
                Severity.ERROR,
                say("Quality control failed. %(name)s: %(why)s", name=check.name, why=check.message),
            )
            for check in self.checks
            if check.status == Status.FAIL
        ]


Outcome = tuple[Status, Message]


def _status(passed: bool) -> Status:
    return Status.PASS if passed else Status.FAIL


def _blank(blanks: list[Blank]) -> Outcome:
    over = [blank for blank in blanks if blank.ug_m3 > blank.limit or (blank.detected and blank.ug_m3 == blank.limit)]
    if not over and not set(ANALYTES) <= {blank.compound for blank in blanks}:
        return Status.MISSING, say("Enter the empty chamber's concentrations, at least of HCHO and TVOC.")
    shown = ", ".join(
        f"{blank.compound} {'' if blank.detected else '< '}{beside_limits(blank.ug_m3, [blank.limit])}"
        for blank in (over or blanks)[:12]
    )
    return _status(not over), say("%(values)s µg/m³. Each compound must be under 2, and TVOC under 10.", values=shown)


def _calibration(standards: list[list[float]], line: quality.CalibrationLine | None) -> Outcome:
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


def _recovery(samples: list[list[float]]) -> Outcome:
    if not samples:
        return Status.MISSING, say("Enter at least one check sample.")
    recovered = [settled(100 * found / added) for added, found in samples]
    return _status(RECOVERY_PCT[0] <= min(recovered) and max(recovered) <= RECOVERY_PCT[1]), say(
        "Recovered %(values)s %%. Each must be from 85 to 115.",
        values=", ".join(beside_limits(value, RECOVERY_PCT) for value in recovered),
    )


def _precision(replicates: list[float]) -> Outcome:
    if not replicates:
        return Status.MISSING, say("Enter seven replicates of the lowest standard.")
    spread = settled(quality.relative_standard_deviation_pct(replicates))
    return _status(spread <= MAX_RSD_PCT), say(
        "The relative standard deviation is %(value)s %% and may be 15 at most.",
        value=beside_limits(spread, [MAX_RSD_PCT]),
    )


def _detection_limit(first: list[float], second: list[float]) -> Outcome:
    if not first:
        return Status.MISSING, say("Enter seven replicates of a low spike, and seven more to confirm them.")
    if len(set(first)) == 1 or len(set(second)) == 1:
        return Status.FAIL, say("Seven equal values give no standard deviation. Enter them with more digits.")
    if not second:
        limit = significant(quality.method_detection_limit(first))
        return Status.MISSING, say("3·s is %(limit)s ng. Enter seven more replicates to confirm it.", limit=limit)
    ratio = settled(quality.variance_ratio(first, second))
    shown = beside_limits(ratio, [quality.F_CRITICAL])
    if ratio >= quality.F_CRITICAL:
        return Status.FAIL, say("F is %(ratio)s and must be under 3.05. Spike again.", ratio=shown)
    limit = significant(quality.pooled_detection_limit(first, second))
    return Status.PASS, say("F is %(ratio)s, under 3.05. The pooled limit is %(limit)s ng.", ratio=shown, limit=limit)


def assess(entries: QualityControl) -> QualityReport:
    line = quality.calibration_line(*zip(*entries.calibration, strict=True)) if entries.calibration else None
    detection_limit = _detection_limit(entries.detection_limit, entries.detection_limit_repeat)
    checks = [
        Check("blank", say("Chamber blank"), *_blank(entries.blank)),
        Check("calibration", say("Calibration line"), *_calibration(entries.calibration, line)),
        Check("recovery", say("Recovery"), *_recovery(entries.recovery)),
        Check("precision", say("Precision"), *_precision(entries.precision)),
        Check("detection_limit", say("Method detection limit"), *detection_limit),
    ]
    return QualityReport(entries, line, checks)
