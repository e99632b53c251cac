"""Finding the tables in a sheet, among titles, unit rows and footnotes."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import zip_longest

from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.readers import vocabulary
from emissions.readers.columns import Column, ColumnRole, understand
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.names import known_compound
from emissions.readers.numbers import Cell, is_not_analysed, is_number, plain
from emissions.readers.options import ReadOptions
from emissions.readers.sheets import Sheet
from emissions.readers.times import carries_its_unit, is_timestamp
from emissions.readers.units import Unit, parse_unit, split_unit
from emissions.readers.vocabulary import fold

Row = tuple[int, list[Cell]]
_CLOCKS = (ColumnRole.TIME, ColumnRole.DATE)
_NAMED_TIME = re.compile(r"(?:day|hour|第)\s*\d", re.IGNORECASE)
_UNIT_LIKE = re.compile(r"g\s*/\s*m|pp[mb]\b", re.IGNORECASE)


@dataclass
class Table:
    sheet: Sheet
    headings: list[str]
    heading_row: int
    title: list[Row]
    rows: list[Row] = field(default_factory=list)
    notes: list[Row] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    is_turned: bool = False

    def having(self, *roles: ColumnRole) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def cells(self, *columns: Column) -> list[Cell]:
        return [cell for column in columns for _, row in self.rows if (cell := cell_at(row, column)) != ""]

    def stated_start(self) -> str:
        for _, row in self.title:
            label, rest = re.split(r"[:\t]|$", plain("\t".join(map(str, filter(None, row)))), maxsplit=1)
            if fold(label) in vocabulary.START and is_timestamp(moment := " ".join(rest.split())):
                return moment
        return ""


def cell_at(row: list[Cell], column: Column | None) -> Cell:
    return row[column.index] if column and column.index < len(row) else ""


def find_tables(sheet: Sheet, options: ReadOptions, findings: list[Finding]) -> list[Table]:
    tables: list[Table] = []
    pending: list[Row] = []  # text since the last data: a title if a table follows, else footnotes
    for number, row in enumerate(sheet.rows, 1):
        filled = [cell for cell in row if cell != ""]
        if not filled:
            continue
        is_text = not any(map(is_number, filled))
        if is_text and tables and not tables[-1].rows and _is_units_row(filled):
            tables[-1].headings = _joined(tables[-1].headings, row)
        elif is_text and tables and not tables[-1].rows and _names_compounds_below(tables[-1].headings, row):
            tables[-1].headings = _under_groups(tables[-1].headings, row)
        elif is_text and _is_heading_row(filled):
            headings = [str(cell) for cell in row]
            if pending and all(parse_unit(str(cell)) for cell in filled[1:]):
                headings = _joined([str(cell) for cell in pending.pop()[1]], row)
            tables.append(Table(sheet, headings, number, pending))
            pending = []
        elif not tables or (is_text and _is_note(filled)):
            pending.append((number, row))
        else:
            tables[-1].notes += pending
            pending = []
            tables[-1].rows.append((number, row))
    if tables:
        tables[-1].notes += pending
    tables = [table for table in tables if table.rows]
    for table in tables:
        _name_columns(table, options, findings, is_first=table is tables[0])
    return tables


def _is_heading_row(cells: list[Cell]) -> bool:
    if len(cells) < 2 or any(map(is_timestamp, cells)):
        return False
    return any(understand(str(cell))[0] in _CLOCKS for cell in cells)


def _is_units_row(cells: list[Cell]) -> bool:
    return not any(map(carries_its_unit, cells)) and all(
        parse_unit(text)
        or fold(text) in vocabulary.UNIT
        or not fold(text)
        or "°" in text
        or _UNIT_LIKE.search(text[:6])
        for text in map(str, cells)
    )


def _is_note(cells: list[Cell]) -> bool:
    texts = [plain(str(cell)) for cell in cells]
    if len(texts) == 1:
        return not carries_its_unit(texts[0])
    if _NAMED_TIME.match(texts[0]) or any(fold(text) in vocabulary.OVER_RANGE for text in texts):
        return False
    return not any(text[0].isdigit() or text[0] in "<>" or fold(text) in vocabulary.NOT_DETECTED for text in texts)


def _names_compounds_below(headings: list[str], row: list[Cell]) -> bool:
    """The second row of a heading such as `Concentration (mg/m³)` over `HCHO` and `TVOC`."""
    is_group = any(understand(heading)[0] == ColumnRole.VALUE for heading in headings)
    roles = [understand(str(cell))[0] for cell in row]
    has_compound = any(known_compound(split_unit(str(cell))[0]) for cell in row)
    return is_group and has_compound and ColumnRole.COMPOUND not in [understand(one)[0] for one in headings] + roles


def _under_groups(upper: list[str], lower: list[Cell]) -> list[str]:
    headings, group = [], ""
    for above, below in zip_longest(upper, map(str, lower), fillvalue=""):
        group = above or group
        role, _name, unit = understand(group)
        if role != ColumnRole.VALUE or not below:
            headings.append(f"{above} {below}".strip())
        else:
            headings.append(f"{below} ({unit.symbol})" if unit and not _UNIT_LIKE.search(below) else below)
    return headings


def _joined(names: list[str], units: list[Cell]) -> list[str]:
    width = max(len(names), len(units))
    pairs = zip(names + [""] * (width - len(names)), units + [""] * (width - len(units)), strict=True)
    return [f"{name} {unit}".strip() if fold(str(unit)) not in vocabulary.UNIT else name for name, unit in pairs]


def _name_columns(table: Table, options: ReadOptions, findings: list[Finding], *, is_first: bool) -> None:
    width = max(len(row) for _, row in table.rows)
    for index, heading in enumerate(table.headings + [""] * (width - len(table.headings))):
        column = Column(table.sheet.name, table.heading_row, index, heading, *understand(heading), is_first)
        if choice := options.columns.get(column.key):
            column.role, column.name, column.unit = understand(f"{choice.name} ({choice.unit})".removesuffix(" ()"))
        elif column.role == ColumnRole.SERIES and not column.unit and not known_compound(column.name):
            cells = [cell for cell in table.cells(column) if not is_not_analysed(cell)]
            if not heading and not cells:
                continue
            if cells and not any(map(is_number, cells)) and not _UNIT_LIKE.search(heading):
                column.role = ColumnRole.IGNORED
        table.columns.append(column)
    _settle_clocks(table)
    unitless = [column for column in table.having(ColumnRole.SERIES, ColumnRole.VALUE) if not column.unit]
    if unitless and (unit := _unit_in_title(table, unitless)):
        for column in unitless:
            # A heading that states a unit of its own, even one we cannot read, is not overruled.
            if column.heading and not _UNIT_LIKE.search(column.heading) and "/" not in column.heading:
                column.unit = unit
        message = say("Columns without a unit were read in %(unit)s, as the title says.", unit=unit.symbol)
        findings.append(Finding("unit_from_title", Severity.INFO, message))
    for number, row in table.notes:
        text = " ".join(map(str, row))
        if _UNIT_LIKE.search(text):
            message = say(
                "A note in row %(row)s names a unit, and was not applied: %(text)s", row=number, text=excerpt(text, 100)
            )
            findings.append(Finding("unit_in_note", Severity.WARNING, message))
            break


def _settle_clocks(table: Table) -> None:
    """Elapsed times win over dates. A date column beside a column of clock times is joined to it."""
    clocks = table.having(*_CLOCKS)
    has_elapsed = any(column.unit for column in clocks)
    for column in clocks:
        following = next((c for c in clocks if c.index == column.index + 1 and not c.unit), None)
        if column.role == ColumnRole.DATE and has_elapsed:
            column.role = ColumnRole.IGNORED
        elif column.role == ColumnRole.DATE and following:
            for _, row in table.rows:
                if cell_at(row, following) != "":
                    row[following.index] = f"{cell_at(row, column)} {row[following.index]}"
        elif has_elapsed and not column.unit and any(abs(c.index - column.index) == 1 and c.unit for c in clocks):
            column.role = ColumnRole.IGNORED
        else:
            column.role = ColumnRole.TIME


def _unit_in_title(table: Table, columns: list[Column]) -> Unit | None:
    """Only a title's one unit, and not that of a quoted figure or of some other compound."""
    cells = [unicodedata.normalize("NFKC", str(cell)) for _, row in table.title for cell in row]
    stated = {unit: before for before, unit in map(split_unit, cells) if unit and unit.quantity}
    mentions = sum(len(_UNIT_LIKE.findall(cell)) for cell in set(cells))
    if len(stated) != 1 or mentions > 1:
        return None
    ((unit, before),) = stated.items()
    last_word = re.split(r"[\s:,、]+", before.strip(" :,"))[-1]
    named = known_compound(last_word)
    return None if is_number(last_word) or (named and any(column.name != named for column in columns)) else unit


