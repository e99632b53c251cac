"""Each matched peak as a `Working`, with whatever stands in the way of that."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from emissions.compounds import COMPOUNDS, TVOC
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import Message, say
from emissions.readers import Question, ReadError
from emissions.readers.errors import excerpt
from laboratory.exports.choices import DILUTION_CHOICES, MULTIPLIER_CHOICES, Batch, Choices
from laboratory.exports.matching import Peak, named
from laboratory.exports.peaks import DNPH_FACTORS, names_a_derivative
from laboratory.exports.sheet import SheetTube
from laboratory.exports.units import AmountUnit, unit_named
from laboratory.exports.working import Working

_UNIT_QUESTION = Question("amount_unit")
_MIXTURES = ("xylenes", "m,p-xylene", TVOC)
_NOTES = {
    "no_amount": say("These could not be read, and are left out: %(names)s."),
    "unquantified_peak": say("These have a peak but no amount, and count as not found: %(names)s."),
    "multiplier": say(
        "The instrument's results hold a factor besides any dilution, and were taken as they stand: %(names)s. Check "
        "that it does not repeat the extract's volume, the air's or the DNPH factor."
    ),
    "dilution_included": say(
        "The export does not show whether these results hold their dilution. They were taken to hold it: %(names)s."
    ),
    "one_dilution": say("The sheet and the export give the same dilution, which was applied once: %(names)s."),
    "unused_extract": say("The amounts are masses, so the extract's volume was not used: %(names)s."),
    "no_dnph_factor": say(
        "These peaks are named as DNPH derivatives, but no DNPH factor was applied, so their amounts count as they "
        "stand: %(names)s."
    ),
    "above_range": say("The instrument flags these as above its calibration's range: %(names)s."),
}


class Conversion:
    def __init__(self, batches: Sequence[Batch], choices: Choices) -> None:
        self.batches, self.choices = batches, choices
        self.noted: dict[str, list[str]] = defaultdict(list)
        self.first_problem: ReadError | None = None
        self.least_response: dict[str, float] = {}  # that gave an amount
        for one in (one for batch in batches for one in batch.export.amounts if one.reading and one.response):
            self.least_response[one.peak] = min(one.response or 0, self.least_response.get(one.peak, float("inf")))

    def findings(self) -> Iterator[Finding]:
        for code, names in self.noted.items():
            yield Finding(code, Severity.WARNING, replace(_NOTES[code], values={"names": named(names)}))

    def of_tube(self, tube: SheetTube, peaks: Sequence[Peak]) -> list[Working]:
        if tube.time_h is not None and not tube.air_l:
            message = say("The sheet gives no volume of air for %(name)s, nor a flow and a duration.", name=tube.name)
            raise ReadError("no_volume", message)
        _check_xylenes(peaks)
        usable = [peak for peak in peaks if self._is_usable(peak)]
        pairs = [(peak, self._working(tube, peak)) for peak in usable]
        if tube.extract_ml and pairs and not any(working.extract_ml for _, working in pairs):
            self._check_unused_extract(tube, *pairs[0])
        return _highest_of_each(_mixtures_added(pairs))

    def _error(self, peak: Peak, code: str, cause: Message, question: Question | None = None) -> ReadError:
        one = peak.amount
        message = say(
            "%(file)s, row %(row)s, %(peak)s in %(sample)s: %(cause)s",
            file=self.batches[peak.export].name,
            row=one.row,
            peak=excerpt(one.peak),
            sample=excerpt(one.sample),
            cause=cause,
        )
        return ReadError(code, message, question)

    def _is_usable(self, peak: Peak) -> bool:
        """A compound that no scheme counts need not stop the rest."""
        one, where = peak.amount, f"{peak.amount.sample} {peak.amount.peak}"
        if one.problem:
            error = self._error(peak, "bad_amount", one.problem)
            if one.compound in COMPOUNDS:
                raise error
            self.first_problem = self.first_problem or error
            self.noted["no_amount"].append(where)
            return False
        if one.response and not (one.reading or one.limit):
            least = self.least_response.get(one.peak)
            is_small = one.has_curve if least is None else one.response < least
            if not (is_small or self.choices.unquantified_not_found) and one.compound in COMPOUNDS:
                cause = say(
                    "it has a peak of area %(area)s but no amount, so it may be uncalibrated or off the scale. "
                    "Quantify it, or confirm that such peaks count as not found.",
                    area=significant(one.response, 7),
                )
                raise self._error(peak, "unquantified_peak", cause, Question("unquantified_not_found"))
            if not (is_small and least):
                self.noted["unquantified_peak"].append(where)
        if one.is_above_range:
            self.noted["above_range"].append(where)
        return True

    def _unit(self, peak: Peak) -> AmountUnit:
        text, given = peak.amount.unit, self.batches[peak.export].unit
        stated = unit_named(text)
        if text and not stated:
            cause = say(
                "its unit is “%(unit)s”, which is neither a mass on a tube nor a concentration in an extract.",
                unit=excerpt(text),
            )
            raise self._error(peak, "bad_unit", cause)
        if stated and given and stated != given:
            cause = say(
                "the export gives it in %(stated)s, and the unit chosen is %(given)s. Choose the export's unit, or "
                "correct it in the instrument's method.",
                stated=excerpt(text),
                given=given.label,
            )
            raise self._error(peak, "unit_conflict", cause, _UNIT_QUESTION)
        if not (unit := given or stated):
            raise self._error(peak, "no_unit", say("the export does not state its unit."), _UNIT_QUESTION)
        return unit

    def _working(self, tube: SheetTube, peak: Peak) -> Working:
        peak = self._with_dilution_settled(peak)
        one, unit = peak.amount, self._unit(peak)
        if unit.is_of_extract and not tube.extract_ml:
            cause = say("an amount in %(unit)s needs the tube's Extract (mL) on the sheet.", unit=unit.label)
            raise self._error(peak, "no_extract", cause, _UNIT_QUESTION)
        derivative = DNPH_FACTORS.get(one.compound, 1) if self.choices.as_derivative else 1
        if derivative == 1 and names_a_derivative(one.peak):
            self.noted["no_dnph_factor"].append(one.peak)
        dilution, removed = self._further_dilution(tube, peak), self._removed_factor(peak)
        amount, held = one.reading or one.limit, one.multiplier / removed * (one.dilution if one.holds_dilution else 1)
        if amount is None:
            # A detection limit is of what is injected, so every factor of a result applies to it too.
            amount, dilution, held, removed = self._limit(peak, unit), dilution * held, 1, 1
        return Working(
            tube=tube.name,
            time_h=tube.time_h,
            compound=one.compound,
            peak=one.peak,
            export=peak.export,
            row=one.row,
            column=one.column,
            amount=amount,
            found=one.reading is not None,
            unit=unit,
            held_factor=held,
            removed_factor=removed,
            dilution=dilution,
            extract_ml=tube.extract_ml if unit.is_of_extract else None,
            derivative=derivative,
            air_l=tube.air_l,
            flow_ml_min=None if tube.volume_l else tube.flow_ml_min,
            duration_min=None if tube.volume_l else tube.duration_min,
            injected=one.injected,
        )

    def _limit(self, peak: Peak, unit: AmountUnit) -> float | None:
        limit, own = self.batches[peak.export].limits.get(peak.amount.compound, (None, unit))
        return limit * own.micrograms / unit.micrograms if limit and own.is_of_extract == unit.is_of_extract else None

    def _with_dilution_settled(self, peak: Peak) -> Peak:
        """A dilution that is wrongly taken as included lowers the result by its whole factor."""
        one, answer = peak.amount, self.choices.dilution
        if not (one.is_dilution_in_doubt and (one.reading or one.limit)):
            return peak
        if answer == "apply":
            return replace(peak, amount=replace(one, holds_dilution=False))
        if not answer and one.compound in COMPOUNDS:
            cause = say(
                "its dilution is %(factor)s, and the export does not show whether the result already holds it.",
                factor=significant(one.dilution, 4),
            )
            raise self._error(peak, "dilution", cause, Question("dilution", DILUTION_CHOICES))
        self.noted["dilution_included"].append(f"{one.sample} × {significant(one.dilution)}")
        return peak

    def _further_dilution(self, tube: SheetTube, peak: Peak) -> float:
        one, on_sheet = peak.amount, tube.dilution or 1
        if one.dilution == 1:
            return on_sheet
        if on_sheet == one.dilution:
            self.noted["one_dilution"].append(tube.name)
        elif on_sheet != 1:
            cause = say(
                "the export's dilution is %(export)s and the sheet's is %(sheet)s. Give it in one place.",
                export=significant(one.dilution),
                sheet=significant(on_sheet),
            )
            raise self._error(peak, "two_dilutions", cause)
        if one.dilution < 1:
            self.noted["multiplier"].append(f"{one.sample} × {significant(one.dilution)}")
        return 1 if one.holds_dilution else one.dilution

    def _removed_factor(self, peak: Peak) -> float:
        """A factor under one lowers the result, and may be a step that is about to be taken a second time."""
        one, answer = peak.amount, self.choices.multiplier
        if one.multiplier == 1:
            return 1
        if answer == "remove":
            return one.multiplier
        if one.multiplier < 1 and not answer and one.compound in COMPOUNDS:
            cause = say(
                "the instrument has multiplied the result by %(factor)s, besides any dilution. Does that factor stay?",
                factor=significant(one.multiplier, 4),
            )
            raise self._error(peak, "multiplier", cause, Question("multiplier", MULTIPLIER_CHOICES))
        self.noted["multiplier"].append(f"{one.sample} × {significant(one.multiplier)}")
        return 1

    def _check_unused_extract(self, tube: SheetTube, peak: Peak, working: Working) -> None:
        """An extract's µg/mL, taken for a tube's ng, is too low some thousands of times."""
        if working.unit == AmountUnit.NG and not peak.amount.unit:
            cause = say(
                "the sheet gives this tube an extract, so its amount is unlikely to be in ng. Give each export its "
                "own unit, or clear the tube's Extract (mL)."
            )
            raise self._error(peak, "unused_extract", cause, _UNIT_QUESTION)
        self.noted["unused_extract"].append(tube.name)


def _check_xylenes(peaks: Sequence[Peak]) -> None:
    """Beside o-xylene, a bare "xylene" may be the other two isomers. Taken as the total, it would hide o-xylene."""
    compounds = {peak.amount.compound for peak in peaks}
    if "o-xylene" not in compounds or "m,p-xylene" in compounds or {"m-xylene", "p-xylene"} <= compounds:
        return
    for peak in peaks:
        name = peak.amount.peak
        is_total = peak.is_renamed or any(word in name.lower() for word in ("total", "sum", "總", "总"))
        if peak.amount.compound == "xylenes" and not is_total:
            message = say(
                "“%(name)s” stands beside o-xylene. Say whether it is m,p-xylene or total xylenes.", name=excerpt(name)
            )
            raise ReadError("which_xylene", message, Question("peaks"))


def _mixtures_added(pairs: list[tuple[Peak, Working]]) -> list[Working]:
    """Peaks of one injection that share the name of a mixture, such as "xylene", are its parts."""
    groups: dict[object, list[Working]] = defaultdict(list)
    for place, (peak, working) in enumerate(pairs):
        is_part = working.compound in _MIXTURES and working.found
        groups[(peak.export, peak.amount.injection, working.peak) if is_part else place].append(working)
    return [
        replace(
            parts[0],
            added=tuple(one.amount or 0 for one in parts[1:]),
            injected=max(one.injected or 0 for one in parts) or None,
        )
        for parts in groups.values()
    ]


def _highest_of_each(workings: list[Working]) -> list[Working]:
    best: dict[str, Working] = {}
    for one in workings:
        if one.compound not in best or one.rank > best[one.compound].rank:
            best[one.compound] = one
    return [replace(one, counts=one is best[one.compound]) for one in workings]
