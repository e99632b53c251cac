"""A laboratory's entry worked out into an unsaved revision, which is what the preview shows."""

import hashlib
import json
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from accounts.files import content_of
from accounts.refusals import Refusal
from emissions.findings import OPEN_QUESTION, Finding, Severity
from emissions.known_settings import known_settings
from emissions.measurements import ASSUMED_UNCERTAINTY_PCT, Measurements, MixedQuantities, ReportedResult, Series
from emissions.messages import say
from emissions.models import ChamberTest, Commission, SavedLayout, SeriesFingerprint, SourceFile
from emissions.prefill import start_date
from emissions.quality_control import QualityControl
from emissions.readers import ReadError, Reading, ReadOptions, read_run
from emissions.readers.columns import Column
from emissions.readers.limits import check_size
from emissions.services.originals import made_with, part_read, read_original, revisions_behind, samples_in
from emissions.stored import to_stored

_DISTINCTIVE_VALUES = 6  # fewer could agree by chance
COPIED = "identical_series"

Results = tuple[ReportedResult, ...]


@dataclass(frozen=True, kw_only=True)
class ChamberSettings:
    loading_m2_m3: float
    air_change_per_h: float
    temperature_c: float
    relative_humidity_pct: float
    tvoc_definition: str = "btex"
    uncertainty_pct: float = ASSUMED_UNCERTAINTY_PCT
    uncertainty_is_stated: bool = False  # any value but the assumed one is, without saying so
    specimen_area_m2: float | None = None
    specimen_mass_g: float | None = None
    report_number: str = ""
    started_on: date | None = None

    def __post_init__(self) -> None:
        if self.uncertainty_pct != ASSUMED_UNCERTAINTY_PCT:
            object.__setattr__(self, "uncertainty_is_stated", True)


@dataclass(frozen=True, kw_only=True)
class Entry:
    """With no file, the current revision's samples are kept. With `append`, the file's are added to them."""

    settings: ChamberSettings
    source_file: SourceFile | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    append: bool = False
    reported: tuple[ReportedResult, ...] = ()
    reason: str = ""
    use_layout: bool = True  # the laboratory's saved one, if it fits the file
    save_layout: bool = True  # from the answers, for the laboratory's next such file
    find_start: bool = True  # in the file or the kept revision, where the settings give none
    findings: tuple[Finding, ...] = ()  # from working the file out of instruments' exports
    quality_control: QualityControl | None = None  # in place of the current revision's


@dataclass(frozen=True)
class FileReading:
    """`options` holds the saved layout that was applied, and no other."""

    reading: Reading
    options: ReadOptions
    layout: SavedLayout | None = None

    @property
    def would_teach(self) -> bool:
        """A correction by `columns` holds for its own file alone, as the programs that send it expect."""
        known = self.layout.answers if self.layout else {}
        return not self.options.columns and not self.reading.layout.answers.items() <= known.items()


def read_file(commission: Commission, source: SourceFile, options: ReadOptions, *, use_layout: bool) -> FileReading:
    """With the layouts of the commission's own laboratory. Raises `ReadError`."""
    content = content_of(source.file)
    options = replace(options, roles=dict(sorted(options.roles.items())), layouts=())
    saved = list(SavedLayout.objects.in_use().filter(laboratory=commission.laboratory_id)) if use_layout else []
    reading = read_run(content, options=replace(options, layouts=tuple(one.layout for one in saved)))
    layout = next((one for one in saved if one.key == reading.layout.key), None)
    if layout is None or not layout.answers.items() & reading.layout.answers.items():
        return FileReading(reading, options)
    reading = replace(reading, findings=(*reading.findings, *_overruled(content, options, reading)))
    return FileReading(reading, replace(options, layouts=(layout.layout,)), layout)


def _overruled(content: bytes, options: ReadOptions, reading: Reading) -> list[Finding]:
    """One file's correction, such as a unit, may be wrong for the next, where nothing would prompt a second look."""
    try:
        plain = read_run(content, options=options)
    except ReadError:
        return []
    if plain.measurements == reading.measurements:
        return []
    message = say(
        "The laboratory's saved layout changes the values in this file, which can also be read without it. Check "
        "that the layout holds for this file."
    )
    return [Finding("layout_overrules", Severity.WARNING, message)]


def read_entry(commission: Commission, entry: Entry) -> FileReading | None:
    source = entry.source_file
    return read_file(commission, source, entry.options, use_layout=entry.use_layout) if source else None


def draft_test(commission: Commission, entry: Entry) -> tuple[ChamberTest, tuple[Column, ...]]:
    """Raises `ReadError` for a file that cannot be read."""
    read = read_entry(commission, entry)
    return draft_from(commission, entry, read), read.reading.columns if read else ()


