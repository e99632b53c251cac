"""What quality control must know of the run that it stands behind."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from emissions.analysis.parts import is_part
from emissions.compounds import ANALYTES, TVOC, TVOC_PARTS
from emissions.measurements import Measurements, TvocDefinition

_GIVEN_BY = {"m,p-xylene": [{"xylenes"}, {"m-xylene", "p-xylene"}], "o-xylene": [{"xylenes"}]}


def peaks_of(run: Measurements) -> dict[str, float]:
    """Each compound's highest detected value, in its own quantity, or 0."""
    reported = {one.compound: float(one.rate or 0) if one.detected else 0.0 for one in run.reported}
    return reported | {
        series.compound: max((float(one.value or 0) for one in series.samples if one.detected), default=0.0)
        for series in run.series
    }


@dataclass(frozen=True)
class Run:
    measurements: Measurements
    tvoc_definition: TvocDefinition = TvocDefinition.BTEX
    scheme_definition: TvocDefinition = TvocDefinition.BTEX
    started_on: date | None = None

    @property
    def ended_on(self) -> date | None:
        hours = max((one.time_h for series in self.measurements.series for one in series.samples), default=0)
        return self.started_on and self.started_on + timedelta(days=hours // 24 + 1)

    def judged(self, recorded: Collection[str]) -> list[str]:
        """The compounds that need records. A TVOC with none of its own rests on those of the compounds it sums."""
        present = list(peaks_of(self.measurements))
        definitions = (self.tvoc_definition, self.scheme_definition)
        judged = [name for name in present if name in ANALYTES or any(is_part(name, one) for one in definitions)]
        if TVOC not in judged or TVOC in recorded:
            return judged
        # A retention window is quantified as toluene.
        parts = TVOC_PARTS.get(self.tvoc_definition, ("toluene",))
        known = {*present, *recorded}
        for part in parts:
            instead = next((names for names in _GIVEN_BY.get(part, []) if names <= known), None)
            judged += sorted(instead) if instead and part not in known else [part]
        return [name for name in dict.fromkeys(judged) if name != TVOC]
