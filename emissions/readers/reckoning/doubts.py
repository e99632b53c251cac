"""Which of the doubts that reading raised are put to a person."""

from collections.abc import Iterator

from emissions.compounds import ANALYTES, COMPOUNDS
from emissions.findings import Severity
from emissions.messages import say
from emissions.readers.answers import choices
from emissions.readers.entries import DECIDING_FROM_H, LATE_H, Block, Entry
from emissions.readers.errors import excerpt, listed
from emissions.readers.language.labels import Label
from emissions.readers.language.tokens import Kind, cites_a_standard
from emissions.readers.language.vocabulary import Word, fold
from emissions.readers.ledger import Doubt, Ledger
from emissions.readers.notes.notes import Notes
from emissions.readers.reckoning.arithmetic import poor_recoveries, stale_results
from emissions.readers.survey import Survey
from emissions.readers.units import factor_for


def raise_doubts(blocks: list[Block], surveys: list[Survey], samples: list[Entry], ledger: Ledger) -> None:
    """Those about single cells go before any that came from holding blocks against each other."""
    sheets = {entry.block.place.sheet for entry in samples}
    # A table of calibrations on a sheet of its own is no reason to ask.
    idle = {
        block
        for survey in surveys
        for sections in survey.sections
        if sheets and survey.sheet.name not in sheets and not sections.table.could_hold_results
        for block in sections.blocks
    }
    open_ = (block for block in blocks if block not in idle and not (block.answer and block.answer.sets_aside))
    doubts = [doubt for block in open_ for doubt in block.doubts]
    doubts += (doubt for block in blocks for doubt in (*stale_results(block), *poor_recoveries(block)))
    doubts += _other_specimens([survey.notes for survey in surveys if survey.sheet.name in sheets], samples)
    doubts += _other_captions(samples)
    for survey in surveys:
        doubts += survey.notes.bare_numbers if survey.sections or survey.notes.block.entries else []
        doubts += _other_units(survey.notes, samples)
    early: list[Doubt] = []
    later, ledger.doubts = ledger.doubts, {}
    is_decided = _reaches_its_deciding_samples(samples)
    for doubt in (*doubts, *later.values()):
        if is_decided and doubt.time_h is not None and doubt.time_h < LATE_H:
            early.append(doubt)
        else:
            ledger.ask(doubt)
    if early:
        message = say(
            "Some early samples are hidden or carry a remark, and were read as they stand: %(places)s.",
            places=listed(dict.fromkeys(doubt.cell for doubt in early)),
        )
        ledger.note("early_remarks", Severity.INFO, message)


def _reaches_its_deciding_samples(samples: list[Entry]) -> bool:
    reached = {entry.compound for entry in samples if (entry.time_h or 0) >= DECIDING_FROM_H}
    return bool(reached) and all(entry.compound in reached for entry in samples if entry.compound in ANALYTES)


def _other_specimens(sheets: list[Notes], samples: list[Entry]) -> Iterator[Doubt]:
    """Tables that are joined into one run, under titles that name different products."""
    first: dict[str, str] = {}
    is_joined = len({entry.block for entry in samples}) > 1
    for key, name, place in (named for notes in sheets for named in notes.specimens if is_joined):
        if fold(first.setdefault(key, name)) != fold(name):
            cause = say(
                "“%(name)s” is not “%(other)s”, which the file names before it. Leave it out if they are one specimen.",
                name=excerpt(name),
                other=excerpt(first[key]),
            )
            yield Doubt("several_specimens", cause, place, place, choices("ignore"), only_bars=True)


def _other_captions(samples: list[Entry]) -> Iterator[Doubt]:
    """The same, where the names stand in the tables' captions with no word for a product."""
    first: dict[object, Entry] = {}
    for entry in samples:
        first.setdefault(entry.block.table, entry)
    names = [(entry, names) for table, entry in first.items() if table and (names := _names_in(entry.block.caption))]
    for entry, own in names[1:]:
        if own.isdisjoint(names[0][1]) and not entry.block.answer:
            cause = say(
                "“%(name)s” is not “%(other)s”, which stands over the table before it. Are these results of "
                "the same specimen?",
                name=excerpt(entry.block.caption.text),
                other=excerpt(names[0][0].block.caption.text),
            )
            yield Doubt(
                "several_specimens", cause, entry.place, entry.block.place, choices("result", "ignore"), only_bars=True
            )


def _names_in(caption: Label) -> set[str]:
    codes = (token.text for token in caption.of(Kind.CODE) if len(token.text) > 3 and not cites_a_standard(token))
    return set() if caption.compounds or caption.says(Word.TECHNIQUE) else {*codes} or {*caption.unread}


def _other_units(notes: Notes, samples: list[Entry]) -> Iterator[Doubt]:
    """A note that names a unit in which the results would be higher than in their own."""
    own = (entry for entry in samples if entry.block.place.sheet == notes.block.place.sheet)
    used = {(entry.compound, entry.unit) for entry in own if entry.unit and entry.compound in COMPOUNDS}
    for noted in notes.units:
        theirs = [
            (name, unit)
            for name, unit in used
            if unit.quantity == noted.unit.quantity and (name in noted.compounds or not noted.compounds)
        ]
        is_in_use = not noted.is_for_all and any(unit == noted.unit for _, unit in theirs)
        if not is_in_use and any(factor_for(noted.unit, name) > factor_for(unit, name) for name, unit in theirs):
            cause = say(
                "this note names the unit %(unit)s, and the results have another. Leave it out if theirs is right.",
                unit=noted.unit.symbol,
            )
            yield Doubt("unit_in_note", cause, noted.place, noted.place, choices("ignore"), only_bars=True)
