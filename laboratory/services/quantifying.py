"""A job's exports worked out into a revision, with its quality control."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.files import content_of
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.services.organisations import lock_member_of
from emissions.findings import FROM_EXPORTS, Finding, Severity
from emissions.messages import say
from emissions.models import ChamberTest, Commission, SourceFile
from emissions.quality_control import Blank, CheckSample, QualityControl
from emissions.readers import ReadError, ReadOptions, read_run
from emissions.services.chamber_tests import keep_file, save_test
from emissions.services.commissions import check_may_change, lock_commission
from emissions.services.drafts import ChamberSettings, Entry, FileReading, draft_from
from emissions.services.originals import revisions_behind
from emissions.stored import to_stored
from laboratory.exports import Export, read_export
from laboratory.exports.blanks import chamber_blank
from laboratory.exports.choices import Choices
from laboratory.exports.families import ALDEHYDES, FAMILY_NAMES, Method, Part, parts_of, quantify_parts
from laboratory.exports.quantifying import OF_ANOTHER_SAMPLE, Quantified, about_file, note_about
from laboratory.exports.sheet import SheetTube, read_sampling_sheet, sheet_file
from laboratory.models import Quantification, Tube
from laboratory.services.batch_quality import Bench, checks_in
from laboratory.services.quality import Use, quality_for, save_test_with_quality

MOST_EXPORTS = 100
_RUN_NAME, _SHEET_NAME = "concentrations.csv", "sampling-sheet.csv"
ABOUT_OTHERS = ("unmatched_sample", "similar_tube", OF_ANOTHER_SAMPLE)


@dataclass(frozen=True, kw_only=True)
class Order:
    """With no `sheet`, the job's own tubes are used."""

    exports: Sequence[SourceFile]
    sheet: SourceFile | None = None
    methods: Mapping[str, Method]
    choices: Choices = field(default_factory=Choices)
    is_dnph_answered: bool = False
    settings: ChamberSettings
    checks: Sequence[CheckSample] = ()  # besides those in the exports
    reason: str = ""


@dataclass(frozen=True)
class Worked:
    """Everything that saving would store."""

    exports: list[SourceFile]
    sheet: bytes
    methods: dict[str, Method]
    quantified: Quantified
    uses: list[Use]
    known_checks: list[CheckSample]
    entry: Entry


def _refusal(error: ReadError, name: str = "") -> Refusal:
    question = error.question
    details = (
        {"question": {"option": question.option, "choices": [one for one, _ in question.choices]}} if question else {}
    )
    message = about_file(name, error.message) if name else error.message
    return Refusal(error.code, message, field=question.option if question else "exports", **details)


def read_parts(exports: Sequence[SourceFile], choices: Choices) -> list[Part]:
    if not 0 < len(exports) <= MOST_EXPORTS:
        raise Refusal("no_exports", _("Choose from 1 to 100 exports."), field="exports")
    read: list[tuple[str, Export]] = []
    for source in exports:
        try:
            content = content_of(source.file)
            read.append(
                (source.name, read_export(content, encoding=choices.encoding, decimal_mark=choices.decimal_mark))
            )
        except ReadError as error:
            raise _refusal(error, source.name) from None
    return parts_of(read, choices.peaks)


def is_a_sheet(source: SourceFile) -> bool:
    """For a sampling sheet that was chosen along with the exports. A table that holds amounts too is an export."""
    content = content_of(source.file)
    with suppress(ReadError):
        _tubes, unread = read_sampling_sheet(content)
        return not (unread and _has_amounts(content))
    return False


def _has_amounts(content: bytes) -> bool:
    with suppress(ReadError):
        return any(one.reading for one in read_export(content).amounts)
    return False


def job_tubes(commission: Commission) -> list[SheetTube]:
    numbers = ("volume_l", "flow_ml_min", "duration_min", "extract_ml", "dilution")
    return [
        SheetTube(
            name=tube.name,
            time_h=None if tube.kind == Tube.Kind.BLANK else tube.time_h,
            **{name: getattr(tube, name) for name in numbers},
        )
        for tube in commission.tubes.order_by("pk")
    ]


def _sheet(commission: Commission, order: Order) -> tuple[bytes, Sequence[SheetTube], list[Finding]]:
    """The job's tubes are read from the copy that is kept, so that the copy explains the result."""
    if not (order.sheet or commission.tubes.exists()):
        raise Refusal("no_sheet", _("This job has no sampling sheet. Plan its tubes, or send a sheet."), field="sheet")
    content = content_of(order.sheet.file) if order.sheet else sheet_file(job_tubes(commission))
    name, options = (order.sheet.name, order.choices) if order.sheet else (_SHEET_NAME, Choices())
    try:
        tubes, notes = read_sampling_sheet(content, encoding=options.encoding, decimal_mark=options.decimal_mark)
    except ReadError as error:
        raise _refusal(error, name) from None
    return content, tubes, [note_about(name, note) for note in notes]


def _check_answers(order: Order, parts: Sequence[Part]) -> None:
    families = {part.family for part in parts}
    if missing := sorted(families - order.methods.keys()):
        message = _("Choose the unit of the amounts: %(family)s.") % {"family": FAMILY_NAMES[missing[0]]}
        raise Refusal("no_unit", message, field=f"{missing[0]}_unit")
    if ALDEHYDES in families and not order.is_dnph_answered:
        message = _("Say whether the standards are stated as the aldehyde or as its DNPH derivative.")
        raise Refusal("no_dnph_answer", message, field="as_derivative")
    if order.choices.leave_out and not order.reason.strip():
        raise Refusal("no_reason", _("Say why these are left out. The reviewer will read it."), field="reason")


