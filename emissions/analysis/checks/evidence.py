from dataclasses import dataclass

from emissions.analysis.rates import Rates
from emissions.analysis.result import AnalyteResult, SeriesResult
from emissions.measurements import Conditions, Measurements
from emissions.schemes import Scheme


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """All that a check may look at."""

    measurements: Measurements
    conditions: Conditions
    scheme: Scheme
    measured: Rates
    reported: Rates
    judged: Rates  # the series of HCHO and TVOC as the verdict saw them
    analytes: dict[str, AnalyteResult]
    series: tuple[SeriesResult, ...]
