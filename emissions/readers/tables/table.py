"""A frame sorted out: its columns, the rows that are its own, and its sections."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from emissions.readers.answers import Answer, Answers, digest
from emissions.readers.cells import Cell
from emissions.readers.columns import Column, ColumnRole
from emissions.readers.language.labels import Use
from emissions.readers.language.shapes import TIMES, VALUES, Shape, label_in, shape_of, text_of
from emissions.readers.language.vocabulary import fold
from emissions.readers.names import name_as_given
from emissions.readers.options import ColumnChoice
from emissions.readers.places import Place, letters
from emissions.readers.tables.fields import Field, Holds, forgive_shared_groups
from emissions.readers.tables.frames import Frame, Line
from emissions.readers.tables.headings import headings_of
from emissions.readers.tables.lines import holds_samples, is_a_pair, is_a_time, remarks_on
from emissions.readers.tables.structure import is_units
from emissions.readers.units import split_unit

_COLUMN_ROLES = {
    Holds.TIME: ColumnRole.TIME,
    Holds.NAME: ColumnRole.COMPOUND,
    Holds.UNIT: ColumnRole.UNIT,
    Holds.FLAG: ColumnRole.QUALIFIER,
}


def signature_of(frame: Frame) -> list[str]:
    """Its headings, which stay the same from one run to the next."""
    cells = (cell for line in frame.heading for cell in line.cells.values())
    return [text_of(cell) for cell in cells if shape_of(cell) in (Shape.TEXT, Shape.DURATION)]


class Table:
    def __init__(self, frame: Frame, answers: Answers, *, ordinal: int) -> None:
        self.frame, self.sheet, self.answers, self.ordinal = frame, frame.sheet, answers, ordinal
        self.topic = digest(signature_of(frame))[:8]
        self.heading, self.stray_units = list(frame.heading), list[Line]()
        self.lines = self._own_lines()
        self.fields: list[Field] = []
        self.line_answers: dict[int, Answer] = {}
        self.cell_answers: list[tuple[Place, Answer]] = []
        self.block_answers: list[tuple[Place, Answer]] = []
        if self.lines:
            self._make_fields()
            if len(kept := self._records()) < len(self.lines):
                self.lines = kept
                self._make_fields()

    def having(self, *kinds: Holds) -> list[Field]:
        return [one for one in self.fields if one.holds in kinds]

    @property
    def results(self) -> list[Field]:
        return [one for one in self.fields if one.is_result]

    @property
    def is_of_emissions(self) -> bool:
        named = (label_in(cell) for one in self.having(Holds.NAME) for cell in one.cells.values())
        numbers = self.having(Holds.NUMBERS)
        has_headings = any(
            one.answer or one.label.compounds or (one.is_result and one.label.units) or one.label.is_other_chemical
            for one in numbers
        )
        is_timed = bool(self.having(Holds.TIME)) and any(one.is_result for one in numbers)
        return has_headings or is_timed or (bool(numbers) and any(label.compounds for label in named))

    @property
    def could_hold_results(self) -> bool:
        return any(one.is_result or one.holds == Holds.TIME or one.label.times for one in self.fields)

    def columns(self) -> Iterator[Column]:
        """A turned table has none that a letter could name."""
        is_long = bool(self.having(Holds.NAME))
        for one in self.fields if not self.frame.is_turned else ():
            role, name = _COLUMN_ROLES.get(one.holds, ColumnRole.IGNORED), name_as_given(split_unit(one.text)[0])
            if one.use == Use.DETECTION_LIMIT:
                role = ColumnRole.DETECTION_LIMIT
            elif one.holds == Holds.NUMBERS and one.use in (Use.RESULT, None):
                role, name = ColumnRole.VALUE if is_long else ColumnRole.SERIES, one.label.compound or name
            unit = one.label.time_unit if role == ColumnRole.TIME else one.label.unit
            heading_row = self.frame.heading[0].number + 1
            yield Column(self.sheet.name, heading_row, one.position, one.text, role, name, unit, self.ordinal == 0)

    @property
    def place(self) -> Place:
        numbers = [line.number for line in (*self.heading, *self.lines)]
        return self.frame.span(min(numbers), self.fields[0].position, max(numbers), self.fields[-1].position)

    def line_place(self, line: Line) -> Place:
        return self.frame.span(line.number, self.fields[0].position, line.number, self.fields[-1].position)

    def cell_place(self, number: int, position: int) -> Place:
        return Place.cell(self.sheet.name, *self.frame.at(number, position))

    def cells(self) -> Iterator[tuple[int, int]]:
        """The sheet's rows and columns that this table accounts for."""
        for line in (*self.heading, *self.stray_units, *self.lines):
            yield from (self.frame.at(line.number, position) for position in line.cells)

    def _own_lines(self) -> list[Line]:
        """Less the titles, signatures and conditions that only lie within the frame."""
        headed = {position: label_in(cell) for line in self.heading for position, cell in line.cells.items()}
        timed = {position for position, label in headed.items() if label.times}
        lines: list[Line] = []
        units = []
        for line in self.frame.body:
            is_text = not any(shape_of(cell) in (*VALUES, *TIMES) for cell in line.cells.values())
            if is_text and is_units(line.cells):
                units.append(line)
            elif holds_samples(line, headed, is_turned=self.frame.is_turned):
                lines.append(line)
            elif is_text and lines and line.number == lines[-1].number + 1 and remarks_on(line, timed):
                self.heading.append(line)
        numbered = [line.number for line in lines if shape_of(next(iter(line.cells.values()))) != Shape.TEXT] or [0]
        for line in units:
            if numbered[0] < line.number < numbered[-1]:
                self.stray_units.append(line)
            elif self.frame.is_turned or sum(bool(label_in(cell).units) for cell in line.cells.values()) > 1:
                self.heading.append(line)
        return lines

    def _make_fields(self) -> None:
        columns: dict[int, dict[int, Cell]] = defaultdict(dict)
        for line in self.lines:
            for position, cell in line.cells.items():
                columns[position][line.number] = cell
        positions = sorted({*columns, *(position for line in self.heading for position in line.cells)})
        if not self.lines:
            self.fields = []
            return
        headings = headings_of(self.frame, self.heading, positions)
        given = self._sort_answers(sorted(columns))
        first, last = self.heading[0].number, max(line.number for line in self.lines)
        self.fields, seen = [], Counter[str]()
        for position in positions:
            heading = headings[position]
            name = fold(heading.group.text + heading.own.text)
            seen[name] += 1
            topic = f"{self.topic}:column:{name}:{seen[name] if name else position}"
            answer = self.answers.settle(topic, given.get(position) or self._column_choice(position))
            place = self.frame.span(first, position, max(first, last), position)
            self.fields.append(Field(position, heading, columns[position], place, answer))
        forgive_shared_groups(self.fields)

    def column_key(self, position: int) -> str:
        cell = letters(position) + ("" if self.ordinal == 0 else str(self.frame.heading[0].number + 1))
        return f"{self.sheet.name}!{cell}" if self.sheet.name else cell

    def _column_choice(self, position: int) -> Answer | None:
        choice: ColumnChoice | None = self.answers.options.columns.get(self.column_key(position))
        if choice is None or self.frame.is_turned:
            return None
        return Answer(f"{choice.name} ({choice.unit})" if choice.unit and choice.name != "ignore" else choice.name)

    def _sort_answers(self, positions: list[int]) -> dict[int, Answer]:
        """An answer is about the rows or the columns that it covers from end to end, or else about its cells."""
        numbers = [line.number for line in self.lines]
        first, last, headed = min(numbers), max(numbers), self.heading[0].number
        self.line_answers, self.cell_answers, self.block_answers = {}, [], []
        columns: dict[int, Answer] = {}
        for place, answer in self.answers.on_sheet(self.sheet.name):
            (top, start), (bottom, end) = self.frame.at(place.top, place.left), self.frame.at(place.bottom, place.right)
            if answer.role == "heading" or bottom < headed or top > last:
                continue
            is_tall, is_wide = (
                top <= min(first, headed) and bottom >= last,
                start <= positions[0] and end >= positions[-1],
            )
            is_one_heading = place.size == 1 and any(line.number == top for line in self.heading)
            if place.top < place.bottom and place.left < place.right and (is_tall if self.frame.is_turned else is_wide):
                self.block_answers.append((place, answer))
            elif is_wide:
                self.line_answers |= {number: answer for number in numbers if top <= number <= bottom}
            elif is_tall or is_one_heading or (top <= first < last <= bottom):
                columns |= dict.fromkeys(range(start, min(end, positions[-1]) + 1), answer)
            else:
                self.cell_answers.append((place, answer))
        return columns

    def _records(self) -> list[Line]:
        """Less the footer's lines, whose numbers only happen to stand under a heading."""
        if self.frame.is_turned:
            return self.lines
        numbers = {one.position for one in self.having(Holds.NUMBERS)}
        results = {one.position for one in self.results}
        clocks = [one.position for one in self.having(Holds.TIME)]
        is_wide = not self.having(Holds.NAME)
        kept: list[Line] = []
        for line in self.lines:
            first = next(iter(line.cells.values()))
            is_timed = any(is_a_time(line.cells.get(position, "")) for position in clocks)
            label = label_in(first) if shape_of(first) == Shape.TEXT else None
            values = [
                position for position, cell in line.cells.items() if position in numbers and shape_of(cell) in VALUES
            ]
            is_apart = bool(kept) and line.number - kept[-1].number > 1 and line.cells.keys() != kept[0].cells.keys()
            if line.number in self.line_answers or label is None or (is_timed and (values or not is_apart)):
                kept.append(line)
            elif is_wide and label.compounds and any(one.label.compounds for one in self.results):
                continue
            elif (not is_wide and not is_apart and label.use not in (Use.CONDITION, Use.APPARATUS, Use.FACTOR)) or (
                values and not (len(values) == 1 < len(results) and (is_apart or is_a_pair(label)))
            ):
                kept.append(line)
        return kept
