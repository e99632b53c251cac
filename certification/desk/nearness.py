"""How near a result is to its limit."""

from collections.abc import Mapping
from dataclasses import dataclass

from emissions.analysis.result import AnalyteResult
from emissions.compounds import ANALYTES
from emissions.digits import beside_limits


@dataclass(frozen=True)
class AgainstLimit:
    compound: str
    analyte: AnalyteResult

    @property
    def share(self) -> float | None:
        return None if self.analyte.rate is None else self.analyte.rate / self.analyte.limit.value

    @property
    def share_text(self) -> str:
        """It keeps the rate's "<" or "≥", and is never rounded across the limit."""
        if self.share is None:
            return ""
        percent = 100 * self.share
        digits = f"{percent:.0f}" if 1 <= percent < 99 or 101 < percent < 1e6 else beside_limits(percent, [100])
        return "\N{NO-BREAK SPACE}".join(filter(None, [self.analyte.qualifier, digits, "%"]))


def against_limits(analytes: Mapping[str, AnalyteResult]) -> list[AgainstLimit]:
    return [AgainstLimit(name, analytes[name]) for name in ANALYTES]


def nearest(analytes: Mapping[str, AnalyteResult]) -> AgainstLimit | None:
    measured = [one for one in against_limits(analytes) if one.share is not None]
    return max(measured, key=lambda one: one.share or 0, default=None)
