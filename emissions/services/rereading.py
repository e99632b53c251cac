"""A stored test worked out again from its original files, by today's reader and engine. Nothing is saved."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from enum import StrEnum
from functools import reduce

from emissions.analysis import AnalysisResult
from emissions.findings import OPEN_QUESTION, Finding
from emissions.measurements import Measurements, MixedQuantities, ReportedResult
from emissions.messages import Message, say
from emissions.models import ChamberTest
from emissions.readers import ReadError
from emissions.schemes import Scheme
from emissions.services.analyses import compute
from emissions.services.drafts import COPIED
from emissions.services.originals import ALTERED, MISSING, from_exports, part_read, read_original, samples_in, times_in
from emissions.stored import to_stored


class Trouble(StrEnum):
    QUESTION = "question"
    UNREADABLE = "unreadable"
    ALTERED = "altered"
    MISSING = "missing"


_LOST = {MISSING: Trouble.MISSING, ALTERED: Trouble.ALTERED}


@dataclass(frozen=True)
class Unread:
    trouble: Trouble
    message: Message


@dataclass(frozen=True)
class Rejudged:
    result: AnalysisResult
    has_other_values: bool  # than those that were stored


@dataclass(frozen=True)
class _Part:
    """What one revision brought to the run, as it reads today."""

    revision: ChamberTest
    run: Measurements
    findings: tuple[Finding, ...] = ()
    unread: Unread | None = None


def reread(test: ChamberTest, scheme: Scheme) -> list[Unread | Rejudged]:
    """Each file that cannot be used, and a result for each way in which the files may have made up this revision.

    A revision does not say whether its file was appended or replaced the earlier ones. It replaced them if it
    lost a sample or a note, and was appended if it kept samples that its file lacks. Where neither holds, as with a
    growing file that was sent whole each time, both are given.
    """
    history = list(test.commission.tests.filter(revision__lte=test.revision).order_by("revision"))
    parts: list[_Part] = []
    runs: list[list[_Part]] = []
    for revision, before in _newest_first(history):
        if not revision.source_file_id and before and revision.measurements.series == before.measurements.series:
            continue
        parts = [part := _read(revision), *parts]
        if before is None or not samples_in(before.measurements) <= samples_in(revision.measurements):
            runs.append(parts)
            break
        if part.unread or times_in(before.measurements) <= times_in(part.run):
            runs.append(parts)
            if _drops_a_note(revision, before):
                break
    replaced = [
        _read(source) for source in _sources_of_results(history) if source.revision < parts[0].revision.revision
    ]
    unread = [part.unread for part in replaced + parts if part.unread]
    whole = (run for run in runs if not any(part.unread for part in run))
    return [*unread, *(_judged(test, scheme, run, replaced) for run in whole)]


def _newest_first(history: list[ChamberTest]) -> Iterator[tuple[ChamberTest, ChamberTest | None]]:
    """Each revision with the one before it."""
    return zip(reversed(history), [*reversed(history[:-1]), None], strict=True)


def _read(revision: ChamberTest) -> _Part:
    if (source := revision.source_file) is None:
        return _Part(revision, revision.measurements, tuple(revision.findings))

    def unread(trouble: Trouble, cause: Message) -> _Part:
        message = say(
            "“%(name)s”, the file of revision %(revision)s: %(cause)s",
            name=source.name,
            revision=revision.revision,
            cause=cause,
        )
        return _Part(revision, Measurements(), unread=Unread(trouble, message))

    try:
        reading = read_original(revision, source)
    except ReadError as error:
        return unread(trouble_of(error), error.message)
    return _Part(revision, reading.measurements, (*from_exports(revision), *reading.findings))


def trouble_of(error: ReadError) -> Trouble:
    return _LOST.get(error.code) or (Trouble.QUESTION if error.question else Trouble.UNREADABLE)


def _drops_a_note(revision: ChamberTest, before: ChamberTest) -> bool:
    return any(note["code"] != COPIED and note not in revision.stored_findings for note in before.stored_findings)


def _findings(parts: list[_Part]) -> Iterator[Finding]:
    """Less the questions about a file that was sent again with their answers."""
    latest = {part_read(part.revision): part for part in parts}
    for part in parts:
        is_latest = latest[part_read(part.revision)] is part
        yield from (finding for finding in part.findings if is_latest or finding.code != OPEN_QUESTION)


def _sources_of_results(history: list[ChamberTest]) -> list[ChamberTest]:
    """The form carries a result into later revisions, so one that decides may outlive the file that gave it."""
    run = history[-1].measurements
    sampled = {series.compound for series in run.series}
    sources = {
        next(one for one, before in _newest_first(history) if not before or result not in before.measurements.reported)
        for result in run.reported
        if result.compound not in sampled
    }
    return sorted((source for source in sources if source.source_file_id), key=lambda source: source.revision)


def _results(test: ChamberTest, parts: list[_Part], replaced: list[_Part]) -> tuple[ReportedResult, ...]:
    """What was typed stands, unless a file gives a result that was missed or misread when it was uploaded."""
    misread: dict[str, ReportedResult] = {}
    stored = test.measurements.reported
    for part in replaced + parts:
        then = part.revision.measurements.reported
        carried = {result.compound for result in then if result in stored}
        for result in part.run.reported:
            if result in then:
                misread.pop(result.compound, None)
            elif part in parts or result.compound in carried:
                misread[result.compound] = result
    return tuple(({result.compound: result for result in stored} | misread).values())


def _judged(test: ChamberTest, scheme: Scheme, parts: list[_Part], replaced: list[_Part]) -> Unread | Rejudged:
    try:
        joined = reduce(Measurements.extended, (part.run for part in parts))
    except MixedQuantities as error:
        return Unread(Trouble.UNREADABLE, error.message)
    run, stored = Measurements(joined.series, _results(test, parts, replaced), joined.stated), test.measurements
    today = copy(test)
    today.measurements = run
    today.stored_findings = to_stored(list(_findings(parts)))
    has_other_values = {*run.series, *run.reported} != {*stored.series, *stored.reported}
    return Rejudged(compute(today, scheme, with_fits=False), has_other_values)
