"""A whole file as one run, with every cell accounted for."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from emissions.compounds import TVOC
from emissions.findings import Finding
from emissions.measurements import Measurements, Stated
from emissions.messages import say
from emissions.readers.answers import Answers
from emissions.readers.columns import Column
from emissions.readers.entries import Block, Entry
from emissions.readers.errors import Question, ReadError, excerpt
from emissions.readers.instrument_exports import export_as_run, is_instrument_export, is_table_of_amounts
from emissions.readers.language.labels import BTEX, Use, label_of, narrowest
from emissions.readers.ledger import Ledger
from emissions.readers.limits import check_size
from emissions.readers.marks import MarkedSheet
from emissions.readers.notes.conditions import stated_conditions
from emissions.readers.notes.notes import Notes
from emissions.readers.options import Layout, ReadOptions
from emissions.readers.places import Place
from emissions.readers.reckoning import amounts, blocks, passed_over, weighing
from emissions.readers.reckoning.assembly import assemble, last_failures
from emissions.readers.reckoning.dating import check_dates, starts_for
from emissions.readers.reckoning.doubts import raise_doubts
from emissions.readers.sheets import read_sheets
from emissions.readers.survey import Survey, survey_sheets
from emissions.readers.tables.harvest import Harvest
from emissions.readers.tables.structure import NO_TABLE


@dataclass(frozen=True)
class Reading:
    measurements: Measurements
    findings: tuple[Finding, ...]
    columns: tuple[Column, ...]
    sheets: tuple[MarkedSheet, ...] = ()
    questions: tuple[Question, ...] = ()  # still open, each with an error among the findings
    layout: Layout = field(default_factory=lambda: Layout("", ""))  # with the answers that the next such file can use
    used: tuple[Entry, ...] = field(default=(), repr=False, compare=False)

    @cached_property
    def sources(self) -> Mapping[tuple[str, float | None], list[Place]]:
        """The cells behind each compound's value at each time. A reported result has no time."""
        found = defaultdict(list)
        for entry in self.used:
            found[entry.compound, None if entry.time_h is None else round(entry.time_h, 6)].append(entry.place)
        return dict(found)


def read_run(content: bytes, *, options: ReadOptions | None = None) -> Reading:
    """The format is told from the content. Raises `ReadError`, and nothing else, on a file it cannot use."""
    options, findings = options or ReadOptions(), list[Finding]()
    sheets = read_sheets(content, options.encoding, findings)
    sheets = [sheet for sheet in sheets if sheet.comments or any(cell != "" for row in sheet.rows for cell in row)]
    if options.sheet and options.sheet not in [sheet.name for sheet in sheets]:
        raise ReadError("no_sheet", say("There is no sheet named “%(sheet)s”.", sheet=excerpt(options.sheet)))
    is_unanswered = not (options.roles or options.columns)
    if is_unanswered and any(map(is_instrument_export, sheets)):
        raise export_as_run()
    ledger, surveys = Ledger(sheets, Answers(options, sheets), findings), list[Survey]()
    try:
        surveys = survey_sheets(sheets, ledger)
        return _read(surveys, ledger)
    except ReadError as error:
        if is_unanswered and all(map(is_table_of_amounts, sheets)) and sheets:
            raise export_as_run() from None
        error.columns, error.sheets = _columns(surveys), tuple(ledger.sheets.values())
        raise


def _columns(surveys: list[Survey]) -> tuple[Column, ...]:
    return tuple(column for survey in surveys for sections in survey.sections for column in sections.table.columns())


def _read(surveys: list[Survey], ledger: Ledger) -> Reading:
    answers = ledger.answers
    shown = [survey for survey in surveys if ledger.is_shown(survey.sheet.name)]
    harvests = [
        Harvest(sections, starts_for(survey.notes, [one.notes for one in shown], answers.options.start), ledger)
        for survey in surveys
        for sections in survey.sections
    ]
    for harvest in harvests:
        harvest.read()
    found = _blocks_that_count(surveys, ledger)
    samples, finals = _results(found, ledger)
    raise_doubts(found, shown, samples, ledger)
    tables = {entry.block.table for entry in (*samples, *finals)}
    harvests = [harvest for harvest in harvests if harvest.table in tables or not harvest.sections.has_entries]
    notes = [survey.notes for survey in shown if _is_of_the_run(survey, tables)]
    stated = _stated(notes, harvests, found, samples, ledger)
    questions = ledger.open_questions()
    if not (samples or finals):
        if any(survey.sections for survey in surveys):
            raise ReadError("no_values", say("The table has headings but no measured values."))
        raise ReadError("no_table", NO_TABLE)
    measurements, used = assemble(samples, finals, stated, ledger)
    columns = _columns(surveys)
    findings = (
        *ledger.findings,
        *passed_over.skipped(columns, found, surveys, ledger),
        *passed_over.assumed(harvests),
        *passed_over.changed_by_people(ledger),
    )
    layout, marked = replace(answers.layout, answers=answers.learnt), tuple(ledger.sheets.values())
    return Reading(measurements, tuple(dict.fromkeys(findings)), columns, marked, questions, layout, tuple(used))


def _blocks_that_count(surveys: list[Survey], ledger: Ledger) -> list[Block]:
    found = [block for survey in surveys for block in survey.blocks]
    for block in found:
        amounts.convert(block, ledger)
    blocks.sort_by_captions([block for block in found if ledger.is_shown(block.place.sheet)], ledger)
    return blocks.leave_hidden_sheets(found, ledger)


def _results(found: list[Block], ledger: Ledger) -> tuple[list[Entry], list[Entry]]:
    """The timed samples, and the laboratory's final rates."""
    entries = [entry for block in found for entry in block.having(Use.RESULT, Use.MEAN)]
    check_size(sum(entry.use == Use.RESULT for entry in entries), len({entry.compound for entry in entries}))
    has_tvoc, limits = any(entry.compound == TVOC for entry in entries), amounts.Limits(found)
    for entry in entries:
        limits.apply(entry)
        if entry.compound == BTEX and not has_tvoc:
            entry.compound = TVOC
    weighing.settle_means(found, ledger)
    samples = blocks.merge(found, ledger)
    run = weighing.Run(samples, ledger)
    run.weigh_asides(found)
    run.weigh_what_was_left_out(found)
    run.weigh_strangers()
    run.weigh_duplicates()
    return samples, run.settle_untimed(found)


def _is_of_the_run(survey: Survey, tables: set[object]) -> bool:
    """The conditions on a sheet of blanks or calibrations are not the specimen's."""
    is_aside = label_of(survey.sheet.name).use in (Use.BLANK, Use.STANDARD)
    return not is_aside or any(sections.table in tables for sections in survey.sections)


def _stated(
    notes: list[Notes], harvests: list[Harvest], found: list[Block], samples: list[Entry], ledger: Ledger
) -> Stated:
    observed = [one for sheet in notes for one in sheet.conditions]
    observed += (one for harvest in harvests for one in harvest.conditions)
    last_h = max((entry.time_h or 0 for entry in samples), default=0)
    return Stated(
        conditions=stated_conditions(observed),
        tvoc_definition=narrowest(basis for one in notes for basis in one.bases),
        failures=last_failures([failure for block in found for failure in block.failures], samples),
        started=check_dates(notes, [dated for harvest in harvests for dated in harvest.dated], last_h, ledger),
        report_number=next((one.report_number for one in notes if one.report_number), ""),
    )
