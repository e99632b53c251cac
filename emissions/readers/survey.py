"""The sheets of a file read through for their structure: their tables, and then the notes around them."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from emissions.messages import say
from emissions.readers.answers import Answers, digest
from emissions.readers.entries import Block, mark_for
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.ledger import Ledger
from emissions.readers.limits import MAX_NOTE_CHARACTERS
from emissions.readers.marks import Author, Mark, Role
from emissions.readers.notes.notes import Notes
from emissions.readers.notes.reader import NoteReader
from emissions.readers.options import ReadOptions
from emissions.readers.places import Place
from emissions.readers.sheets import Sheet
from emissions.readers.tables.fields import Holds
from emissions.readers.tables.frames import Cells, Frame
from emissions.readers.tables.sections import Sections
from emissions.readers.tables.structure import NO_TABLE, find_frames
from emissions.readers.tables.table import Table, signature_of

_TOO_MUCH_TEXT = say("The file has too much text outside its tables. Keep only the table of results and its notes.")
_NOT_CHOSEN = Mark(Role.ASIDE, say("Another sheet was chosen"), Author.ANSWER)
_CHARACTERS_A_CELL = 4  # what reading even a bare number costs

Frames = dict[str, list[Frame]]


@dataclass
class Survey:
    sheet: Sheet
    sections: list[Sections]
    notes: Notes

    @property
    def blocks(self) -> list[Block]:
        return [*(block for one in self.sections for block in one.blocks), self.notes.block]


def survey_sheets(sheets: list[Sheet], ledger: Ledger) -> list[Survey]:
    answers = ledger.answers
    frames = {sheet.name: _frames_in(sheet, answers) for sheet in sheets}
    # A layout is known by the file's own headings, whatever has been answered about them.
    tables = _tables_in(frames, Answers(ReadOptions(), sheets))
    headings = [text for found in tables.values() for table in found for text in signature_of(table.frame)]
    answers.recognise(digest(headings), excerpt(" · ".join(dict.fromkeys(headings)), 200))
    frames = {sheet.name: frames[sheet.name] for sheet in sheets if _is_wanted(sheet, ledger)}
    if answers.places or answers.options.columns or answers.layout.answers or len(frames) < len(sheets):
        tables = _tables_in(frames, answers)
    return [_survey(sheet, tables[sheet.name], ledger) for sheet in sheets if sheet.name in tables]


def _is_wanted(sheet: Sheet, ledger: Ledger) -> bool:
    whole, answers = Place(sheet.name), ledger.answers
    given = next((answer for place, answer in answers.on_sheet(sheet.name) if place == whole), None)
    answer = answers.settle(f"sheet:{sheet.name}", given) if not given or given.sets_aside else None
    if answer and answer.sets_aside:
        ledger.left_out.append(whole)
        ledger.mark_all(whole, mark_for(answer.sets_aside, answer))
    elif answers.options.sheet not in ("", sheet.name):
        ledger.mark_all(whole, _NOT_CHOSEN)
    else:
        return True
    return False


def _frames_in(sheet: Sheet, answers: Answers) -> list[Frame]:
    """A sheet that is too much to look through is no obstacle, once it has been left out."""
    is_left_out = answers.options.sheet not in ("", sheet.name) or any(
        place == Place(sheet.name) and answer.sets_aside for place, answer in answers.places
    )
    with suppress(*[ReadError] * is_left_out):
        return find_frames(
            sheet, {place.top for place, answer in answers.on_sheet(sheet.name) if answer.role == "heading"}
        )
    return []


def _tables_in(frames: Frames, answers: Answers) -> dict[str, list[Table]]:
    """If no table names a compound, any of times and numbers is taken, so that it can be asked about."""
    for takes_any in (False, True):
        tables: dict[str, list[Table]] = {name: [] for name in frames}
        for name, found in frames.items():
            for frame in found:
                table = Table(frame, answers, ordinal=len(tables[name]))
                if table.having(Holds.NUMBERS) and (table.having(Holds.TIME) if takes_any else table.is_of_emissions):
                    tables[name].append(table)
        if any(tables.values()):
            break
    return tables


def _survey(sheet: Sheet, tables: list[Table], ledger: Ledger) -> Survey:
    places = [table.place for table in tables]
    samples = {table.frame.at(line.number, at) for table in tables for line in table.lines for at in line.cells}
    notes = NoteReader(sheet, _loose_cells(sheet, tables), samples, {place.top for place in places}, ledger).read()
    sections = []
    for table, place in zip(tables, places, strict=True):
        in_line = [other for other in places if other.left <= place.right and place.left <= other.right]
        above = max((other.bottom + 1 for other in in_line if other.top < place.top), default=0)
        below = min((other.top for other in in_line if other.top > place.top), default=len(sheet.rows))
        sections.append(Sections(table, notes, min(above, place.top), below))
    return Survey(sheet, sections, notes)


def _loose_cells(sheet: Sheet, tables: list[Table]) -> dict[int, Cells]:
    taken: dict[int, set[int]] = defaultdict(set)
    for table in tables:
        for row, column in table.cells():
            taken[row].add(column)
    loose, size = {}, 0
    for row, cells in enumerate(sheet.rows):
        if found := {column: cell for column, cell in enumerate(cells) if cell != "" and column not in taken[row]}:
            loose[row] = found
            size += sum(max(len(str(cell)), _CHARACTERS_A_CELL) for cell in found.values())
            if size > MAX_NOTE_CHARACTERS:
                raise ReadError("too_many_cells", _TOO_MUCH_TEXT) if tables else ReadError("no_table", NO_TABLE)
    return loose
