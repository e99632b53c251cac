"""The rows of a table as samples in mg, m and h."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from emissions.compounds import COMPOUNDS, TVOC
from emissions.measurements import Quantity, ReportedResult, Sample
from emissions.messages import say
from emissions.readers import limits, vocabulary
from emissions.readers.columns import Column, ColumnRole, compound_key
from emissions.readers.companions import companions_in
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.numbers import Cell, NumberStyle, is_not_analysed, is_number, plain
from emissions.readers.options import ReadOptions
from emissions.readers.tables import Table, cell_at
from emissions.readers.times import Clock
from emissions.readers.units import Unit, factor_for, parse_unit, split_unit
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
        self.tvoc_is_btex = False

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
        self.companions = companions_in(table)
        self.names = table.having(ColumnRole.COMPOUND)
        # An earlier time column with no values of its own must agree with the one that is used.
        self.spare_clocks = {
            used.index: spare for spare, used in pairwise(clocks) if spare.unit and spare not in self.clock_of.values()
        }
        self.limit_rows = {number: row for number, row in table.rows if _label(row) in vocabulary.DETECTION_LIMIT}

    def _beside(self, row: list[Cell], column: Column, role: ColumnRole) -> str:
        return next((str(cell_at(row, one)) for one in self.companions[role, column.index]), "")

    def read(self) -> None:
        self.into.skipped_rows += [number for number, _ in (*self.table.title, *self.table.notes)]
        for number, row in self.table.rows:
            if _label(row) in vocabulary.SUMMARY:
                self.into.skipped_rows.append(number)
            elif number not in self.limit_rows:
                self._read_row(number, row)

    def _read_row(self, number: int, row: list[Cell]) -> None:
        hours: dict[int, float | None] = {}
        for column in self.values:
            clock, cell, at = self.clock_of[column.index], cell_at(row, column), column
            try:
                qualifier = plain(self._beside(row, column, ColumnRole.QUALIFIER)).strip("=")
                if not is_number(cell) and is_not_analysed(cell) and not qualifier:
                    self.into.not_analysed += cell_at(row, clock) != ""
                    continue
                if clock.index not in hours:
                    at = clock
                    hours[clock.index] = self._hours(cell_at(row, clock), clock)
                    self._check_spare_clock(row, clock, hours[clock.index])
                at = column
                self._add(row, column, hours[clock.index], self._qualified(_without_unit(cell, column), qualifier))
            except ReadError as error:
                raise at.locate(error, number) from None

    def _hours(self, cell: Cell, clock: Column) -> float | None:
        """None marks the laboratory's reported result."""
        if cell == "":
            raise ReadError("no_time", say("the time is missing, though the row has a value."))
        if not is_number(cell) and fold(str(cell)) in vocabulary.REPORTED:
            return None
        return self.clock.hours(cell, clock.unit)

    def _check_spare_clock(self, row: list[Cell], clock: Column, hours: float | None) -> None:
        spare = self.spare_clocks.get(clock.index)
        if spare and spare.unit and hours is not None and is_number(cell := cell_at(row, spare)):
            last_digit_h = float(spare.unit.factor) / 3600
            if abs(self.clock.hours(cell, spare.unit) - hours) > last_digit_h:
                cause = say(
                    "this and column %(column)s give different times. Ignore the one that is not the time since the "
                    "start.",
                    column=spare.letter,
                )
                raise ReadError("two_times", cause)

    def _stated_limit(self, row: list[Cell], column: Column, compound: str, unit: Unit) -> Decimal | None:
        """The highest of those given, in mg. Each may have a unit of its own."""
        stated = [(cell_at(row, one), one.unit) for one in self.companions[ColumnRole.DETECTION_LIMIT, column.index]]
        stated += [
            (cell_at(limits_row, column), split_unit(_first(limits_row))[1]) for limits_row in self.limit_rows.values()
        ]
        given = [(cell, own or unit) for cell, own in stated if not is_not_analysed(cell)]
        if any(own.quantity != unit.quantity for _cell, own in given):
            raise ReadError("bad_unit", say("its detection limit is in a unit of another kind."))
        return max((self.style.detection_limit(cell) * factor_for(own, compound) for cell, own in given), default=None)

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
        amount = (
            self._stated_limit(row, column, compound, unit) if amount is None else amount * factor_for(unit, compound)
        )
        if amount and amount < 0 and (unit.quantity == Quantity.CONCENTRATION or not detected or hours is None):
            raise ReadError("negative", say("this value cannot be negative. If nothing was detected, write N.D."))
        self.into.tvoc_by_volume |= unit.by_volume and compound == TVOC
        if compound == TVOC:
            spelt = [column.heading, *(str(cell_at(row, one)) for one in self.names)]
            self.into.tvoc_is_btex |= "btex" in " ".join(spelt).casefold()
        sample = Sample(hours or 0.0, None, detected)
        if amount is not None:
            sample = replace(sample, value=float(amount) + 0.0)
        if hours is not None:
            self.into.add(compound, unit.quantity, sample)
        elif unit.quantity == Quantity.EMISSION_FACTOR and compound not in self.into.reported:
            self.into.reported[compound] = ReportedResult(compound, sample.value, detected)
        else:
            raise ReadError("bad_reported", say("a reported result must be one rate for each compound, in mg/m²·h."))

    def _compound(self, row: list[Cell], column: Column) -> str:
        if column.role == ColumnRole.SERIES:
            return column.name
        names = [compound_key(str(cell)) for one in self.names if not is_not_analysed(cell := cell_at(row, one))]
        known = {name for name in names if name in COMPOUNDS}
        if len(known) > 1:
            raise ReadError("two_names", say("the row names two different compounds."))
        if names:
            return known.pop() if known else max(names, key=lambda name: any(map(str.isalpha, name)))
        raise ReadError("no_compound", say("the row does not say which compound this is."))

    def _unit(self, row: list[Cell], column: Column) -> Unit:
        stated = self._beside(row, column, ColumnRole.UNIT)
        unit = parse_unit(stated) if stated else column.unit
        if unit is None or unit.quantity is None or unit != (column.unit or unit):
            cause = say("the row's unit “%(cell)s” is not known, or differs from the heading's.", cell=excerpt(stated))
            raise ReadError("bad_unit", cause)
        return unit


def _without_unit(cell: Cell, column: Column) -> Cell:
    """A cell may repeat its heading's unit."""
    if isinstance(cell, str) and not is_number(cell):
        value, _space, rest = cell.rpartition(" ")
        if value and column.unit and parse_unit(rest) == column.unit:
            return value.strip()
    return cell


def _first(row: list[Cell]) -> str:
    first = next(cell for cell in row if cell != "")
    return "" if is_number(first) else str(first)


def _label(row: list[Cell]) -> str:
    return fold(split_unit(text)[0]) if (text := _first(row)) else ""
