"""A laboratory's entry worked out into an unsaved revision, which is what the preview shows."""

import hashlib
import json
from dataclasses import asdict, dataclass, field, replace

from django.utils.translation import gettext as _

from accounts.files import content_of
from accounts.refusals import Refusal
from emissions.findings import Finding, Severity
from emissions.measurements import Measurements, ReportedResult, Series
from emissions.messages import say
from emissions.models import ChamberTest, Commission, SeriesFingerprint, SourceFile
from emissions.readers import ReadError, ReadOptions, read_run
from emissions.readers.columns import Column
from emissions.readers.limits import check_size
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
    uncertainty_pct: float = 15
    specimen_area_m2: float | None = None
    specimen_mass_g: float | None = None
    report_number: str = ""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """With no file, the current revision's samples are kept. With `append`, the file's are added to them."""

    settings: ChamberSettings
    source_file: SourceFile | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    append: bool = False
    reported: tuple[ReportedResult, ...] = ()
    reason: str = ""


def draft_test(commission: Commission, entry: Entry) -> tuple[ChamberTest, tuple[Column, ...]]:
    """Raises `ReadError` for a file that cannot be read."""
    current = commission.current_test
    kept = current if entry.append or not entry.source_file else None
    run = Measurements(kept.measurements.series) if kept else Measurements()
    findings = [finding for finding in kept.findings if finding.code != COPIED] if kept else []
    columns: tuple[Column, ...] = ()
    if entry.source_file:
        reading = read_run(content_of(entry.source_file.file), options=entry.options)
        run, columns = _extended(run, reading.measurements), reading.columns
        findings += [finding for finding in reading.findings if to_stored(finding) not in map(to_stored, findings)]
    run = replace(
        run, reported=_reported(run.reported, entry.reported, current.measurements.reported if current else ())
    )
    if not (run.series or run.reported):
        raise Refusal("no_data", _("Choose a file, paste the cells, or type a reported result."), field="file")
    test = ChamberTest(
        commission=commission,
        revision=current.revision + 1 if current else 1,
        source_file=entry.source_file,
        read_options=to_stored(entry.options),
        stored_measurements=run.to_stored(),
        stored_findings=to_stored(findings + _copied_series(commission, run)),
        stored_quality_control=current.stored_quality_control if current else {},
        reason=entry.reason,
        **asdict(entry.settings),
    )
    return test, columns


def _reported(in_file: Results, typed: Results, earlier: Results) -> Results:
    """The form shows the earlier results, so one of those that is still there was not typed for this file."""
    results = {result.compound: result for result in in_file}
    for result in typed:
        if results.setdefault(result.compound, result) != result and result not in earlier:
            message = _("The file and the form give different results for %(name)s. Clear or correct one of them.")
            raise Refusal("two_results", message % {"name": result.compound}, field="file")
    return tuple(results.values())


def _extended(run: Measurements, more: Measurements) -> Measurements:
    """A sample that is already there is not added again, so the whole growing file can be sent each time."""
    series = {one.compound: one for one in run.series}
    for new in more.series:
        old = series.get(new.compound, replace(new, samples=()))
        if old.quantity != new.quantity:
            cause = say("%(name)s cannot mix concentrations and emission factors in one test.", name=new.compound)
            raise ReadError("mixed_quantities", cause)
        known = set(old.samples)
        samples = old.samples + tuple(sample for sample in new.samples if sample not in known)
        series[new.compound] = replace(new, samples=tuple(sorted(samples, key=lambda sample: sample.time_h)))
    check_size(sum(len(one.samples) for one in series.values()), len(series))
    return Measurements(tuple(series.values()), more.reported)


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