def work_out(commission: Commission, order: Order) -> Worked:
    """Stores nothing."""
    exports = sorted(set(order.exports), key=lambda source: source.pk)
    parts = read_parts(exports, order.choices)
    _check_answers(order, parts)
    sheet, tubes, notes = _sheet(commission, order)
    bench = Bench(commission, order.methods, parts)
    try:
        done, families = quantify_parts(parts, bench.methods, tubes, order.choices)
    except ReadError as error:
        raise _refusal(error) from None
    notes += bench.disagreements(done.workings, families, as_derivative=order.choices.as_derivative)
    if order.choices.leave_out:
        why = say("The laboratory's reason for leaving them out: %(reason)s", reason=order.reason)
        notes.append(Finding("why_left_out", Severity.WARNING, why))
    done = replace(done, findings=(*done.findings, *notes))
    uses, blank = bench.uses(done.workings, families), chamber_blank(done.workings)
    known = checks_in(parts, bench.methods, uses)
    quality = _carried_with(blank, commission.current_test) if blank else None
    if uses and commission.laboratory:
        day = max(use.day for use in uses if use.day)
        checks = [*known, *order.checks]
        quality = quality_for(laboratory=commission.laboratory, uses=uses, tested_on=day, blank=blank, checks=checks)
    elif order.checks:
        raise Refusal("no_instrument", _("Say which instrument measured the compounds."), field="check_samples")
    entry = Entry(
        settings=order.settings,
        findings=_for_the_test(done.findings),
        quality_control=quality,
        reason=order.reason,
        use_layout=False,
        save_layout=False,
    )
    return Worked(exports, sheet, bench.methods, done, uses, known, entry)


def _carried_with(blank: list[Blank], current: ChamberTest | None) -> QualityControl:
    """An earlier revision's clean blank must not stand in for the one that these exports hold."""
    carried = current.quality_report.entries if current else QualityControl()
    measured = {one.compound for one in blank}
    return replace(carried, blank=[*blank, *(one for one in carried.blank if one.compound not in measured)])


def _for_the_test(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    """The applicant reads a test's findings, and must not learn the names of other customers' samples."""
    own = [one for one in findings if one.code not in ABOUT_OTHERS]
    if any(one.code == "unmatched_sample" for one in findings):
        message = say("The exports hold samples that are not on the sheet. They are named with the arithmetic.")
        own.append(Finding("unmatched_sample", Severity.WARNING, message))
    return tuple(replace(one, code=FROM_EXPORTS + one.code) for one in own)


def draft_of(commission: Commission, worked: Worked) -> ChamberTest:
    """The unsaved revision, for a preview."""
    return draft_from(commission, worked.entry, FileReading(read_run(worked.quantified.run.encode()), ReadOptions()))


@transaction.atomic
def save_quantification(*, actor: User, commission: Commission, order: Order) -> Quantification:
    """The run supersedes the current revision. The same order twice makes one revision."""
    lock_member_of(actor, commission.laboratory, Organisation.Kind.LABORATORY)
    commission = lock_commission(commission)
    check_may_change(actor, commission)
    if any(source.commission_id != commission.pk for source in filter(None, (*order.exports, order.sheet))):
        raise Refusal("not_this_job", _("These files belong to another job."), field="exports")
    worked = work_out(commission, order)
    run = keep_file(actor=actor, commission=commission, content=worked.quantified.run.encode(), name=_RUN_NAME)
    sheet = order.sheet or keep_file(actor=actor, commission=commission, content=worked.sheet, name=_SHEET_NAME)
    entry = replace(worked.entry, source_file=run)
    if worked.uses and entry.quality_control:
        test = save_test_with_quality(actor=actor, commission=commission, entry=entry, quality=entry.quality_control)
    else:
        test = save_test(actor=actor, commission=commission, entry=entry)
    values = {
        "run": run,
        "sheet": sheet,
        "stored_methods": to_stored(worked.methods),
        "stored_choices": to_stored(order.choices),
        "stored_workings": to_stored(worked.quantified.workings),
        "stored_findings": to_stored(worked.quantified.findings),
    }
    last = test.quantifications.order_by("pk").last()
    if last and last.files == worked.exports and all(getattr(last, name) == one for name, one in values.items()):
        return last
    saved = Quantification.objects.create(test=test, created_by=actor, **values)
    saved.exports.set(worked.exports)
    audit.record(actor=actor, action="quantify", subject=commission, reason=order.reason, revision=test.revision)
    return saved


def quantification_behind(test: ChamberTest) -> Quantification | None:
    """The latest whose values are all still in this revision."""
    own = Quantification.objects.filter(test__commission=test.commission_id, test__revision__lte=test.revision)
    if not own.exists():
        return None
    return own.filter(run__in=[one.source_file_id for one in revisions_behind(test)]).order_by("pk").last()


def has_own_sheet(saved: Quantification) -> bool:
    """Whether its sheet was sent as a file, and is not a copy of the job's tubes."""
    return saved.sheet.name != _SHEET_NAME or not saved.test.commission.tubes.exists()
