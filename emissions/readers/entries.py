"""Numbers with all that their labels say of them, in the blocks where they stand."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from emissions.measurements import Quantity
from emissions.messages import say
from emissions.readers.answers import Answer
from emissions.readers.language.labels import NO_LABEL, Label, Use
from emissions.readers.language.values import Flag
from emissions.readers.ledger import Doubt
from emissions.readers.limits import MAX_QUESTIONS
from emissions.readers.marks import Author, Mark, Role
from emissions.readers.places import Place
from emissions.readers.units import Unit

# Under the built-in schemes a sample before this hour decides nothing, once the run has reached its deciding sample.
LATE_H, DECIDING_FROM_H = 36, 46

CONCLUSION = Mark(Role.SUMMARY, say("The laboratory's own conclusion"))
_MARKS = {
    Use.RESULT: Mark(Role.RESULT),
    Use.MEAN: Mark(Role.SUMMARY, say("A mean or a total")),
    Use.DETECTION_LIMIT: Mark(Role.LIMIT),
    Use.PASS_MARK: Mark(Role.SUMMARY, say("A pass mark. The scheme's own limits are used")),
    Use.BLANK: Mark(Role.BLANK),
    Use.STANDARD: Mark(Role.BLANK),
    Use.SUMMARY: Mark(Role.SUMMARY, say("A figure worked out from the results")),
    Use.CONDITION: Mark(Role.CONDITION),
    Use.APPARATUS: Mark(Role.ASIDE, say("Neither a concentration nor an emission rate of the specimen")),
    Use.FACTOR: Mark(Role.ASIDE, say("A factor of one")),
    Use.IGNORED: Mark(Role.ASIDE, say("Left out")),
}


def mark_for(use: Use, answer: Answer | None = None) -> Mark:
    mark = _MARKS[use]
    return Mark(mark.role, mark.reason, answer.author) if answer else mark


@dataclass(eq=False)
class Block:
    """A table, a section of one under its own caption, or the notes of a sheet."""

    place: Place
    table: object = None  # the same for the sections of one table, and None for notes
    caption: Label = NO_LABEL
    title: Label = NO_LABEL  # all the text between the last table and this
    answer: Answer | None = None
    entries: list[Entry] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    failures: list[tuple[float | None, str, Place]] = field(default_factory=list)  # time, compound, cell

    def doubt(self, doubt: Doubt) -> None:
        """Once for each place. Doubts about early samples must not crowd out those that will be asked."""
        is_early = doubt.time_h is not None and doubt.time_h < LATE_H
        is_new = (
            not self.doubts or self.doubts[-1].place != doubt.place or is_early != (self.doubts[-1].time_h is not None)
        )
        if is_new and len(self.doubts) < (1 if is_early else 10) * MAX_QUESTIONS:
            self.doubts.append(doubt)

    @cached_property
    def has_samples(self) -> bool:
        return any(entry.use in (Use.RESULT, Use.MEAN) for entry in self.entries)

    def having(self, *uses: Use) -> list[Entry]:
        return [entry for entry in self.entries if entry.use in uses]


@dataclass(slots=True, eq=False)
class Entry:
    """`amount` is as written, in `unit`. `line` and `column` are what an answer about its row or column would name."""

    block: Block
    cell: tuple[int, int]
    line: Place
    column: Place
    label: Label
    use: Use
    compound: str
    unit: Unit | None
    time_h: float | None
    amount: Decimal | None
    flag: Flag
    answer: Answer | None = None  # that settled its use
    is_by_line: bool = False  # whether its row, and not its column, says what it is
    is_named_by_line: bool = False
    value: float | None = None  # in mg, once its unit and limit are settled

    @property
    def author(self) -> Author:
        return self.answer.author if self.answer else Author.READER

    @property
    def place(self) -> Place:
        return Place.cell(self.block.place.sheet, *self.cell)

    @property
    def subject(self) -> Place:
        return self.line if self.is_by_line else self.column

    @property
    def quantity(self) -> Quantity | None:
        return self.unit.quantity if self.unit else None

    @property
    def is_detected(self) -> bool:
        return self.flag == Flag.DETECTED

    @property
    def level(self) -> float:
        """What it shows for certain."""
        return self.value or 0.0 if self.is_detected else 0.0
