"""What the planner needs of a test. It is small and never changes, so each process keeps the latest."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from emissions.compounds import TVOC
from emissions.measurements import TvocDefinition
from emissions.models import Analysis
from emissions.sources import emissions_of, tvoc_covered
from emissions.toxicity import family_of
from fitting.course import Course

XYLENE_SETS = (("m,p-xylene", "o-xylene"), ("m-xylene", "p-xylene", "o-xylene"), ("xylenes",))


@dataclass(frozen=True, kw_only=True)
class Tested:
    """One compound, as `emissions.sources.Emission` describes it, without the samples."""

    course: Course  # from the first measurement on
    rate: float
    until_h: float
    is_detected: bool = True
    was_ever_detected: bool = True
    is_rising: bool = False
    is_partial: bool = False

    @property
    def is_single_result(self) -> bool:
        return self.course.from_h >= self.until_h


@dataclass(frozen=True)
class Evidence:
    compounds: dict[str, Tested]
    applied_mg_m2: float | None = None
    is_tvoc_narrow: bool = True


@lru_cache(maxsize=256)
def evidence_of(analysis_id: int, _finished_at: datetime | None) -> Evidence:
    """The time tells two analyses apart that had one id, as after a restore."""
    analysis = Analysis.objects.select_related("scheme_version", "test__commission__material").get(pk=analysis_id)
    found = emissions_of(analysis)
    # Xylenes count once, whether the test gives their total, their isomers or both.
    whole = [names for names in XYLENE_SETS if set(names) <= set(found)]
    kept = max(whole, key=lambda names: sum(found[name].rate for name in names), default=found)
    compounds = {
        name: Tested(
            course=one.course,
            rate=one.rate,
            until_h=one.tested_until_h,
            is_detected=one.is_detected,
            was_ever_detected=one.was_ever_detected,
            is_rising=one.is_rising,
            is_partial=one.is_partial,
        )
        for name, one in found.items()
        if family_of(name) != "xylenes" or name in kept
    }
    is_narrow = TVOC in found and tvoc_covered(analysis) != TvocDefinition.C6_C16
    return Evidence(compounds, analysis.test.applied_mg_m2, is_narrow)
