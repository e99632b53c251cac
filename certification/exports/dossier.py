"""Everything about one case that its reader may see, as a zip."""

import hashlib
import json
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.files import content_of
from accounts.models import User
from accounts.refusals import NotAllowed
from certification.corrections.held import status_of
from certification.corrections.review import jobs_left
from certification.exports.certificate import certificate_pdf
from certification.families.serializers import FAMILY_FIELDS
from certification.issuing.files import Unavailable
from certification.issuing.record import dossier_files
from certification.issuing.services import NoCertificate
from certification.models import Application, State
from certification.parties import sees_case_file, sees_internal
from certification.services.products import PRODUCT_FIELDS
from certification.surveillance.orders import tells_of_sampling
from certification.timeline import INTERNAL_ACTIONS, declined_jobs, visible_comments
from emissions.exports.test_report import report_pdf
from emissions.models import ChamberTest, Commission
from emissions.services.chamber_tests import SETTING_NAMES
from laboratory.api.job_serializers import job_record
from laboratory.jobs import job_number
from laboratory.reports.bundle import report_files
from laboratory.specimens import specimen_of

_LONGEST_NAME = 70  # characters, so that a Chinese name stays under a file system's 255 bytes


def dossier(user: User, case: Application) -> IO[bytes]:
    if not sees_case_file(user, case):
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    file, sums = tempfile.TemporaryFile(), []  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _entries(user, case):
            archive.writestr(name, content)
            sums.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
        archive.writestr("SHA256SUMS", "".join(sums))
    file.seek(0)
    return file


def _json(value: object) -> bytes:
    return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode()


def _entries(user: User, case: Application) -> Iterator[tuple[str, bytes]]:
    yield "case.json", _json(_record(user, case))
    for document in case.documents.order_by("pk"):
        folder = "withdrawn-documents" if status_of(document) == "withdrawn" else "documents"
        yield (
            f"{folder}/{document.kind}/v{document.version}-{document.name[-_LONGEST_NAME:]}",
            content_of(document.file),
        )
    left = jobs_left(case).filter(pk__in=Commission.objects.visible_to(user))
    for commission in dict.fromkeys(filter(None, [case.commission, *declined_jobs(user, case), *left])):
        folder = "test" if commission == case.commission else f"jobs/{job_number(commission)}/test"
        for test in commission.tests.order_by("revision"):
            yield f"{folder}/{test.revision}/revision.json", _json(_revision(test))
            if source := test.source_file:
                yield f"{folder}/{test.revision}/original-{source.name[-_LONGEST_NAME:]}", content_of(source.file)
        yield f"jobs/{job_number(commission)}/job.json", _json(job_record(commission, user))
        if (specimen := specimen_of(commission)) and specimen.photograph:
            yield f"jobs/{job_number(commission)}/specimen.jpg", content_of(specimen.photograph)
    if (analysis := case.current_analysis) and analysis.result:
        yield "test-report.pdf", report_pdf(analysis)
    if case.commission:
        yield from report_files(case.commission)
    if case.label and case.state == State.APPROVED:
        with suppress(NoCertificate, Unavailable):
            yield "certificate.pdf", certificate_pdf(case.label)
        yield from dossier_files(user, case.label)


def _revision(test: ChamberTest) -> dict[str, Any]:
    return {
        **{name: getattr(test, name) for name in (*SETTING_NAMES, "reason", "created_at")},
        "measurements": test.stored_measurements,
        "quality_control": test.stored_quality_control,
        "analyses": [
            {
                "id": one.pk,
                "status": one.status,
                "input_hash": one.input_hash,
                "result": one.result and one.result.to_json(),
            }
            for one in test.analyses.order_by("pk")
        ],
    }


def _record(user: User, case: Application) -> dict[str, Any]:
    label = case.label if case.label and sees_case_file(user, case.label) else None
    subjects = [subject for subject in (case, case.commission, label) if subject]
    entries = sorted((entry for subject in subjects for entry in history_of(subject)), key=lambda entry: entry.pk)
    hidden = () if sees_internal(user, case) else (*INTERNAL_ACTIONS, "comment", "check", "assign")
    return {
        **{name: getattr(case, name) for name in ("reference", "kind", "state", "proposal", "submitted_at")},
        **{name: getattr(case, name) for name in FAMILY_FIELDS},
        "applicant": str(case.applicant),
        "laboratory": case.laboratory and str(case.laboratory),
        "label": case.label and case.label.number,
        "product": {name: getattr(case.product, name) for name in PRODUCT_FIELDS},
        "scheme": case.commission and case.commission.scheme_version.definition_for(user),
        "decisions": list(
            case.decisions.order_by("pk").values("outcome", "reason", "acknowledged", "analysis", "created_at")
        ),
        "comments": [
            {"at": one.created_at, "author": str(one.author), "audience": one.audience, "text": one.text}
            for one in visible_comments(user, case)
        ],
        "audit_trail": [
            {
                "at": entry.created_at,
                "actor": entry.actor and str(entry.actor),
                **{name: getattr(entry, name) for name in ("action", "subject_type", "details")},
                "reason": "" if hidden and tells_of_sampling(entry) else entry.reason,
            }
            for entry in entries
            if entry.action not in hidden
        ],
    }
