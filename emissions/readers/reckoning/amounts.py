"""Entries in mg, with each non-detect at the limit that the file gives for it."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from emissions.compounds import ANALYTES, COMPOUNDS
from emissions.measurements import Quantity
from emissions.messages import say
from emissions.readers.answers import choices
from emissions.readers.entries import Block, Entry
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.language.labels import Use
from emissions.readers.language.values import Flag
from emissions.readers.language.vocabulary import Word
from emissions.readers.ledger import Doubt, Ledger
from emissions.readers.marks import Author, Mark, Role
from emissions.readers.units import factor_for
from emissions.schemes import BUILT_IN

_NO_MOLAR_MASS = Mark(Role.ASIDE, say("In ppm or ppb, of a compound whose molar mass is not known here"))
_PASS_MARKS = [value for scheme in BUILT_IN.values() for name in ANALYTES for value in scheme.limit_values(name)]
_USUAL_FLOW_M_H = 1.25


def convert(block: Block, ledger: Ledger) -> None:
    for entry in block.entries:
        if entry.unit is None or entry.amount is None:
            continue
        try:
            entry.value = float(entry.amount * factor_for(entry.unit, entry.compound)) + 0.0
        except ReadError as error:
            if entry.use in (Use.RESULT, Use.MEAN):
                entry.use = Use.IGNORED
                ledger.mark(block.place.sheet, *entry.cell, _NO_MOLAR_MASS)
                if not entry.label.is_other_chemical:
                    block.doubt(Doubt.of(error, entry.place, entry.subject, choices("ignore")))
            continue
        is_bounded = entry.quantity == Quantity.CONCENTRATION or not entry.is_detected or entry.time_h is None
        if entry.value < 0 and is_bounded and entry.use in (Use.RESULT, Use.MEAN):
            cause = say("this value cannot be negative. If nothing was detected, write N.D.")
            block.doubt(Doubt("negative", cause, entry.place, entry.place, choices("ignore"), entry.label.text))


class Limits:
    """Those on a sample's own row count, with those given for its whole column or compound. The highest holds."""

    def __init__(self, blocks: list[Block]) -> None:
        samples = (entry for block in blocks for entry in block.having(Use.RESULT))
        self.concentrations = {entry.compound for entry in samples if entry.quantity == Quantity.CONCENTRATION}
        highest: dict[tuple[object, ...], Entry] = {}
        for entry in (entry for block in blocks for entry in block.entries):
            # Beside a non-detect, a bare "limit" or any figure of unknown purpose could be its detection limit.
            is_vague = entry.use == Use.PASS_MARK and not entry.label.says(Word.PASS_MARK, Word.PASS)
            is_vague |= (
                entry.use == Use.SUMMARY and not (entry.is_by_line or entry.label.other_unit) and bool(entry.amount)
            )
            if entry.use != Use.DETECTION_LIMIT and not (
                is_vague and entry.author == Author.READER and not is_a_pass_mark(entry)
            ):
                continue
            is_local = entry.block.table and not entry.is_by_line and entry.block.has_samples
            scopes: list[tuple[str, object]] = (
                [("line", entry.line), ("table", entry.block.table)][: 1 if entry.use == Use.SUMMARY else 2]
                if is_local
                else [("all", None)]
            )
            if entry.is_by_line and entry.unit is None:
                scopes = [("column", entry.column)]
            for scope in scopes:
                key: tuple[object, ...] = (
                    *scope,
                    entry.compound,
                    entry.use,
                    entry.label.says(Word.LOQ),
                    entry.unit,
                    entry.amount is None,
                )
                if key not in highest or (entry.amount or 0) > (highest[key].amount or 0):
                    highest[key] = entry
        self.given: dict[tuple[object, ...], list[Entry]] = defaultdict(list)
        for key, entry in highest.items():
            self.given[key[:3]].append(entry)

    def _of(self, entry: Entry) -> Iterator[Entry]:
        for compound in (entry.compound, ""):
            local = self.given.get(("line", entry.line, compound))
            yield from local or (self.given.get(("table", entry.block.table, compound), []) if compound else [])
            yield from self.given.get(("column", entry.column, compound), ())
            yield from self.given.get(("all", None, compound), ())

    def apply(self, entry: Entry) -> None:
        if entry.is_detected and not self.given:
            return
        limits = list(self._of(entry))
        if entry.is_detected:
            own = [self._amount(one, entry) for one in limits if _is_lod(one) and one.compound and one.amount]
            floor = max(filter(None, own), default=0.0)
            if 0 <= (entry.value or 0) < floor and entry.compound in COMPOUNDS and (entry.value or 0) < floor / 2:
                entry.value, entry.flag = floor, Flag.NOT_DETECTED  # what is far under the limit was not detected
        elif entry.amount is None:
            self._bound(entry, limits)

    def _bound(self, entry: Entry, limits: list[Entry]) -> None:
        stated = [one for one in limits if one.use == Use.DETECTION_LIMIT]
        if any(one.compound for one in stated):
            stated = [one for one in stated if one.compound or one.block.table]
        amounts = [amount for one in stated if (amount := self._amount(one, entry))]
        is_loq = any(one.label.says(Word.LOQ) for one in stated)
        if (quoted := entry.label.quoted_limit) and entry.unit:
            amounts.append(float(Decimal(quoted[0].replace(",", ".")) * factor_for(entry.unit, entry.compound)))
            is_loq |= quoted[1] == Word.LOQ
        entry.value = max(amounts, default=None)
        if (
            entry.flag == Flag.UNDER_LOQ
            and amounts
            and not is_loq
            and not any(one.author != Author.READER for one in stated)
        ):
            cause = say(
                "this value is under the quantitation limit, but only a detection limit is given. Write it as <0.005."
            )
            entry.block.doubt(
                Doubt(
                    "no_quantitation_limit",
                    cause,
                    entry.place,
                    entry.place,
                    choices("ignore"),
                    time_h=entry.time_h,
                    only_bars=True,
                )
            )
        elif (
            limits
            and not amounts
            and not (entry.quantity == Quantity.EMISSION_FACTOR and entry.compound in self.concentrations)
        ):
            first = next(iter(stated), limits[0])
            if stated:
                cause = say(
                    "its detection limit, in %(place)s, cannot be read or is in a unit of another kind.",
                    place=str(first.place),
                )
                entry.block.doubt(
                    Doubt("bad_unit", cause, entry.place, first.place, choices("ignore"), time_h=entry.time_h)
                )
            else:
                cause = say("is “%(label)s” the detection limit, or the pass mark?", label=excerpt(first.label.text))
                offered = choices("detection limit", "summary")
                entry.block.doubt(
                    Doubt("unclear_limit", cause, first.place, first.subject, offered, time_h=entry.time_h)
                )

    @staticmethod
    def _amount(limit: Entry, entry: Entry) -> float | None:
        unit = limit.unit or entry.unit
        if not (unit and limit.amount and limit.amount > 0) or unit.quantity != entry.quantity:
            return None
        try:
            return float(limit.amount * factor_for(unit, entry.compound))
        except ReadError:
            return None


def _is_lod(limit: Entry) -> bool:
    return limit.use == Use.DETECTION_LIMIT and not limit.label.says(Word.LOQ)


def is_a_pass_mark(entry: Entry) -> bool:
    """Whether it is one of the schemes' own limits, as a rate or as a concentration in the usual chamber."""
    amounts = [entry.value] if entry.value else [float(entry.amount or 0) * factor for factor in (1, 0.001)]
    rates = [amount * flow for amount in amounts for flow in (1, _USUAL_FLOW_M_H)]
    return any(abs(rate - mark) < 1e-9 for rate in rates for mark in _PASS_MARKS)
