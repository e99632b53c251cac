"""Every number of a table, read as an entry and marked with its role."""

from dataclasses import replace

from emissions.messages import say
from emissions.readers.answers import NO_UNIT, UNIT_CHOICES, Answer, choices
from emissions.readers.cells import Cell
from emissions.readers.entries import CONCLUSION, Entry, mark_for
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.language.dates import Stamp
from emissions.readers.language.labels import Use
from emissions.readers.language.shapes import Shape, label_in, shape_of, text_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.values import UNREADABLE, Flag, Measured, flag_of, measured, without_footnote
from emissions.readers.language.vocabulary import Word
from emissions.readers.ledger import Doubt, Ledger
from emissions.readers.limits import check_size
from emissions.readers.marks import Mark, Role
from emissions.readers.notes.conditions import Observed, condition_value
from emissions.readers.numbers import NumberStyle
from emissions.readers.places import Place, letters
from emissions.readers.sheets import Trouble
from emissions.readers.tables.clocks import Calendar, clocks_among
from emissions.readers.tables.column_doubts import doubt_about
from emissions.readers.tables.fields import Field, Holds
from emissions.readers.tables.pairing import Pairing
from emissions.readers.tables.records import TROUBLES, RowReader
from emissions.readers.tables.rows import Row
from emissions.readers.tables.sections import Sections
from emissions.readers.tables.senses import Sense, Senses

_NOT_ANALYSED = Mark(Role.ASIDE, say("Not analysed"))
_MARKS = {
    Holds.TIME: Mark(Role.TIME),
    Holds.NAME: Mark(Role.COMPOUND),
    Holds.UNIT: Mark(Role.UNIT),
    Holds.FLAG: Mark(Role.FLAG),
    Holds.TAG: Mark(Role.ASIDE, say("A name, a number or a remark that changes no result")),
    Holds.NOTHING: Mark(Role.ASIDE, say("Not the time since the start of the run")),
    Holds.NUMBERS: _NOT_ANALYSED,
}
_TROUBLE_CODES = {Trouble.ERROR: "formula_error", Trouble.STRUCK: "struck_value"}


