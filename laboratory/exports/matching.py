"""Which injections are which tubes, and what has no partner on the other side."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from emissions.compounds import COMPOUNDS, compound_name
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import Message, say
from emissions.readers import Question, ReadError
from emissions.readers.errors import excerpt
from laboratory.exports.amounts import Amount, Kind
from laboratory.exports.choices import IGNORE, Batch, Choices
from laboratory.exports.peaks import DNPH_FACTORS, compound_of, names_a_derivative
from laboratory.exports.sheet import SheetTube, sample_key
from laboratory.exports.working import Working

LATE_H = 24  # the earliest sample that can give a pass
DECIDING_H = (46, 50)
MISSING_TUBE, MISSING_VALUE, POSSIBLE_REPEAT = "missing_tube", "missing_value", "possible_repeat"
_TREND_H = 12
_MOST_NAMED = 300


def named(names: Sequence[str]) -> str:
    """All of them, since one that is not named has been lost in silence."""
    once = list(dict.fromkeys(names))
    return ", ".join(excerpt(name, 60) for name in once[:_MOST_NAMED]) + (", …" if len(once) > _MOST_NAMED else "")


@dataclass(frozen=True)
class Peak:
    amount: Amount
    export: int
    is_renamed: bool = False


class Matches:
    def __init__(self, batches: Sequence[Batch], tubes: Sequence[SheetTube], choices: Choices) -> None:
        self.batches, self.choices = batches, choices
        self.tubes = {sample_key(tube.name): tube for tube in tubes}
        self.left_out = {sample_key(name): name for name in choices.leave_out}
        self.by_tube: dict[SheetTube, list[Peak]] = defaultdict(list)
        self.strangers: list[Amount] = []
        self.controls: dict[SheetTube, Kind] = {}  # tubes whose name only a standard, a check or a blank has
        self.dropped: dict[str, list[Amount]] = defaultdict(list)
        self.failed: list[str] = []
        self.crossed: list[str] = []
        self._check_answers()
        failed = self._failed_injections()
        for peak in self._peaks():
            self._place(peak, has_failed=(peak.export, peak.amount.injection) in failed)

    def _check_answers(self) -> None:
        amounts = [one for batch in self.batches for one in batch.export.amounts]
        names = {sample_key(name) for one in amounts for name in (one.sample, *one.other_names)} | self.tubes.keys()
        if unknown := [name for key, name in self.left_out.items() if key not in names]:
            message = say("There is no tube or injection to leave out named %(names)s.", names=named(unknown))
            raise ReadError("unknown_tube", message, Question("leave_out"))
        peaks = {sample_key(one.peak) for one in amounts}
        if unknown := [name for name in self.choices.peaks if sample_key(name) not in peaks]:
            message = say("The exports have no peak named %(names)s.", names=named(unknown))
            raise ReadError("unknown_peak", message, Question("peaks"))

    def _peaks(self) -> Iterator[Peak]:
        renamed = {sample_key(peak): name for peak, name in self.choices.peaks.items()}
        for place, batch in enumerate(self.batches):
            for one in batch.export.amounts:
                if (name := renamed.get(sample_key(one.peak))) is None:
                    yield Peak(one, place)
                elif name.lower() != IGNORE:
                    yield Peak(replace(one, compound=compound_of(name)), place, is_renamed=True)

    def _failed_injections(self) -> set[tuple[int, int]]:
        """Where even the internal standard was not found, nothing was injected, and "not found" means nothing."""
        standards = [
            ((place, one.injection), one.peak, bool(one.response or one.reading))
            for place, batch in enumerate(self.batches)
            for one in batch.export.internal_standards
            if not names_a_derivative(one.peak)
        ]
        seen = {peak for _, peak, is_found in standards if is_found}
        return {at for at, peak, _ in standards if peak in seen} - {at for at, _, is_found in standards if is_found}

    def _place(self, peak: Peak, *, has_failed: bool) -> None:
        one = peak.amount
        keys = [sample_key(name) for name in (one.sample, *one.other_names)]
        tubes = [self.tubes[key] for key in keys if key in self.tubes]
        is_control = one.kind in (Kind.STANDARD, Kind.CHECK) or (
            one.kind == Kind.BLANK and not (tubes and tubes[0].time_h is None)
        )
        if left_out := next((self.left_out[key] for key in keys if key in self.left_out), None):
            self.dropped[left_out].append(one)
        elif is_control:
            self.controls |= dict.fromkeys(tubes[:1], one.kind)
        elif not tubes:
            self.strangers.append(one)
        elif has_failed:
            self.failed.append(tubes[0].name)
        else:
            self.by_tube[tubes[0]].append(peak)
            self.crossed += (f"{tubes[0].name} / {other.name}" for other in tubes[1:] if other != tubes[0])

    def findings(self, workings: Sequence[Working]) -> Iterator[Finding]:
        yield from self._missing(workings)
        yield from _gaps(workings)
        yield from self._unmatched()
        yield from self._left_out()
        if self.failed:
            message = say(
                "The internal standard was not found in an injection of %(names)s, so that injection was not used.",
                names=named(self.failed),
            )
            yield Finding("failed_injection", Severity.WARNING, message)
        if self.crossed:
            message = say(
                "An injection has one tube's name, and another's as its ID or data file. Its name was used: %(names)s.",
                names=named(self.crossed),
            )
            yield Finding("crossed_names", Severity.WARNING, message)

    def _missing(self, workings: Sequence[Working]) -> Iterator[Finding]:
        """Without a late tube, the samples before it could give an early pass."""
        used = {one.tube for one in workings}
        late_h = _first_that_could_decide(workings)
        missing = [tube for key, tube in self.tubes.items() if tube.name not in used and key not in self.left_out]
        late = [tube for tube in missing if tube.time_h is not None and tube.time_h >= late_h]
        late = [tube for tube in late if not self._is_of_the_absent_method(tube, workings)]
        if late:
            message = say(
                "No export has a result for these tubes, which could decide the verdict: %(names)s. Add their "
                "export, correct their names, or leave them out.",
                names=_with_times(late),
            )
            yield Finding(MISSING_TUBE, Severity.ERROR, message)
        if others := [tube for tube in missing if tube not in late]:
            message = say("No export has a result for these tubes of the sheet: %(names)s.", names=_with_times(others))
            yield Finding("unmatched_tube", Severity.WARNING, message)
        if controls := [tube.name for tube in missing if tube in self.controls]:
            message = say(
                "The export calls these a standard, a check or a blank, so they were not taken as samples: %(names)s.",
                names=named(controls),
            )
            yield Finding("not_a_sample", Severity.WARNING, message)
        strangers = {sample_key(one.sample): one.sample for one in self.strangers}
        alike = [
            f"{tube.name} → {strangers[close]}"
            for tube in missing[:50]
            for close in difflib.get_close_matches(sample_key(tube.name), strangers, n=1, cutoff=0.75)
        ]
        if alike:
            message = say("These names are alike, but were not joined: %(names)s.", names=named(alike))
            yield Finding("similar_tube", Severity.INFO, message)

    def _is_of_the_absent_method(self, tube: SheetTube, workings: Sequence[Working]) -> bool:
        """One sheet may serve two calls. Only DNPH tubes have an extract, and a run of one method cannot pass."""
        are_aldehydes = {one.compound in DNPH_FACTORS for one in workings if one.compound in COMPOUNDS}
        are_extracted = {bool(matched.extract_ml) for matched in self.by_tube}
        return are_aldehydes == are_extracted == {not tube.extract_ml}

    def _unmatched(self) -> Iterator[Finding]:
        repeats = [one.sample for one in self.strangers if self._outdoes_its_namesake(one)]
        if repeats:
            message = say(
                "These look like repeats of tubes of the sheet, and are higher: %(names)s. Add them to the sheet, or "
                "leave them out.",
                names=named(repeats),
            )
            yield Finding(POSSIBLE_REPEAT, Severity.ERROR, message)
        if others := [one.sample for one in self.strangers if one.sample not in repeats]:
            message = say("These samples of the exports are not on the sheet: %(names)s.", names=named(others))
            yield Finding("unmatched_sample", Severity.WARNING, message)

    def _outdoes_its_namesake(self, one: Amount) -> bool:
        """As `V48 rerun` may outdo `V48`."""
        if not one.amount or one.compound not in COMPOUNDS:
            return False
        ends = (gap.start() for gap in re.finditer(r"[\W_]|(?<=\d)[^\W\d]", one.sample))
        tubes = [tube for end in ends if (tube := self.tubes.get(sample_key(one.sample[:end]))) and tube.time_h]
        own = [peak.amount for tube in tubes for peak in self.by_tube.get(tube, ())]
        amounts = [other.amount or 0 for other in own if other.compound == one.compound]
        may_lack_dilution = one.is_dilution_in_doubt and self.choices.dilution != "included"
        return bool(amounts) and one.amount * (max(one.dilution, 1) if may_lack_dilution else 1) > max(amounts)

    def _left_out(self) -> Iterator[Finding]:
        for name in self.left_out.values():
            found = [one for one in self.dropped.get(name, ()) if one.amount and one.compound in COMPOUNDS]
            message: Message = say("The laboratory left out %(name)s.", name=excerpt(name, 60))
            if found:
                values = named([f"{one.peak} {significant(one.amount or 0, 4)}" for one in found])
                message = say("The laboratory left out %(name)s, which gave: %(values)s.", name=name, values=values)
            yield Finding("left_out", Severity.WARNING, message)
        if self.choices.peaks:
            pairs = named([f"{peak} → {name}" for peak, name in self.choices.peaks.items()])
            yield Finding("peaks_named", Severity.WARNING, say("The laboratory renamed peaks: %(names)s.", names=pairs))


def _first_that_could_decide(workings: Sequence[Working]) -> float:
    """Once every compound has its deciding sample, only the trend before it and what follows it matter."""
    low, high = DECIDING_H
    samples = [(one.compound, one.time_h) for one in workings if one.time_h is not None]
    compounds = {name for name, _ in samples if name in COMPOUNDS}
    if compounds and compounds <= {name for name, time_h in samples if low <= time_h <= high}:
        return low - _TREND_H
    return min(LATE_H, max((time_h for _, time_h in samples), default=0))


def _with_times(tubes: Sequence[SheetTube]) -> str:
    return named([tube.name if tube.time_h is None else f"{tube.name} ({tube.time_h:g} h)" for tube in tubes])


def _gaps(workings: Sequence[Working]) -> Iterator[Finding]:
    """A late tube that has some of its compounds may still lack the one that decides."""
    held: dict[tuple[str, float], set[str]] = defaultdict(set)
    for one in workings:
        if one.time_h is not None and one.compound in COMPOUNDS:
            held[one.tube, one.time_h].add(one.compound)
    low, high = DECIDING_H
    for compound in sorted({name for names in held.values() for name in names}):
        times = [time_h for (_, time_h), names in held.items() if compound in names]
        companions = {name for names in held.values() if compound in names for name in names}
        last_h, is_decided = max(times), any(low <= time_h <= high for time_h in times)
        lacking = [
            tube
            for (tube, time_h), names in held.items()
            if names & companions and not is_decided and (time_h > max(last_h, LATE_H) or low <= time_h <= high)
        ]
        if lacking:
            message = say(
                "%(name)s has no value in these tubes, which could decide the verdict: %(names)s. Give its amount or "
                "N.D., or leave them out.",
                name=compound_name(compound),
                names=named(lacking),
            )
            yield Finding(MISSING_VALUE, Severity.ERROR, message)
