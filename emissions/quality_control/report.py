"""All the checks of one test, and what they mean for its verdict."""

from dataclasses import dataclass, field

from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.quality_control import rules
from emissions.quality_control.by_compound import RANGE, ByCompound, CompoundReport
from emissions.quality_control.entries import QualityControl
from emissions.quality_control.rules import Check, Status
from emissions.quality_control.run import Run
from fitting import quality


@dataclass(frozen=True)
class QualityReport:
    entries: QualityControl
    line: quality.CalibrationLine | None  # of a test with one set
    checks: list[Check]
    compounds: list[CompoundReport] = field(default_factory=list)  # of a test that relies on records
    warnings: list[Finding] = field(default_factory=list)

    @property
    def shortcomings(self) -> list[Check]:
        return [check for check in self.checks if check.status != Status.PASS]

    def findings(self) -> list[Finding]:
        """A failed check bars a pass. A missing one leaves the verdict standing, and bars approval."""
        failures = [
            Finding(
                "above_calibration_range" if check.code == RANGE else "quality_control_failed",
                Severity.ERROR,
                say("Quality control failed. %(name)s: %(why)s", name=check.name, why=check.message),
            )
            for check in self.checks
            if check.status == Status.FAIL
        ]
        return failures + self.warnings


def assess(entries: QualityControl, run: Run | None = None) -> QualityReport:
    """`run` says which compounds need records. One set stands for them all."""
    if entries.measured:
        relied = ByCompound(entries, run)
        return QualityReport(entries, None, relied.checks(), relied.compounds, list(relied.warnings()))
    line = quality.calibration_line(*zip(*entries.calibration, strict=True)) if entries.calibration else None
    detection_limit = rules.judge_detection_limit(entries.detection_limit, entries.detection_limit_repeat)
    checks = [
        Check("blank", say("Chamber blank"), *rules.judge_blank(entries.blank)),
        Check("calibration", say("Calibration line"), *rules.judge_calibration(entries.calibration, line)),
        Check("recovery", say("Recovery"), *rules.judge_recovery(entries.recovery)),
        Check("precision", say("Precision"), *rules.judge_precision(entries.precision)),
        Check("detection_limit", say("Method detection limit"), *detection_limit),
    ]
    return QualityReport(entries, line, checks)
