"""One reading of a file, finished or not, with the places that deserve a look."""

from dataclasses import dataclass, replace

from emissions.analysis import AnalysisResult
from emissions.analysis.parts import parts_in
from emissions.analysis.rates import measured_rates
from emissions.compounds import TVOC
from emissions.digits import settled
from emissions.measurements import Conditions
from emissions.readers import Question, ReadError, Reading, ReadOptions
from emissions.readers.marks import MarkedSheet
from emissions.readers.places import Place
from emissions.schemes import Scheme


@dataclass(frozen=True)
class MarkedFile:
    sheets: tuple[MarkedSheet, ...]
    questions: tuple[Question, ...]
    answered: tuple[Place, ...]
    deciding: frozenset[Place] = frozenset()

    @classmethod
    def of(cls, outcome: Reading | ReadError, options: ReadOptions) -> "MarkedFile":
        only_sheet = outcome.sheets[0].sheet.name if len(outcome.sheets) == 1 else ""
        places = filter(None, map(Place.parse, options.roles))
        answered = tuple(replace(place, sheet=place.sheet or only_sheet) for place in places)
        return cls(outcome.sheets, questions_of(outcome), answered)

    def judged(self, reading: Reading, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> "MarkedFile":
        return replace(self, deciding=_deciding(reading, result, conditions, scheme))


def questions_of(outcome: Reading | ReadError) -> tuple[Question, ...]:
    """With the one about a file that could not even be split into cells."""
    if isinstance(outcome, ReadError) and outcome.question and not outcome.questions:
        return (replace(outcome.question, code=outcome.code, message=outcome.message),)
    return outcome.questions


def _deciding(reading: Reading, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> frozenset[Place]:
    """A TVOC that is more than its own column was decided by the compounds that it sums."""
    rates = measured_rates(reading.measurements, conditions, scheme.rules)
    places: set[Place] = set()
    for name, analyte in result.analytes.items():
        if analyte.single_result:
            places.update(reading.sources.get((name, None), ()))
        elif analyte.time_h is not None and analyte.rate is not None:
            time_h = round(analyte.time_h, 6)
            own = next((rate.high for rate in rates.get(name, ()) if rate.time_h == time_h), None)
            is_summed = name == TVOC and (own is None or settled(own) < settled(analyte.rate))
            parts = (*parts_in(rates, scheme.tvoc_definition), *parts_in(rates, conditions.tvoc_definition))
            for compound in (name, *parts) if is_summed else (name,):
                places.update(reading.sources.get((compound, time_h), ()))
    return frozenset(places)
