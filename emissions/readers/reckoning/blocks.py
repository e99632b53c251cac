"""Which blocks of a file are the run. A second block of one compound is a repeat, a sequel, a blank or a question."""

import re
from collections import defaultdict

from emissions.compounds import COMPOUNDS, compound_name
from emissions.findings import Severity
from emissions.measurements import Quantity
from emissions.messages import Message, say
from emissions.readers.answers import choices
from emissions.readers.entries import DECIDING_FROM_H, Block, Entry, mark_for
from emissions.readers.errors import excerpt, listed
from emissions.readers.language.labels import Label, Use, label_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import AND, Word
from emissions.readers.ledger import Doubt, Ledger
from emissions.readers.marks import Author, Mark, Role
from emissions.readers.places import Place

Key = tuple[str, Quantity | None]
SAMPLES = (Use.RESULT, Use.MEAN)
REPEATED = Mark(Role.SUMMARY, say("A result given elsewhere in the file"))
_HIDDEN = Mark(Role.ASIDE, say("On a hidden sheet"))
_BLOCK_ROLES = choices("result", "blank", "summary", "ignore")
_MOST_FLOW_M_H = 15  # N/L, at the lightest loading in use
_MEASURED = re.compile("r[eé]sult|measur|test|ergebnis|[結结]果|[測测試试]", re.IGNORECASE)
_FAR_LOWER, _SMOOTH = 0.25, 0.5


def is_rounding_of(entry: Entry, other: Entry) -> bool:
    if not (entry.is_detected and other.is_detected):
        return not other.is_detected and not entry.is_detected
    last_digit = 0.0
    for one in (entry, other):
        if one.amount and one.value:
            last_digit = max(
                last_digit, 10.0 ** int(one.amount.normalize().as_tuple().exponent) * one.value / float(one.amount)
            )
    return abs(entry.level - other.level) <= min(last_digit * 0.501, max(entry.level, other.level) * 0.1)


def by_key(entries: list[Entry]) -> dict[Key, list[Entry]]:
    found = defaultdict(list)
    for entry in entries:
        found[entry.compound, entry.quantity].append(entry)
    return dict(found)


def by_time(entries: list[Entry]) -> dict[float | None, list[Entry]]:
    found = defaultdict(list)
    for entry in entries:
        found[entry.time_h].append(entry)
    return dict(found)


def _ask(ledger: Ledger, block: Block, code: str, cause: Message) -> None:
    ledger.ask(Doubt(code, cause, block.entries[0].place, block.place, _BLOCK_ROLES))


def _set_aside(ledger: Ledger, block: Block, use: Use) -> None:
    block.doubts.clear()
    block.failures.clear()
    block.has_samples = False
    for entry in block.having(*SAMPLES):
        entry.use = use
        ledger.mark(block.place.sheet, *entry.cell, mark_for(use))


def _captioned_use(block: Block) -> tuple[Use | None, bool]:
    """What its caption or its sheet's name calls it, if not results, and whether that is all they say."""
    is_timed = any(entry.time_h is not None for entry in block.entries)
    for label in (block.caption, label_of(block.place.sheet)):
        use = Use.SUMMARY if label.says(Word.ROOM) else label.use
        is_list = use in (Use.DETECTION_LIMIT, Use.PASS_MARK) and not (is_timed or label.says(Word.VALUE))
        if use in (Use.BLANK, Use.STANDARD) or label.says(Word.ROOM) or is_list:
            is_both = label.spells(*AND) and label.says(Word.SPECIMEN, Word.VALUE)
            if not is_both:
                return use, not (label.unread or label.says(Word.NOT, Word.PASS))
        elif label.says(Word.PASS_MARK) and not _is_of_measurements(label):
            return Use.PASS_MARK, False
    return None, False


def _is_of_measurements(caption: Label) -> bool:
    """Though it mentions a pass mark."""
    is_remark = caption.says(Word.PASS, Word.FAIL, Word.REMARK)
    return bool(is_remark or caption.marks or caption.times or _MEASURED.search(caption.text))


