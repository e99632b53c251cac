"""What the sheet's blank tubes hold, and their subtraction where the laboratory asks for it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from emissions.compounds import COMPOUNDS, TVOC
from emissions.digits import settled, significant
from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.quality_control import Blank
from emissions.readers import Question, ReadError
from laboratory.exports.matching import named
from laboratory.exports.peaks import DNPH_FACTORS, names_a_derivative
from laboratory.exports.working import Working


def _blanks(workings: Sequence[Working]) -> list[Working]:
    return [one for one in workings if one.time_h is None and one.counts]


def less_blanks(workings: Sequence[Working]) -> list[Working]:
    """Less the mean of each compound's blanks, with a non-detect as nothing, so that only what was seen is taken.

    A blank that drew air is a concentration. One that drew none is a mass, which every tube is taken to hold.
    """
    blanks: dict[str, list[Working]] = defaultdict(list)
    for one in _blanks(workings):
        blanks[one.compound].append(one)
    if not blanks:
        message = say("There is no blank to subtract: no tube of the kind “blank” has a result in the exports.")
        raise ReadError("no_blank", message, Question("subtract_blank"))

    def less(one: Working) -> Working:
        if one.time_h is None or not (one.found and one.air_l and one.compound in blanks):
            return one
        levels = [(blank.mass_ug or 0) * blank.found / (blank.air_l or one.air_l) for blank in blanks[one.compound]]
        return replace(one, blank_mg_m3=settled(fmean(levels)))

    return list(map(less, workings))


def chamber_blank(workings: Sequence[Working]) -> list[Blank]:
    """Each compound's highest. Where TVOC has no peak of its own, it is the sum of the VOC tubes' compounds."""
    highest: dict[str, Blank] = {}
    for one in _blanks(workings):
        if one.mg_m3 is not None:
            blank = Blank(one.compound, settled(1000 * one.mg_m3), one.detected)
            highest[one.compound] = max(highest.get(one.compound, blank), blank, key=lambda blank: blank.ug_m3)
    # A DNPH cartridge's acetone says nothing of the chamber's VOCs.
    others = [one for one in _blanks(workings) if one.compound not in DNPH_FACTORS and not names_a_derivative(one.peak)]
    voc_tubes = {one.tube for one in others if one.compound in COMPOUNDS}
    summed = {one.compound for one in others if one.tube in voc_tubes}
    parts = [blank for name, blank in highest.items() if name in summed]
    if parts and TVOC not in highest:
        highest[TVOC] = Blank(TVOC, settled(sum(one.ug_m3 for one in parts)), all(one.detected for one in parts))
    return list(highest.values())


def blank_findings(workings: Sequence[Working], *, is_subtracted: bool) -> Iterator[Finding]:
    found = [f"{one.tube} {one.peak} {one.result}" for one in _blanks(workings) if one.found]
    if is_subtracted:
        message = say("The blank was subtracted, as the laboratory asked: %(values)s.", values=named(found or ["N.D."]))
        yield Finding("blank_subtracted", Severity.INFO, message)
        covered = {one.compound for one in _blanks(workings)}
        if bare := [one.peak for one in workings if one.compound not in covered]:
            message = say("These have no blank, so nothing was subtracted from them: %(names)s.", names=named(bare))
            yield Finding("no_blank", Severity.INFO, message)
    elif found:
        message = say("The blank was not subtracted. It holds: %(values)s.", values=named(found))
        yield Finding("blank_kept", Severity.INFO, message)
    over = [
        f"{one.compound} {significant(one.ug_m3)} µg/m³"
        for one in chamber_blank(workings)
        if one.detected and one.ug_m3 >= one.limit and one.compound in COMPOUNDS
    ]
    if over:
        message = say("The blank is over what the method allows a chamber: %(values)s.", values=named(over))
        yield Finding("high_blank", Severity.WARNING, message)
