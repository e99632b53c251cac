"""Saving revisions of a test."""

from dataclasses import fields, replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.files import file_fields
from accounts.models import User
from accounts.refusals import Refusal
from emissions.marking.as_json import questions_json
from emissions.marking.files import questions_of
from emissions.models import ChamberTest, Commission, SeriesFingerprint, SourceFile
from emissions.quality_control import QualityControl
from emissions.readers import ReadError, ReadOptions
from emissions.readers.limits import MAX_FILE_BYTES
from emissions.services.analyses import queue_analysis
from emissions.services.commissions import check_may_change, end_concealment, lock_commission
from emissions.services.drafts import ChamberSettings, Entry, draft_from, fingerprints, read_entry
from emissions.services.layouts import teach_layout
from emissions.stored import to_stored

SETTING_NAMES = [field.name for field in fields(ChamberSettings)]


def unreadable(error: ReadError) -> Refusal:
    details: dict[str, Any] = {"row": error.row, "column": error.column}
    details["questions"] = questions_json(questions_of(error))
    if question := error.question:
        details["question"] = {"option": question.option, "choices": [value for value, _label in question.choices]}
    return Refusal(error.code, error, field="file", **details)


def keep_file(*, actor: User, commission: Commission, content: bytes, name: str) -> SourceFile:
    check_may_change(actor, commission)
    if len(content) > MAX_FILE_BYTES:
        raise Refusal("too_large", _("The file is larger than 10 MB."), field="file")
    values = file_fields(content, name)
    same = commission.files.filter(sha256=values["sha256"], name=values["name"]).first()
    return same or commission.files.create(**values)


@transaction.atomic
def save_test(*, actor: User, commission: Commission, entry: Entry) -> ChamberTest:
    """Supersedes the current revision, unless it says exactly the same. Its answers become a saved layout."""
    commission = lock_commission(commission)
    check_may_change(actor, commission)
    try:
        read = read_entry(commission, entry)
        test = draft_from(commission, entry, read)
    except ReadError as error:
        raise unreadable(error) from None
    if read and read.would_teach and entry.save_layout and commission.laboratory:
        layout, afresh = read.reading.layout, not entry.use_layout
        teach_layout(actor=actor, laboratory=commission.laboratory, layout=layout, afresh=afresh)
    return add_revision(actor, test)


def upload_test(*, actor: User, commission: Commission, content: bytes, file_name: str, entry: Entry) -> ChamberTest:
    source_file = keep_file(actor=actor, commission=commission, content=content, name=file_name)
    return save_test(actor=actor, commission=commission, entry=replace(entry, source_file=source_file))


@transaction.atomic
def record_quality_control(*, actor: User, commission: Commission, entries: QualityControl) -> ChamberTest:
    """As a new revision, so that a failed check stays on record after it is put right."""
    commission = lock_commission(commission)
    check_may_change(actor, commission)
    current = commission.current_test
    if current is None:
        raise Refusal("no_test", _("Upload the chamber run first."))
    kept = [*SETTING_NAMES, "stored_measurements", "stored_findings"]
    test = ChamberTest(
        commission=commission,
        revision=current.revision + 1,
        stored_quality_control=to_stored(entries.for_run(current.measurements)),
        **{name: getattr(current, name) for name in kept},
    )
    return add_revision(actor, test)


def _says_the_same(current: ChamberTest, test: ChamberTest) -> bool:
    compared = [*SETTING_NAMES, "stored_measurements", "stored_findings", "stored_quality_control"]
    if any(getattr(current, name) != getattr(test, name) for name in compared):
        return False
    last_file = test.commission.tests.exclude(source_file=None).order_by("revision").last()
    return not (test.source_file and last_file) or _own_answers(last_file) == _own_answers(test)


def _own_answers(test: ChamberTest) -> ReadOptions:
    """Less the layout, which the first of two like uploads teaches to the second."""
    return replace(test.options, layouts=())


def add_revision(actor: User | None, test: ChamberTest) -> ChamberTest:
    """The caller holds the commission's lock."""
    if current := test.commission.current_test:
        if _says_the_same(current, test):
            return current
        current.is_superseded = True
        current.save(update_fields=["is_superseded"])
    test.uploaded_by = actor
    test.save()
    end_concealment(test.commission)
    SeriesFingerprint.objects.bulk_create(
        SeriesFingerprint(test=test, sha256=digest) for digest in fingerprints(test.measurements)
    )
    audit.record(actor=actor, action="save_test", subject=test.commission, reason=test.reason, revision=test.revision)
    queue_analysis(test)
    return test