def sort_by_captions(blocks: list[Block], ledger: Ledger) -> None:
    """A block that is plainly called a blank or a standard is one, provided that the specimen is elsewhere."""
    tables = [block for block in blocks if block.table and not block.answer]
    uses = {block: _captioned_use(block) for block in tables}
    plain = [
        entry
        for block in blocks
        if not (uses.get(block, (None,))[0] or label_of(block.place.sheet).says(Word.EXAMPLE))
        for entry in block.having(*SAMPLES)
    ]
    highest = {key: max(entry.level for entry in entries) for key, entries in by_key(plain).items()}
    compounds = {compound for compound, _ in highest}
    for block, (use, is_sure) in uses.items():
        if label_of(block.place.sheet).says(Word.EXAMPLE) and block.has_samples:
            use, is_sure = Use.IGNORED, bool(compounds)
        if use is None:
            continue
        entries = block.having(*SAMPLES)
        is_low = all(entry.level <= _FAR_LOWER * highest.get((entry.compound, entry.quantity), -1) for entry in entries)
        are_bounds = use == Use.PASS_MARK and not any(entry.is_detected for entry in entries)
        if compounds and (is_sure or (use == Use.BLANK and is_low) or are_bounds or not entries):
            _set_aside(ledger, block, use)
        elif entries and (is_sure or use != Use.STANDARD):
            cause = say(
                "these values stand under “%(caption)s”. What are they?",
                caption=excerpt(block.caption.text or block.place.sheet, 60),
            )
            _ask(ledger, block, "unclear_block", cause)
            block.doubts.clear()


def leave_hidden_sheets(blocks: list[Block], ledger: Ledger) -> list[Block]:
    """A hidden sheet is never the run. It is asked about if it is higher than the run, or if there is no other."""
    shown = [block for block in blocks if ledger.is_shown(block.place.sheet)]
    hidden = [block for block in blocks if not ledger.is_shown(block.place.sheet)]
    kept = by_key([entry for block in shown for entry in block.having(*SAMPLES)])
    names = list(dict.fromkeys(block.place.sheet for block in hidden))
    for name in names:
        ledger.mark_all(Place(name), _HIDDEN)
        entries = [entry for block in hidden if block.place.sheet == name for entry in block.having(*SAMPLES)]
        for key, theirs in by_key(entries).items():
            late = [entry.level for entry in theirs if (entry.time_h or DECIDING_FROM_H) >= DECIDING_FROM_H]
            ours = [entry.level for entry in kept.get(key, ()) if (entry.time_h or DECIDING_FROM_H) >= DECIDING_FROM_H]
            is_example = label_of(name).says(Word.EXAMPLE, Word.BLANK, Word.STANDARD)
            if not kept or (key in kept and not is_example and max(late, default=0) > 1.05 * max(ours, default=0)):
                cause = say("this sheet is hidden, and holds results that could change the verdict. Do they count?")
                ledger.ask(Doubt("hidden_sheet", cause, theirs[0].place, Place(name), choices("result", "ignore")))
        if entries:
            message = say("The hidden sheet “%(sheet)s” holds values, and was not read.", sheet=excerpt(name))
            ledger.note("hidden_sheet", Severity.WARNING, message)
    return shown


def _strange_words(block: Block, main: Block) -> set[str]:
    """The words of its title or its sheet's name, unknown or naming a specimen, that the main block's lack."""

    def telling(label: Label) -> set[str]:
        is_naming = label.says(Word.PRODUCT, Word.SPECIMEN, Word.BLANK, Word.STANDARD, Word.TROUBLE) and not label.says(
            Word.REPLICATE
        )
        return {
            *label.unread,
            *(
                token.text
                for token in label.of(Kind.CODE, Kind.NUMBER, Kind.WORD)
                if is_naming and token.value != Word.FILLER
            ),
        }

    own, theirs = (telling(one.title) | telling(label_of(one.place.sheet)) for one in (block, main))
    return own - theirs


