"""A whole file as one run, with a note of everything that was passed over or assumed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from emissions.compounds import COMPOUNDS, compound_name
from emissions.findings import TVOC_IS_BTEX, Finding, Severity
from emissions.measurements import Measurements, Quantity, Series
from emissions.messages import say
from emissions.readers import vocabulary
from emissions.readers.across import turned
from emissions.readers.columns import Column, ColumnRole
from emissions.readers.errors import Question, ReadError, excerpt
from emissions.readers.names import resembled_compound
from emissions.readers.options import ReadOptions
from emissions.readers.samples import Collected, TableReader
from emissions.readers.sheets import Trouble, read_sheets
from emissions.readers.tables import Table, cell_at, check_headings, find_tables
from emissions.readers.vocabulary import fold


@dataclass(frozen=True)
class Reading:
    measurements: Measurements
    findings: tuple[Finding, ...]
    columns: tuple[Column, ...]


def read_run(content: bytes, *, options: ReadOptions | None = None) -> Reading:
    """The format is told from the content. Raises `ReadError`, and nothing else, on a file it cannot use."""
    options, findings = options or ReadOptions(), list[Finding]()
    tables = _chosen_tables(content, options, findings)
    columns = tuple(column for table in tables for column in table.columns)
    collected = Collected()
    try:
        sheet_of: dict[str, str] = {}
        for table in tables:
            check_headings(table)
            counts = {key: len(samples) for key, samples in collected.samples.items()}
            TableReader(table, options, collected).read()
            for key, samples in collected.samples.items():
                if (
                    len(samples) > counts.get(key, 0)
                    and sheet_of.setdefault(key[0], table.sheet.name) != table.sheet.name
                ):
                    raise _which_sheet(tables)
        if not (collected.samples or collected.reported):
            raise ReadError("no_values", say("The table has headings but no measured values."))
    except ReadError as error:
        error.columns = columns
        if tables[0].is_turned:
            error.message = say(
                "The times run across, so the table was turned into one row for each value. %(problem)s",
                problem=error.message,
            )
        raise
    series = tuple(_series(collected, findings))
    findings += _passed_over(collected, columns)
    findings += _unknown_compounds(series)
    findings += (finding for table in tables for finding in _several_specimens(table))
    return Reading(Measurements(series, tuple(collected.reported.values())), tuple(dict.fromkeys(findings)), columns)


def _chosen_tables(content: bytes, options: ReadOptions, findings: list[Finding]) -> list[Table]:
    sheets = [sheet for sheet in read_sheets(content, options.encoding, findings) if any(map(any, sheet.rows))]
    for sheet in sheets:
        for (row, column), trouble in sheet.troubles.items():
            if trouble is Trouble.ERROR:
                sheet.rows[row][column] = ""
    wanted = [sheet for sheet in sheets if options.sheet in ("", sheet.name)]
    if options.sheet and not wanted:
        raise ReadError("no_sheet", say("There is no sheet named “%(sheet)s”.", sheet=excerpt(options.sheet)))
    tables = [table for sheet in wanted for table in find_tables(sheet, options, findings)]
    if not tables:
        tables = [
            table for sheet in filter(None, map(turned, wanted)) for table in find_tables(sheet, options, findings)
        ]
        for table in tables:
            table.is_turned = True
    if not tables:
        raise ReadError(
            "no_table",
            say("No table was found. It needs a row of headings such as “Time (h)” and “HCHO (mg/m³)”, then values."),
        )
    used = {table.sheet.name for table in tables}
    if unused := [sheet.name for sheet in sheets if sheet.name not in used]:
        findings.append(
            Finding("sheets_skipped", Severity.INFO, say("Sheets not read: %(names)s.", names=_listed(unused)))
        )
    return tables


def _which_sheet(tables: list[Table]) -> ReadError:
    names = tuple(dict.fromkeys(table.sheet.name for table in tables))
    message = say("Several sheets hold the same compound: %(names)s. Which one is this run?", names=_listed(names))
    return ReadError("several_sheets", message, Question("sheet", tuple((name, name) for name in names)))


def _listed(items: Iterable[object]) -> str:
    names = [excerpt(item) for item in items]
    return ", ".join(names[:10]) + (", …" if len(names) > 10 else "")


def _series(collected: Collected, findings: list[Finding]) -> Iterator[Series]:
    reordered, doubled, repeated = [], [], []
    for (compound, quantity), samples in collected.samples.items():
        if quantity == Quantity.EMISSION_FACTOR and (compound, Quantity.CONCENTRATION) in collected.samples:
            doubled.append(compound)
            continue
        ordered = sorted(samples, key=lambda sample: sample.time_h)
        if ordered != samples:
            reordered.append(compound)
        if any(a.time_h == b.time_h for a, b in pairwise(ordered)):
            repeated.append(compound)
        yield Series(compound, quantity, tuple(ordered))
    if reordered:
        message = say("Samples were put in order of time: %(names)s.", names=_listed(reordered))
        findings.append(Finding("reordered", Severity.INFO, message))
    if repeated:
        message = say(
            "Some times have more than one sample, and the highest is used: %(names)s.", names=_listed(repeated)
        )
        findings.append(Finding("duplicate_samples", Severity.INFO, message))
    if doubled:
        message = say(
            "Both concentrations and emission factors are given, and only the concentrations were read: %(names)s.",
            names=_listed(doubled),
        )
        findings.append(Finding("both_quantities", Severity.WARNING, message))


def _passed_over(collected: Collected, columns: tuple[Column, ...]) -> Iterator[Finding]:
    if ignored := [f"{column.letter} {column.heading}" for column in columns if column.role == ColumnRole.IGNORED]:
        yield Finding("columns_skipped", Severity.INFO, say("Columns not read: %(names)s.", names=_listed(ignored)))
    if collected.skipped_rows:
        rows = _listed(sorted(collected.skipped_rows))
        yield Finding("rows_skipped", Severity.INFO, say("Rows taken as titles, notes or totals: %(rows)s.", rows=rows))
    if collected.not_analysed:
        message = say("Cells that are empty or marked as not analysed: %(count)s.", count=collected.not_analysed)
        yield Finding("not_analysed", Severity.INFO, message)
    if collected.tvoc_is_btex:
        yield Finding(
            TVOC_IS_BTEX, Severity.INFO, say("The file says that its TVOC is the BTEX sum, so it is taken as that.")
        )
    if collected.tvoc_by_volume:
        yield Finding("tvoc_as_toluene", Severity.WARNING, say("TVOC in ppm or ppb was converted as toluene."))


def _unknown_compounds(series: tuple[Series, ...]) -> Iterator[Finding]:
    unknown = [one.compound for one in series if one.compound not in COMPOUNDS]
    if unknown:
        message = say("Kept under the names given, as they are not known here: %(names)s.", names=_listed(unknown))
        yield Finding("unknown_compounds", Severity.INFO, message)
    for name in unknown:
        if known := resembled_compound(name):
            message = say(
                "“%(name)s” resembles %(known)s but was not judged as that. Correct the name if it is the same.",
                name=name,
                known=compound_name(known),
            )
            yield Finding("similar_name", Severity.WARNING, message)


def _several_specimens(table: Table) -> Iterator[Finding]:
    """A label that spans several times names a specimen, where one for each time only names a tube."""
    clock = table.having(ColumnRole.TIME)[0]
    for column in (one for one in table.having(ColumnRole.IGNORED) if fold(one.heading) in vocabulary.SPECIMEN):
        pairs = {(cell_at(row, column), cell_at(row, clock)) for _, row in table.rows if cell_at(row, column) != ""}
        labels = sorted({str(label) for label, _time in pairs})
        if 1 < len(labels) < len(pairs):
            message = say(
                "Column %(column)s names several specimens (%(names)s), and they were read as one run. Upload each "
                "by itself.",
                column=column.letter,
                names=_listed(labels),
            )
            yield Finding("several_specimens", Severity.WARNING, message)
