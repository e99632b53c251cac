"""The rows of a table as samples in mg, m and h."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from emissions.compounds import TVOC
from emissions.measurements import Quantity, ReportedResult, Sample
from emissions.messages import say
from emissions.readers import limits, vocabulary
from emissions.readers.columns import Column, ColumnRole, compound_key
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.numbers import Cell, NumberStyle, is_not_analysed, is_number, plain
from emissions.readers.options import ReadOptions
from emissions.readers.tables import Table, cell_at
from emissions.readers.times import Clock
from emissions.readers.units import Unit, factor_for, parse_unit
from emissions.readers.vocabulary import fold


class Collected:
    """The samples of one sheet, and what was passed over on the way."""

    def __init__(self) -> None:
        self.samples: dict[tuple[str, Quantity], list[Sample]] = defaultdict(list)
        self.reported: dict[str, ReportedResult] = {}
        self.count = 0
        self.not_analysed = 0
        self.skipped_rows: list[int] = []
        self.tvoc_by_volume = False

    def add(self, compound: str, quantity: Quantity, sample: Sample) -> None:
        self.samples[compound, quantity].append(sample)
        self.count += 1
        check_size(self.count, len(self.samples))


def check_size(values: int, compounds: int) -> None:
    if values > limits.MAX_VALUES:
        raise ReadError("too_many_values", say("the file holds more than 100,000 values."))
    if compounds > limits.MAX_COMPOUNDS:
        raise ReadError("too_many_compounds", say("the file holds more than 200 compounds."))


class TableReader:
    def __init__(self, table: Table, options: ReadOptions, into: Collected) -> None:
        self.table, self.into = table, into
        clocks, self.values = table.having(ColumnRole.TIME), table.having(ColumnRole.SERIES, ColumnRole.VALUE)
        self.style = NumberStyle(
            table.cells(*clocks, *self.values), chosen=options.decimal_mark, semicolons=table.sheet.semicolons
        )
        start = options.start or table.stated_start()
        self.clock = Clock([*table.cells(*clocks), start], self.style, date_order=options.date_order, start=start)
        self.clock_of = {
            column.index: next((clock for clock in reversed(clocks) if clock.index < column.index), clocks[0])
            for column in self.values
        }
        self.beside = {column.role: column for column in table.columns}
        self.limit_row = next((row for _, row in table.rows if _label(row) in vocabulary.DETECTION_LIMIT), [])

    def read(self) -> None:
        self.into.skipped_rows += [number for number, _ in (*self.table.title, *self.table.notes)]
        for number, row in self.table.rows:
            if _label(row) in vocabulary.SUMMARY:
                self.into.skipped_rows.append(number)
            elif row is not self.limit_row:
                self._read_row(number, row)

    def _read_row(self, number: int, row: list[Cell]) -> None:
        hours: dict[int, float | None] = {}
        for column in self.values:
            clock, cell, at = self.clock_of[column.index], cell_at(row, column), column
            try:
                qualifier = plain(str(cell_at(row, self.beside.get(ColumnRole.QUALIFIER)))).strip("=")
                if not is_number(cell) and is_not_analysed(cell) and not qualifier:
                    self.into.not_analysed += cell_at(row, clock) != ""
                    continue
                if clock.index not in hours:
                    at = clock
                    hours[clock.index] = self._hours(cell_at(row, clock), clock)
                at = column
                self._add(row, column, hours[clock.index], self._qualified(cell, qualifier))
            except ReadError as error:
                raise at.locate(error, number) from None

    def _hours(self, cell: Cell, clock: Column) -> float | None:
        """None marks the laboratory's reported result."""
        if cell == "":
            raise ReadError("no_time", say("the time is missing, though the row has a value."))
        if not is_number(cell) and fold(str(cell)) in vocabulary.REPORTED:
            return None
        return self.clock.hours(cell, clock.unit)

    def _qualified(self, cell: Cell, qualifier: str) -> tuple[Decimal | None, bool]:
        if not qualifier:
            return self.style.measurement(cell)
        if qualifier not in ("<", "U") and fold(qualifier) not in vocabulary.NOT_DETECTED:
            cause = say("the qualifier “%(cell)s” is not known. Use < or N.D., or none.", cell=excerpt(qualifier))
            raise ReadError("bad_qualifier", cause)
        return (None if is_not_analysed(cell) else self.style.measurement(cell)[0] or None), False

    def _add(self, row: list[Cell], column: Column, hours: float | None, read: tuple[Decimal | None, bool]) -> None:
        (amount, detected), compound, unit = read, self._compound(row, column), self._unit(row, column)
        assert unit.quantity
        limit = cell_at(row, self.beside.get(ColumnRole.DETECTION_LIMIT)) or cell_at(self.limit_row, column)
        if amount is None and not is_not_analysed(limit):
            amount = self.style.detection_limit(limit)
        if amount and amount < 0 and (unit.quantity == Quantity.CONCENTRATION or not detected or hours is None):
            raise ReadError("negative", say("this value cannot be negative. If nothing was detected, write N.D."))
        self.into.tvoc_by_volume |= unit.by_volume and compound == TVOC
        sample = Sample(hours or 0.0, None, detected)
        if amount is not None:
            sample = replace(sample, value=float(amount * factor_for(unit, compound)) + 0.0)
        if hours is not None:
            self.into.add(compound, unit.quantity, sample)
        elif unit.quantity == Quantity.EMISSION_FACTOR and compound not in self.into.reported:
            self.into.reported[compound] = ReportedResult(compound, sample.value, detected)
        else:
            raise ReadError("bad_reported", say("a reported result must be one rate for each compound, in mg/m²·h."))

    def _compound(self, row: list[Cell], column: Column) -> str:
        if column.role == ColumnRole.SERIES:
            return column.name
        if name := compound_key(str(cell_at(row, self.beside[ColumnRole.COMPOUND]))):
            return name
        raise ReadError("no_compound", say("the row does not say which compound this is."))

    def _unit(self, row: list[Cell], column: Column) -> Unit:
        stated = str(cell_at(row, self.beside.get(ColumnRole.UNIT)))
        unit = parse_unit(stated) if stated else column.unit
        if unit is None or unit.quantity is None or unit != (column.unit or unit):
            cause = say("the row's unit “%(cell)s” is not known, or differs from the heading's.", cell=excerpt(stated))
            raise ReadError("bad_unit", cause)
        return unit


def _label(row: list[Cell]) -> str:
    first = next(cell for cell in row if cell != "")
    return "" if is_number(first) else fold(str(first))