def draft_from(commission: Commission, entry: Entry, read: FileReading | None) -> ChamberTest:
    """From the entry's file as it has been read. Raises `ReadError` if it cannot be added to the saved samples."""
    if entry.options.roles and not read:
        raise Refusal("no_file", _("Answers are about a file. Send the file again with them."), field="file")
    current = commission.current_test
    kept = current if entry.append or not read else None
    run = replace(kept.measurements, reported=()) if kept else Measurements()
    findings = [finding for finding in kept.findings if finding.code != COPIED] if kept else []
    if read:
        if kept and entry.source_file:
            _check_nothing_taken_back(kept, entry.source_file, read)
        run = _extended(run, read.reading.measurements)
        if kept and kept.has_open_questions and entry.source_file:
            findings = _less_answered(findings, kept, (entry.source_file.sha256, entry.options.sheet))
        made = entry.findings or made_with(commission, entry.source_file)
        findings += [finding for finding in (*made, *read.reading.findings) if finding not in findings]
    run = replace(
        run, reported=_reported(run.reported, entry.reported, current.measurements.reported if current else ())
    )
    if not (run.series or run.reported):
        raise Refusal("no_data", _("Choose a file, paste the cells, or type a reported result."), field="file")
    settings = entry.settings
    if entry.find_start and not settings.started_on:
        settings = replace(settings, started_on=(kept.started_on if kept else None) or start_date(run.stated))
    carried = current.stored_quality_control if current else {}
    settings = _with_known(settings, known_settings(commission))
    return ChamberTest(
        commission=commission,
        revision=current.revision + 1 if current else 1,
        source_file=entry.source_file,
        read_options=to_stored(read.options if read else entry.options),
        layout=read.layout if read else None,
        stored_measurements=run.to_stored(),
        stored_findings=to_stored(findings + _copied_series(commission, run)),
        stored_quality_control=to_stored(entry.quality_control.for_run(run)) if entry.quality_control else carried,
        reason=entry.reason,
        **asdict(settings),
    )


def _with_known(settings: ChamberSettings, known: dict[str, Any]) -> ChamberSettings:
    """Fills in what was left out. The known mass belongs to the known area, and to no other."""
    missing = {name: value for name, value in known.items() if getattr(settings, name) is None}
    if settings.specimen_area_m2 not in (None, known.get("specimen_area_m2")):
        missing.pop("specimen_mass_g", None)
    return replace(settings, **missing)


def _check_nothing_taken_back(kept: ChamberTest, source: SourceFile, read: FileReading) -> None:
    """Appending only adds, so a sample that is now called a blank would still be judged."""
    part = (source.sha256, read.options.sheet)
    if not kept.commission.tests.filter(source_file__sha256=source.sha256).exists():
        return
    earlier = next((one for one in revisions_behind(kept) if part_read(one) == part), None)
    if earlier is None or earlier.options.roles == read.options.roles:
        return
    try:
        before = read_original(earlier, source).measurements
    except ReadError:
        return
    if not samples_in(before) <= samples_in(read.reading.measurements):
        message = _(
            "These answers remove or change samples that this file gave in revision %(revision)s, and adding cannot "
            "do that. Save this file by itself, then add the run's other files again."
        )
        raise Refusal("samples_taken_back", message % {"revision": earlier.revision}, field="append")


def _less_answered(findings: list[Finding], kept: ChamberTest, sent_again: tuple[str, str]) -> list[Finding]:
    """A file that is sent again is asked about afresh. The questions about the run's other files stay open."""
    own: list[Finding] = []
    others: list[Finding] = []
    for revision in revisions_behind(kept):
        try:
            asked = read_original(revision, revision.source_file).findings if revision.source_file else ()
        except ReadError:
            return findings
        (own if part_read(revision) == sent_again else others).extend(asked)
    return [one for one in findings if one.code != OPEN_QUESTION or one not in own or one in others]


def _reported(in_file: Results, typed: Results, earlier: Results) -> Results:
    """The form shows the earlier results, so one of those that is still there was not typed for this file."""
    results = {result.compound: result for result in in_file}
    for result in typed:
        if results.setdefault(result.compound, result) != result and result not in earlier:
            message = _("The file and the form give different results for %(name)s. Clear or correct one of them.")
            raise Refusal("two_results", message % {"name": result.compound}, field="file")
    return tuple(results.values())


def _extended(run: Measurements, more: Measurements) -> Measurements:
    try:
        run = run.extended(more)
    except MixedQuantities as error:
        raise ReadError("mixed_quantities", error.message) from None
    check_size(sum(len(one.samples) for one in run.series), len(run.series))
    return run


def fingerprints(run: Measurements) -> dict[str, str]:
    """Hash → compound. Only the values count, so that a copy is found under another name or times."""

    def values(series: Series) -> list[float]:
        return [float(sample.value) for sample in series.samples if sample.detected and sample.value]

    return {
        hashlib.sha256(json.dumps(found).encode()).hexdigest(): series.compound
        for series in run.series
        if len(set(found := values(series))) >= _DISTINCTIVE_VALUES
    }


def _copied_series(commission: Commission, run: Measurements) -> list[Finding]:
    own = fingerprints(run)
    elsewhere = SeriesFingerprint.objects.filter(sha256__in=own, test__is_superseded=False).exclude(
        test__commission__material=commission.material_id
    )
    names = sorted({own[digest] for digest in elsewhere.values_list("sha256", flat=True)})
    if not names:
        return []
    message = say(
        "These values are identical to those in a test of another material: %(names)s. Check that this is the "
        "right file.",
        names=", ".join(names[:10]),
    )
    return [Finding(COPIED, Severity.WARNING, message)]