class Harvest:
    def __init__(self, sections: Sections, starts: list[Stamp], ledger: Ledger) -> None:
        self.sections, self.table, self.ledger = sections, sections.table, ledger
        self.fields = {one.position: one for one in self.table.fields}
        self.style = self._number_style()
        is_in_utc = sections.notes.is_in_utc and bool(ledger.answers.options.start)
        self.clocks = clocks_among(self.table.fields, self.style, is_in_utc=is_in_utc)
        stamps = [stamp for clock in self.clocks for stamp in clock.stamps.values()]
        stamps += [token.value for one in self.table.results for token in one.label.of(Kind.MOMENT)]
        self.calendar = Calendar(stamps, starts, order=ledger.answers.option("date_order"), style=self.style)
        self.pairing = Pairing(self.table)
        self.rows = RowReader(sections, self.clocks, self.calendar)
        self.senses = Senses(sections, self.pairing, self.rows)
        self.conditions: list[Observed] = []
        self.dated: list[tuple[Stamp, float]] = []  # a few samples' dates, with their hours
        self.formula_errors: list[tuple[float | None, str, Place]] = []  # time, compound, cell
        self.not_analysed = 0

    def _number_style(self) -> NumberStyle:
        """Among whole numbers, 1.250 may be one too. Where the table gives no sign, the notes may."""
        table = self.table
        results = (text_of(cell) for one in table.results for cell in one.cells.values())
        may_group = table.sheet.semicolons or any(len(text) > 1 and text.isdecimal() for text in results)
        cells = [cell for one in table.having(Holds.NUMBERS, Holds.TIME) for cell in one.cells.values()]
        if not NumberStyle(cells, may_group=True).decimal:
            noted = (cell for row in self.sections.notes.cells.values() for cell in row.values())
            cells += (cell for cell in noted if str(cell).startswith(("0.", "0,")))
        answers = self.ledger.answers
        # A layout's decimal mark gives way to what this file's own numbers show.
        is_shown = not answers.options.decimal_mark and NumberStyle(cells, may_group=True).decimal
        return NumberStyle(cells, chosen="" if is_shown else answers.option("decimal_mark"), may_group=may_group)

    def read(self) -> None:
        self._mark_labels()
        self._weigh_columns()
        rows, count = self.rows.read(), 0
        flags = self.pairing.flags
        for row in rows:
            number, place = row.line.number, self.table.line_place(row.line)
            flagged = {one.position for one, flag in flags.items() if number in flag.cells}
            for position in sorted(flagged.union(row.line.cells)):
                if (column := self.fields[position]).holds == Holds.NUMBERS:
                    count += self._read_cell(row, column, place)
                elif column.holds == Holds.TAG and row.is_sample and not column.answer:
                    self._note_conclusion(row, position)
            check_size(count, 0)
        self._note_answers(rows)
        if len(self.clocks) < 2:
            samples = sum(row.is_sample for row in rows)
            self.not_analysed += sum(max(samples - len(one.cells), 0) for one in self.pairing.results)
        self._check_clocks(rows)

    def _note_answers(self, rows: list[Row]) -> None:
        self.ledger.overruled += (one.place for one in self.table.fields if one.is_overruled)
        self.ledger.overruled += (self.table.line_place(row.line) for row in rows if row.is_overruled)
        self.ledger.overruled += self.senses.overruled
        self.ledger.left_out += (self.table.line_place(row.line) for row in rows if row.answer and not row.is_sample)
        self.ledger.left_out += (one.place for one in self.table.fields if one.is_left_out)
        self.ledger.left_out += (place for place, answer in self.table.cell_answers if answer.sets_aside)
        self.ledger.left_out += (one.place for one in self.sections.blocks if one.answer and one.answer.sets_aside)

    def _mark_labels(self) -> None:
        table = self.table

        def mark(number: int, position: int, plain: Mark) -> None:
            answer = self.fields[position].answer if position in self.fields else None
            given = replace(plain, author=answer.author) if answer else plain
            self.ledger.mark(table.sheet.name, *table.frame.at(number, position), given)

        for line in (*table.heading, *table.stray_units):
            for position in line.cells:
                mark(line.number, position, Mark(Role.HEADING))
        for one in table.fields:
            for number in one.cells:
                mark(number, one.position, _MARKS[one.holds])

    def _weigh_columns(self) -> None:
        table = self.table
        if not table.having(Holds.NAME):
            check_size(0, len({one.label.compound or one.label.text for one in self.pairing.results}))
        for one in self.pairing.unclear:
            cause = say("it is not clear which values this column belongs to. Give each compound its own.")
            self.sections.doubt(one, "unclear_column", cause, choices("ignore"))
        for one in table.fields:
            if found := doubt_about(one, table, self.rows.clock_positions):
                self.sections.doubt(one, *found)
                one.use = None
        for line in table.stray_units:
            if not table.answers.at(table.sheet.name, *table.frame.at(line.number, min(line.cells))):
                cause = say("the units change here. Give the samples below in a table with headings of its own.")
                cell, place = table.cell_place(line.number, max(line.cells)), table.line_place(line)
                self.sections.blocks[0].doubt(Doubt("units_change", cause, cell, place, choices("ignore")))

    def _read_cell(self, row: Row, column: Field, line: Place) -> bool:
        """Whether it is a result."""
        table, number = self.table, row.line.number
        cell, at = row.line.cells.get(column.position, ""), table.frame.at(number, column.position)
        flag = self.pairing.flags[column].cells.get(number, "") if column in self.pairing.flags else ""
        if (cell == "" or shape_of(cell) == Shape.GAP) and (flag == "" or flag_of(flag) == Flag.DETECTED):
            self.not_analysed += cell != "" and column.is_result
            return False
        block = self.sections.at(number, column.position)
        if (row.is_refused and row.is_sample) or (sense := self.senses.of(row, column, block)) is None:
            return False
        own = next((answer for place, answer in reversed(table.cell_answers) if place.holds(*at)), None)
        use, answer = (own and own.sets_aside) or sense.use, own or sense.answer or block.answer
        self.ledger.mark(table.sheet.name, *at, mark_for(use, answer))
        hours = row.hours.get(self.rows.clock_of(column.position))
        if sense.time_h is not None and (hours is None or column.label.times):
            hours = sense.time_h
        if use == Use.CONDITION:
            self._note_condition(cell, at, sense, (column, row.label), hours)
            return False
        is_result = use in (Use.RESULT, Use.MEAN)
        try:
            read = self._measured(
                cell, flag if is_result else "", sense, at, vouched=own if own and own.role == "result" else row.answer
            )
        except ReadError as error:
            if is_result:
                self._refuse(error, column, at, (hours, sense.compound))
            if use != Use.DETECTION_LIMIT:
                return False
            read = UNREADABLE
        unit = read.unit or sense.unit or (own.label.unit if own else None)
        if unit is None and is_result:
            self.sections.doubt(column, "bad_unit", NO_UNIT, UNIT_CHOICES)
            return True
        entry = Entry(block, at, line, column.place, sense.label, use, sense.compound, unit, hours, *read[:2])
        entry.is_by_line, entry.answer = sense.is_by_line, answer
        entry.is_named_by_line = bool(row.name)
        block.entries.append(entry)
        return use == Use.RESULT

    def _measured(self, cell: Cell, flag: Cell, sense: Sense, at: tuple[int, int], vouched: Answer | None) -> Measured:
        trouble = self.table.sheet.troubles.get(at)
        if trouble and not (trouble == Trouble.STRUCK and vouched):
            raise ReadError(_TROUBLE_CODES.get(trouble, "unreliable_cell"), TROUBLES[trouble])
        if isinstance(cell, str) and shape_of(cell) == Shape.VALUE and (bare := without_footnote(cell)):
            if not vouched:
                cause = say("“%(cell)s” has a footnote. Does the value count as it stands?", cell=excerpt(cell))
                raise ReadError("marked_value", cause)
            cell = bare
        read = measured(cell, self.style, flag)
        if sense.use == Use.RESULT and read.unit and sense.unit and read.unit != sense.unit:
            cause = say("“%(cell)s” is not in the unit of its heading.", cell=excerpt(cell))
            raise ReadError("not_a_number", cause)
        return read

    def _refuse(self, error: ReadError, column: Field, at: tuple[int, int], of: tuple[float | None, str]) -> None:
        place = Place.cell(self.table.sheet.name, *at)
        if error.code == "formula_error":
            self.formula_errors.append((*of, place))
            self.ledger.mark_all(place, _NOT_ANALYSED)
        else:
            offered = choices(*(["result"] if error.code in ("marked_value", "struck_value") else []), "ignore")
            self.sections.at(*self.table.frame.at(*at)).doubt(Doubt.of(error, place, place, offered, column.text))

    def _note_condition(self, cell: Cell, at: tuple[int, int], sense: Sense, log: object, hours: float | None) -> None:
        """A reading may repeat its unit, as in `25.1 °C`."""
        label = sense.label
        if shape_of(cell) == Shape.VALUE:
            written = label_in(cell)
            label += written.without(Kind.NUMBER, Kind.CODE)
            cell = next((token.text for token in written.of(Kind.NUMBER)), cell)
        try:
            found = condition_value(label, float(self.style.number(cell)))
        except ReadError:
            return
        if found:
            self.conditions.append(Observed(*found, Place.cell(self.table.sheet.name, *at), log, hours))

    def _note_conclusion(self, row: Row, position: int) -> None:
        cell = row.line.cells[position]
        if shape_of(cell) == Shape.TEXT and label_in(cell).says(Word.FAIL, Word.PASS):
            place = self.table.cell_place(row.line.number, position)
            self.ledger.mark(place.sheet, place.top, place.left, CONCLUSION)
            if label_in(cell).says(Word.FAIL):
                self.sections.at(row.line.number, position).failures.append((row.time_h, row.label.compound, place))

    def _check_clocks(self, rows: list[Row]) -> None:
        for clock in self.clocks:
            hours = {row.line.number: at for row in rows if row.is_sample and (at := row.hours.get(clock)) is not None}
            self.dated += [(clock.stamps[number], at) for number, at in hours.items() if number in clock.stamps][:50]
            if found := clock.disagreeing(hours, self.calendar):
                number, other = found
                used = self.table.cell_place(number, clock.field.position)
                cause = say(
                    "this and %(cell)s give different times. Leave out the one that is not the time since the start.",
                    cell=f"{letters(used.left)}{used.top + 1}",
                )
                cell = self.table.cell_place(number, other.position)
                self.sections.blocks[0].doubt(
                    Doubt("two_times", cause, cell, other.place, choices("ignore"), other.text)
                )
