"""A test's quality control: the raw entries, and each check computed from them."""

from emissions.quality_control.entries import (
    BLANK_LIMIT_UG_M3,
    TVOC_BLANK_LIMIT_UG_M3,
    Blank,
    CheckSample,
    Measured,
    QualityControl,
    Record,
    RecordKind,
)
from emissions.quality_control.report import QualityReport, assess
from emissions.quality_control.rules import (
    MAX_ERROR_PCT,
    MAX_RSD_PCT,
    MIN_R_SQUARED,
    MIN_STANDARDS,
    RECOVERY_PCT,
    Check,
    Outcome,
    Status,
)
from emissions.quality_control.run import Run

__all__ = [
    "BLANK_LIMIT_UG_M3", "MAX_ERROR_PCT", "MAX_RSD_PCT", "MIN_R_SQUARED", "MIN_STANDARDS", "RECOVERY_PCT",
    "TVOC_BLANK_LIMIT_UG_M3", "Blank", "Check", "CheckSample", "Measured", "Outcome", "QualityControl",
    "QualityReport", "Record", "RecordKind", "Run", "Status", "assess",
]  # fmt: skip