def merge(blocks: list[Block], ledger: Ledger) -> list[Entry]:
    """The timed samples of the run."""
    holding: dict[Key, dict[Block, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for block in blocks:
        for entry in block.having(Use.RESULT):
            if entry.time_h is not None:
                holding[entry.compound, entry.quantity][block].append(entry)
    run: list[Entry] = []
    for (compound, quantity), parts in holding.items():
        ordered = list(parts)
        if len({block.table for block in parts}) > 1:
            main = max(parts, key=lambda block: (bool(block.table), len({entry.time_h for entry in parts[block]})))
            ordered.sort(key=lambda block: block is not main and not _comes_before(parts[block], parts[main]))
        kept = list(parts[ordered[0]])
        for block in ordered[1:]:
            if _joins(block, parts[block], ordered[0], kept, ledger):
                kept += parts[block]
        run += kept
        if quantity == Quantity.CONCENTRATION and (rates := holding.get((compound, Quantity.EMISSION_FACTOR))):
            _weigh_against_rates(kept, next(iter(rates.values())), ledger)
    return run


def _weigh_against_rates(concentrations: list[Entry], rates: list[Entry], ledger: Ledger) -> None:
    """Concentrations under a title of their own, after the rates or far too low for them, may be something else's."""
    block, other = concentrations[0].block, rates[0].block
    is_apart = block.table is not other.table and other.table and not block.answer
    is_low = max(entry.level for entry in rates) > _MOST_FLOW_M_H * max(entry.value or 0 for entry in concentrations)
    is_second = block.place.sheet == other.place.sheet and block.place.top > other.place.top
    if is_apart and (
        ((is_low or is_second) and _strange_words(block, other)) or (is_low and _strange_words(other, block))
    ):
        _ask_about_second(ledger, block, other, rates[0].compound)


def _comes_before(entries: list[Entry], others: list[Entry]) -> bool:
    is_earlier = max(entry.time_h or 0 for entry in entries) < min(entry.time_h or 0 for entry in others)
    return is_earlier and entries[0].cell < others[0].cell and bool(entries[0].block.table)


def _joins(block: Block, entries: list[Entry], main: Block, kept: list[Entry], ledger: Ledger) -> bool:
    at = by_time(kept)
    if all(_repeats(entry, at.get(entry.time_h, [])) for entry in entries) and not block.caption.says(Word.REPLICATE):
        for entry in entries:
            entry.use = Use.SUMMARY
            ledger.mark(block.place.sheet, *entry.cell, REPEATED)
        return False
    if block.answer or (not block.table and all(entry.author != Author.READER for entry in entries)):
        return True
    strange, last = _strange_words(block, main), max(kept, key=lambda entry: entry.time_h or 0)
    first = min(entries, key=lambda entry: entry.time_h or 0)
    follows = (first.time_h or 0) > (last.time_h or 0)
    is_smooth = follows and first.level >= _SMOOTH * last.level
    is_same_sheet = block.place.sheet == main.place.sheet
    if block.table and is_same_sheet:
        if block.caption.says(Word.REPLICATE) and not strange:
            return True
        if (
            follows
            and not strange
            and (is_smooth or block.table is main.table or (first.time_h or 0) < DECIDING_FROM_H)
        ):
            return True
        if is_smooth and (first.time_h or 0) < DECIDING_FROM_H and block.table is main.table:
            return True
    if not is_same_sheet and block.table and not ledger.answers.on_sheet(block.place.sheet):
        _ask_which_sheet(ledger, entries[0], main)
    elif block.table:
        _ask_about_second(ledger, block, main, entries[0].compound)
    else:
        for entry in entries:
            cause = say("this value is not among the samples in the table. What is it?")
            ledger.ask(Doubt("stray_result", cause, entry.place, entry.place, _BLOCK_ROLES))
    return False


def _ask_which_sheet(ledger: Ledger, entry: Entry, main: Block) -> None:
    earlier = ledger.doubts.pop("sheet", None)
    names = dict(earlier.choices if earlier else ()) | {
        name: name for name in (main.place.sheet, entry.block.place.sheet)
    }
    cause = say("Several sheets hold the same compound: %(names)s. Which one is this run?", names=listed(names))
    ledger.ask(
        Doubt(
            "several_sheets", cause, entry.place, Place(entry.block.place.sheet), tuple(names.items()), option="sheet"
        )
    )


def _repeats(entry: Entry, samples: list[Entry]) -> bool:
    if any(is_rounding_of(entry, sample) for sample in samples):
        return True
    levels = [sample.level for sample in samples]
    return len(levels) > 1 and abs(entry.level - sum(levels) / len(levels)) <= 0.03 * entry.level


def _ask_about_second(ledger: Ledger, block: Block, main: Block, compound: str) -> None:
    cause = say(
        "these are values of %(name)s, and so are those in %(other)s. What are these?",
        name=compound_name(compound) if compound in COMPOUNDS else excerpt(compound),
        other=str(main.place),
    )
    _ask(ledger, block, "second_block", cause)
