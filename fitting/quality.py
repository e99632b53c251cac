"""Statistics of laboratory quality control (ABRI 2005)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

REPLICATES = 7
F_CRITICAL = 3.05  # F at 90 % for 6 and 6 degrees of freedom
_T_POOLED = 2.681  # Student's t at 99 % for 12 degrees of freedom


@dataclass(frozen=True)
class CalibrationLine:
    slope: float
    intercept: float
    r_squared: float
    mean_relative_error_pct: float  # of the standards' amounts, read back through the line


def calibration_line(amounts: Sequence[float], responses: Sequence[float]) -> CalibrationLine | None:
    """Ordinary least squares. None unless the response rises with the amount."""
    if len(set(amounts)) < 2 or len(set(responses)) < 2:
        return None
    slope, intercept = statistics.linear_regression(amounts, responses)
    if slope <= 0:
        return None
    errors = [abs((y - intercept) / slope - x) / x for x, y in zip(amounts, responses, strict=True)]
    r_squared = statistics.correlation(amounts, responses) ** 2
    return CalibrationLine(slope, intercept, r_squared, 100 * statistics.fmean(errors))


def relative_standard_deviation_pct(replicates: Sequence[float]) -> float:
    return 100 * statistics.stdev(replicates) / statistics.fmean(replicates)


def method_detection_limit(replicates: Sequence[float]) -> float:
    """MDL = 3·s."""
    return 3 * statistics.stdev(replicates)


def variance_ratio(first: Sequence[float], second: Sequence[float]) -> float:
    """F, the larger variance over the smaller."""
    smaller, larger = sorted((statistics.variance(first), statistics.variance(second)))
    return larger / smaller if smaller else math.inf


def pooled_detection_limit(first: Sequence[float], second: Sequence[float]) -> float:
    """2.681·√((6·sA² + 6·sB²)/12), for two sets of seven whose F is under 3.05."""
    return _T_POOLED * math.sqrt((statistics.variance(first) + statistics.variance(second)) / 2)