def check_headings(table: Table) -> None:
    def refuse(column: Column, error: ReadError) -> ReadError:
        return column.locate(error, table.heading_row)

    clocks, is_long = table.having(ColumnRole.TIME), bool(table.having(ColumnRole.COMPOUND))
    if not clocks:
        raise ReadError("no_time_column", say("No column is marked as the time. Head one “Time (h)”."))
    for column in clocks:
        if not column.unit and not any(map(carries_its_unit, table.cells(column))):
            raise refuse(column, ReadError("no_time_unit", say("the time has no unit. Head it, say, “Time (h)”.")))
    for column in table.having(ColumnRole.SERIES, ColumnRole.VALUE):
        if column.role == ColumnRole.VALUE and not is_long:
            raise refuse(column, ReadError("no_compound", say("the heading does not say which compound this is.")))
        if not column.name:
            cause = say("there are values here but no heading. A heading may be missing, or the columns shifted.")
            raise refuse(column, ReadError("no_heading", cause))
        if not column.unit and not table.having(ColumnRole.UNIT):
            cause = say(
                "the unit is missing, or is neither a concentration (mg/m³, µg/m³, ppm, ppb) nor an emission "
                "factor (mg/m²·h, µg/m²·h)."
            )
            raise refuse(column, ReadError("bad_unit", cause))
        if len(clocks) > 1 and column.index < clocks[0].index:
            cause = say("there are several time columns and none to its left. Put each before its compounds.")
            raise refuse(column, ReadError("unclear_time_column", cause))
