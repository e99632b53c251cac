"""What a number means, given its row, its column and the caption over them. Every layout takes this one path."""

from dataclasses import dataclass

from emissions.compounds import COMPOUNDS, HCHO, TVOC
from emissions.messages import say
from emissions.readers.answers import UNIT_CHOICES, Answer, choices
from emissions.readers.entries import Block
from emissions.readers.errors import Choices, ReadError, excerpt
from emissions.readers.language.labels import Label, Use
from emissions.readers.language.shapes import Shape, label_in, shape_of
from emissions.readers.language.tokens import Kind
from emissions.readers.language.vocabulary import Word
from emissions.readers.names import name_as_given
from emissions.readers.places import Place
from emissions.readers.tables.column_doubts import COLUMN_ROLES
from emissions.readers.tables.fields import Field
from emissions.readers.tables.pairing import Pairing
from emissions.readers.tables.records import RowReader
from emissions.readers.tables.rows import Row
from emissions.readers.tables.sections import Sections
from emissions.readers.units import Unit, split_unit

_ANALYTE_CHOICES: Choices = tuple((name, COMPOUNDS[name].name) for name in (HCHO, TVOC))


@dataclass(frozen=True)
class Sense:
    label: Label
    use: Use
    compound: str
    unit: Unit | None
    time_h: float | None  # where the column or the caption gives it
    answer: Answer | None
    is_by_line: bool  # whether its row, and not its column, says what it is


class Senses:
    """Worked out once for each column and each kind of row."""

    def __init__(self, sections: Sections, pairing: Pairing, rows: RowReader) -> None:
        self.sections, self.pairing, self.rows = sections, pairing, rows
        self.overruled: dict[Place, None] = {}
        self.title_units: set[str] = set()
        self._known: dict[tuple[object, ...], Sense | None] = {}

    def of(self, row: Row, column: Field, block: Block) -> Sense | None:
        """None where there is a question about the whole column, or the whole row."""
        units = self.pairing.units.get(column) or (
            None if column.is_result or column.label.units or column.label.other_unit else self.pairing.only_units
        )
        stated = units.cells.get(row.line.number, "") if units else ""
        key = (column, row.label, row.name, row.use, row.answer, stated, block)
        if self._known.get(key) is None and column.use is not None:
            is_stated = stated != "" and shape_of(stated) != Shape.GAP
            self._known[key] = self._combine(row, column, column.use, block, label_in(stated if is_stated else ""))
        return self._known.get(key)

    def _combine(self, row: Row, column: Field, use: Use, block: Block, stated: Label) -> Sense | None:
        label, answer = row.label + column.label, column.answer or row.answer
        is_by_line = not row.is_sample and (column.is_result or row.use == Use.IGNORED)
        if is_by_line:
            use, answer = row.use or use, row.answer
        if block.answer and block.answer.sets_aside:
            use, answer = block.answer.sets_aside, block.answer
        elif use == Use.RESULT and stated.other_unit and not (stated.units or stated.has_garbled_unit):
            label, is_by_line = label + stated, True
            use = Use.CONDITION if label.condition and not label.compounds else Use.APPARATUS
        is_for_all = use == Use.DETECTION_LIMIT and len(self.pairing.results) > 1
        if not (label.compounds or label.is_other_chemical or row.name or is_for_all):
            label = self.sections.compound(block) + label
        unit, is_disputed = self._unit(row, column, block, label, stated)
        try:
            time_h = self._time_h(column, block, label) if use != Use.IGNORED else None
        except ReadError as error:
            self.sections.refuse(column, error)
            return None
        sense = Sense(label, use, self._compound(row, column, label, use), unit, time_h, answer, is_by_line)
        if use in (Use.RESULT, Use.MEAN) and self._ask_about(sense, row, column, stated, is_disputed=is_disputed):
            return None
        return sense

    def _compound(self, row: Row, column: Field, label: Label, use: Use) -> str:
        """Its key, or its name as given if it is not known here."""
        if column.answer and column.answer.label.unknown:
            given = column.answer.text
        elif row.answer and row.answer.label.compound:
            return row.answer.label.compound
        elif label.compound or use == Use.DETECTION_LIMIT or _are_at_odds(row, column):
            return "" if _are_at_odds(row, column) else label.compound
        elif self.rows.names:
            given = row.name
        else:
            is_a_name = column.label.is_other_chemical or column.answer or (column.label.marks and column.label.units)
            given = column.heading.own.text if is_a_name else ""
        return name_as_given(split_unit(given)[0])

    def _unit(self, row: Row, column: Field, block: Block, label: Label, stated: Label) -> tuple[Unit | None, bool]:
        """Its row's, its column's, or else the notes'. And whether the row and the column disagree."""
        for answer, place in ((row.answer, self.rows.table.line_place(row.line)), (column.answer, column.place)):
            if answer and answer.label.unit:
                if {stated.unit, row.label.unit, column.label.unit} - {None, answer.label.unit}:
                    self.overruled[place] = None
                return answer.label.unit, False
        of_row, of_column = stated.unit or row.label.unit, column.label.unit
        if of_row and of_column:
            # A row of rates under columns of concentrations, or a column of limits, has a unit of its own.
            may_differ = not (column.is_result and row.is_sample and (stated or self.rows.names))
            return of_row if column.is_result else of_column, of_row != of_column and not may_differ
        if of_row or of_column or label.units or stated or label.other_unit:
            is_of_another_kind = of_row is not None and column.label.quantity not in (None, of_row.quantity)
            return of_row or of_column, bool(stated and not stated.unit) or is_of_another_kind
        if (unit := self.sections.unit(block, label)) and column.is_result:
            self.title_units.add(unit.symbol)
        return unit, False

    def _time_h(self, column: Field, block: Block, label: Label) -> float | None:
        if times := column.label.times or (block.answer.label.times if block.answer else []):
            return self.rows.calendar.hours(times)
        is_reported = label.says(Word.REPORTED) or (block.answer is not None and block.answer.role == "reported")
        return None if is_reported or self.rows.clocks or self.rows.is_headed_by_times else self.sections.time_h(block)

    def _ask_about(self, sense: Sense, row: Row, column: Field, stated: Label, *, is_disputed: bool) -> bool:
        """Whether a result lacks its compound, or has a unit that cannot be trusted."""
        leave_out = choices("ignore")
        if row.is_refused:
            return True
        if _are_at_odds(row, column) or (len(row.label.compounds) > 1 and row.label.of(Kind.CAS)):
            self.rows.doubt(row, column, "two_names", say("the row names two different compounds."), leave_out)
        elif not sense.compound and self.rows.names:
            cause = say("the row does not say which compound this is.")
            self.rows.doubt(row, column, "no_compound", cause, (*_ANALYTE_CHOICES, *leave_out))
        elif not sense.compound:
            offered = (*_ANALYTE_CHOICES, *(choice for choice in COLUMN_ROLES if choice[0] != "result"))
            self.sections.doubt(column, "no_compound", say("the heading does not say which compound this is."), offered)
        elif is_disputed or (sense.unit is None and (column in self.pairing.units or row.label.other_unit)):
            shown = excerpt(stated.text or row.label.text)
            cause = say("the row's unit “%(cell)s” is not known, or differs from the heading's.", cell=shown)
            self.rows.doubt(row, column, "bad_unit", cause, UNIT_CHOICES)
        else:
            return False
        return True


def _are_at_odds(row: Row, column: Field) -> bool:
    is_settled = row.answer is not None and bool(row.answer.label.compound)
    return len({row.label.compound, column.label.compound} - {""}) > 1 and not is_settled
