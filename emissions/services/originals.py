"""The files behind a stored test, read again with the answers that were stored with them."""

import hashlib
from dataclasses import dataclass

from accounts.files import content_of
from emissions.findings import FROM_EXPORTS, Finding
from emissions.marking.files import MarkedFile
from emissions.measurements import Measurements, Sample
from emissions.messages import Message, say
from emissions.models import ChamberTest, Commission, SourceFile
from emissions.readers import ReadError, Reading, read_run
from emissions.services.analyses import compute

MISSING, ALTERED = "file_missing", "file_altered"


def original_content(source: SourceFile) -> bytes:
    """Raises `ReadError` for a file that is lost or is no longer what was uploaded."""
    try:
        content = content_of(source.file)
    except OSError:
        raise ReadError(MISSING, say("It is missing from the file store, or cannot be opened there.")) from None
    if hashlib.sha256(content).hexdigest() != source.sha256:
        raise ReadError(ALTERED, say("Its content is not what was uploaded."))
    return content


def read_original(revision: ChamberTest, source: SourceFile) -> Reading:
    """Raises `ReadError`."""
    return read_run(original_content(source), options=revision.options)


def from_exports(revision: ChamberTest) -> tuple[Finding, ...]:
    return tuple(finding for finding in revision.findings if finding.code.startswith(FROM_EXPORTS))


def made_with(commission: Commission, source: SourceFile | None) -> tuple[Finding, ...]:
    """Sending a table of concentrations again does not answer what was found when it was made."""
    last = commission.tests.filter(source_file__sha256=source.sha256).order_by("revision").last() if source else None
    return from_exports(last) if last else ()


def samples_in(run: Measurements) -> set[tuple[str, Sample]]:
    return {(one.compound, sample) for one in run.series for sample in one.samples}


def times_in(run: Measurements) -> set[tuple[str, float]]:
    return {(compound, sample.time_h) for compound, sample in samples_in(run)}


def part_read(revision: ChamberTest) -> tuple[str, str] | None:
    """The same for two revisions that read the same cells, so that the later one's answers stand for both."""
    return (revision.source_file.sha256, revision.options.sheet) if revision.source_file else None


def revisions_behind(test: ChamberTest) -> list[ChamberTest]:
    """Newest first, the latest revision of each file whose samples are all still in this one."""
    found: dict[object, ChamberTest] = {}
    later = samples_in(test.measurements)
    earlier = test.commission.tests.filter(revision__lte=test.revision).select_related("source_file")
    for revision in earlier.order_by("-revision"):
        if not (samples := samples_in(revision.measurements)) <= later:
            break
        later = samples
        if revision.source_file:
            found.setdefault(part_read(revision), revision)
    return list(found.values())


def files_in_question(test: ChamberTest) -> list[ChamberTest]:
    """The revisions whose files may hold the questions that are still open."""
    return [one for one in revisions_behind(test) if one.has_open_questions] if test.has_open_questions else []


def is_part_of_run(revision: ChamberTest, test: ChamberTest) -> bool:
    """Whether the test holds samples that this revision's file does not."""
    try:
        own = read_original(revision, revision.source_file).measurements if revision.source_file else Measurements()
    except ReadError:
        return len(revisions_behind(test)) > 1
    return not times_in(test.measurements) <= times_in(own)


@dataclass(frozen=True)
class Original:
    """The marks are today's. `caveat` says when they do not explain what was stored."""

    file: MarkedFile
    caveat: Message | None = None


def marked_original(revision: ChamberTest, source: SourceFile) -> Original:
    try:
        reading = read_original(revision, source)
    except ReadError as error:
        caveat = say(
            "This file cannot be read today as it was when it was saved, so the marks do not explain the stored "
            "result. %(cause)s",
            cause=error.message,
        )
        return Original(MarkedFile.of(error, revision.options), caveat)
    file = MarkedFile.of(reading, revision.options)
    if not _explains(reading.measurements, revision):
        caveat = say("Read today, this file gives other values than those that were stored. The marks are today's.")
        return Original(file, caveat)
    scheme, analysis = revision.commission.scheme_version.scheme, revision.current_analysis
    result = (analysis and analysis.result) or compute(revision, scheme, with_fits=False)
    return Original(file.judged(reading, result, revision.conditions, scheme))


def _explains(today: Measurements, revision: ChamberTest) -> bool:
    """Whatever was stored comes from this file or from the revision before, and nothing of the file is lacking."""
    before = revision.commission.tests.filter(revision=revision.revision - 1).first()
    read, stored = samples_in(today), samples_in(revision.measurements)
    inherited = samples_in(before.measurements) if before else set()
    return read <= stored <= read | inherited and set(today.reported) <= set(revision.measurements.reported)
