"""A table's title, and the captions that cut it into sections."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from itertools import pairwise

from emissions.messages import Message
from emissions.readers.answers import choices
from emissions.readers.entries import Block
from emissions.readers.errors import Choices, ReadError
from emissions.readers.language.labels import NO_LABEL, Label, label_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import Word, fold
from emissions.readers.ledger import Doubt
from emissions.readers.limits import MAX_TABLES, TOO_MANY_TABLES
from emissions.readers.notes.notes import NotedUnit, Notes
from emissions.readers.tables.fields import Field, Holds
from emissions.readers.tables.table import Table
from emissions.readers.units import Unit

_TITLE_ROWS = 40
_LEAVE_OUT = choices("ignore")
_ABOUT_UNITS = (Word.UNIT, Kind.MEASURE, Kind.BREAK)


class Sections:
    """`title_from` is the first row after the table above this one."""

    def __init__(self, table: Table, notes: Notes, title_from: int, footer_to: int) -> None:
        self.table, self.notes, self.place = table, notes, table.place
        self.title_rows, self.footer_to = range(title_from, self.place.top), footer_to
        lines = [self._line(row) for row in self.title_rows[-_TITLE_ROWS:]]
        near = [row for row in self.title_rows[-3:] if self._line(row).without(*_ABOUT_UNITS).tokens][-1:]
        self.caption = self._line(near[0]) if near and near[0] not in notes.valued_rows else NO_LABEL
        self.title = sum(lines, NO_LABEL)
        self.sheet_name = label_of(table.sheet.name)
        self.tops, self.blocks = self._cut()

    def _line(self, row: int) -> Label:
        if row not in self.notes.cells:
            return NO_LABEL
        return self.notes.line(row, self.place.left - 1, self.place.right)

    def _cut(self) -> tuple[list[int], list[Block]]:
        place, frame = self.place, self.table.frame
        own = sorted({frame.at(line.number, position)[0] for line in self.table.lines for position in line.cells})
        free = set(range(place.top + 1, own[-1])).difference(own, self.notes.valued_rows)
        captions = {row for row in free if self._line(row)}
        cuts = {place.top: self.caption} | {row: self._line(row) for row in captions if row + 1 not in captions}
        captioned = set(cuts)
        for answered, _ in self.table.block_answers:
            for row in (answered.top, answered.bottom + 1):
                if own[0] < row <= own[-1] and row not in cuts:
                    cuts[row] = cuts[max(top for top in cuts if top < row)]
        tops, blocks = sorted(cuts), []
        if len(tops) > MAX_TABLES:
            raise ReadError("too_many_cells", TOO_MANY_TABLES)
        for top, following in pairwise([*tops, place.bottom + 1]):
            first = own[min(bisect_left(own, top), len(own) - 1)]
            given = (answer for at, answer in reversed(self.table.block_answers) if at.top <= first <= at.bottom)
            answer = next(given, None)
            if top in captioned and following in captioned | {place.bottom + 1}:
                # Only a whole section is remembered, since the next file's rows may be others.
                name = fold(self.table.sheet.name + cuts[top].text)
                answer = self.table.answers.settle(f"{self.table.topic}:block:{name}:{self.table.ordinal}", answer)
            title = self.title if top == place.top else cuts[top]
            blocks.append(Block(replace(place, top=top, bottom=following - 1), self.table, cuts[top], title, answer))
        return tops, blocks

    def at(self, number: int, position: int) -> Block:
        row = self.table.frame.at(number, position)[0]
        return self.blocks[max(bisect_right(self.tops, row) - 1, 0)]

    @property
    def has_entries(self) -> bool:
        return any(block.entries for block in self.blocks)

    def doubt(self, column: Field, code: str, cause: Message, offered: Choices) -> None:
        self.refuse(column, ReadError(code, cause), offered)

    def refuse(self, column: Field, error: ReadError, offered: Choices = _LEAVE_OUT) -> None:
        """A question about a whole column."""
        cell = self.table.cell_place(column.heading.line, column.position)
        block = self.at(next(iter(column.cells), column.heading.line), column.position)
        offered = column.answer.with_each(offered) if column.answer else offered
        block.doubt(Doubt.of(error, cell, column.place, offered, column.text))

    def compound(self, block: Block) -> Label:
        """For a table that does not name its own."""
        named = (
            block.answer.label if block.answer else NO_LABEL,
            block.caption,
            self.caption,
            self.sheet_name,
            self.title,
        )
        found = next((label for label in named if label.compounds), NO_LABEL)
        return found.name.without(Kind.CHEMICAL) if found.compound else NO_LABEL

    def unit(self, block: Block, label: Label) -> Unit | None:
        """The one that the nearest notes give for this compound, or else for all."""
        if block.answer and block.answer.label.unit:
            return block.answer.label.unit
        if corner := next((one.label.unit for one in self.table.having(Holds.NAME) if one.label.unit), None):
            return corner if label.quantity in (None, corner.quantity) else None
        places = (
            range(block.place.top, block.place.top + 1),
            self.title_rows,
            range(self.place.top, self.footer_to),
            range(self.title_rows.start),
        )
        for rows in places:
            noted = [one for one in self.notes.units if one.place.top in rows and _suits(one, label)]
            named = [one for one in noted if label.compound in one.compounds]
            if units := {one.unit for one in named or [one for one in noted if not one.compounds]}:
                return units.pop() if len(units) == 1 else None
        return None

    def time_h(self, block: Block) -> float | None:
        """Of a table with no times of its own, if the notes around it give only one."""
        for rows in (range(block.place.top - 1, block.place.top + 1), self.title_rows, range(self.footer_to)):
            if times := {hours for row, hours in self.notes.times_h if row in rows}:
                return times.pop() if len(times) == 1 else None
        return None


def _suits(noted: NotedUnit, label: Label) -> bool:
    return label.quantity in (None, noted.unit.quantity)
