"""Findings that say what reading left out or assumed."""

from collections.abc import Iterator

from emissions.compounds import COMPOUNDS
from emissions.findings import Finding, Severity
from emissions.messages import say
from emissions.readers.columns import Column, ColumnRole
from emissions.readers.entries import DECIDING_FROM_H, Block
from emissions.readers.errors import excerpt, listed
from emissions.readers.language.labels import Use
from emissions.readers.ledger import Ledger
from emissions.readers.survey import Survey
from emissions.readers.tables.harvest import Harvest

# An earlier release stored these. They stay here so that they are still translated.
STORED_BEFORE = (
    say("Both concentrations and emission factors are given, and only the concentrations were read: %(names)s."),
    say("Column %(column)s names several specimens (%(names)s), and they were read as one run. Upload each by itself."),
    say("A note in row %(row)s names a unit, and was not applied: %(text)s"),
)


def skipped(
    columns: tuple[Column, ...], blocks: list[Block], surveys: list[Survey], ledger: Ledger
) -> Iterator[Finding]:
    if ignored := [f"{column.letter} {column.heading}" for column in columns if column.role == ColumnRole.IGNORED]:
        yield Finding("columns_skipped", Severity.INFO, say("Columns not read: %(names)s.", names=listed(ignored)))
    entries = (entry for block in blocks for entry in block.entries)
    rows = {entry.cell[0] for entry in entries if entry.is_by_line and entry.use != Use.DETECTION_LIMIT}
    rows.update(row for survey in surveys if survey.sections for row in survey.notes.cells)
    if rows:
        message = say("Rows taken as titles, notes or totals: %(rows)s.", rows=listed(row + 1 for row in sorted(rows)))
        yield Finding("rows_skipped", Severity.INFO, message)
    read = {survey.sheet.name for survey in surveys if survey.sections}
    if read and (unused := [name for name in ledger.sheets if name not in read]):
        yield Finding("sheets_skipped", Severity.INFO, say("Sheets not read: %(names)s.", names=listed(unused)))
    if unread := [text for survey in surveys if not survey.sheet.is_hidden for text in survey.notes.unread]:
        message = say(
            "Some notes in the file were not understood. Read them before relying on the result: %(notes)s",
            notes=" ".join(f"“{excerpt(text, 200)}”" for text in unread[:5]),
        )
        yield Finding("unread_notes", Severity.WARNING, message)


def assumed(harvests: list[Harvest]) -> Iterator[Finding]:
    if count := sum(harvest.not_analysed for harvest in harvests):
        message = say("Cells that are empty or marked as not analysed: %(count)s.", count=count)
        yield Finding("not_analysed", Severity.INFO, message)
    for symbol in sorted({symbol for harvest in harvests for symbol in harvest.senses.title_units}):
        message = say("Columns without a unit were read in %(unit)s, as the title says.", unit=symbol)
        yield Finding("unit_from_title", Severity.INFO, message)
    errors = [error for harvest in harvests for error in harvest.formula_errors]
    if errors:
        cells = listed(place for _, _, place in errors)
        message = say("Cells with a formula error were read as not analysed: %(cells)s.", cells=cells)
        yield Finding("formula_errors", Severity.WARNING, message)
    if late := [at for hours, name, at in errors if name in COMPOUNDS and (hours is None or hours >= DECIDING_FROM_H)]:
        message = say("A formula error stands where a deciding value should be: %(cells)s.", cells=listed(late))
        yield Finding("deciding_value_lost", Severity.ERROR, message)


def changed_by_people(ledger: Ledger) -> Iterator[Finding]:
    """A reviewer must know, since this is how a failing value could be made to go away."""
    if ledger.overruled:
        message = say(
            "The laboratory changed a unit, a time or a compound that the file gives: %(places)s.",
            places=listed(dict.fromkeys(ledger.overruled)),
        )
        yield Finding("overruled", Severity.WARNING, message)
    if places := ledger.left_out:
        message = say("The laboratory set parts of the file aside: %(places)s.", places=listed(dict.fromkeys(places)))
        yield Finding("set_aside", Severity.WARNING, message)
