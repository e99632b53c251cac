from dataclasses import dataclass

from emissions.analysis.judgement import Judgement
from emissions.analysis.parts import parts_in, sums_of_parts
from emissions.analysis.rates import Rate, Rates
from emissions.analysis.result import SeriesResult
from emissions.compounds import TVOC
from emissions.digits import beside_limits


@dataclass(frozen=True, kw_only=True)
class Evidence(Judgement):
    """All that a check may look at."""

    series: tuple[SeriesResult, ...]

    @property
    def parts(self) -> Rates:
        """The series of the scheme's own compounds."""
        return parts_in(self.measured, self.scheme.tvoc_definition)

    def decided_h(self, analyte: str) -> float:
        return self.analytes[analyte].time_h or self.scheme.rules.deciding_h

    def samples_of(self, analyte: str) -> list[Rate]:
        """The judged series. For TVOC, also what its parts add up to at the times that it lacks."""
        judged = self.judged[analyte]
        if analyte != TVOC:
            return judged
        times = {rate.time_h for rate in judged}
        between = {name: [rate for rate in rates if rate.time_h not in times] for name, rates in self.parts.items()}
        return sorted(judged + sums_of_parts(between, self.scheme.tvoc_definition))

    def shown(self, analyte: str, rate: float) -> str:
        return beside_limits(rate, self.scheme.limit_values(analyte))
