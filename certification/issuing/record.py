"""A label's certificates as each reader may see them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings

from accounts.models import User
from certification.issuing.files import Unavailable, bytes_of
from certification.models import Certificate, IssuedCertificate
from certification.parties import sees_case_file, sees_internal


@dataclass(frozen=True)
class Entry:
    serial: int
    issued_at: datetime
    superseded_at: datetime | None
    is_signed: bool  # or will be, when its file is made
    signer: str
    key_fingerprint: str
    sha256: str  # empty until the file is made
    reason: str | None  # None for the public


def _is_signed(key_fingerprint: str | None, must_be_signed: bool) -> bool:
    """There is no fingerprint, not even an empty one, until the file is made."""
    if key_fingerprint is None:
        return must_be_signed or bool(settings.EMICERT_SIGNING_KEY_FILE)
    return bool(key_fingerprint)


def is_latest_unsigned(label: Certificate) -> bool:
    issues = IssuedCertificate.objects.filter(label=label.pk).order_by("-serial")
    return any(not _is_signed(*one) for one in issues.values_list("pdf__key_fingerprint", "must_be_signed")[:1])


def entries_of(label: Certificate, reader: object) -> list[Entry]:
    """Newest first."""
    reads_reasons = isinstance(reader, User) and sees_case_file(reader, label)
    entries: list[Entry] = []
    for issue in label.issues.select_related("pdf").defer("stored_facts").order_by("-serial"):
        pdf = getattr(issue, "pdf", None)
        entry = Entry(
            serial=issue.serial,
            issued_at=issue.issued_at,
            superseded_at=entries[-1].issued_at if entries else None,
            is_signed=_is_signed(pdf.key_fingerprint if pdf else None, issue.must_be_signed),
            signer=pdf.signer if pdf else "",
            key_fingerprint=pdf.key_fingerprint if pdf else "",
            sha256=pdf.sha256 if pdf else "",
            reason=issue.reason if reads_reasons else None,
        )
        entries.append(entry)
    return entries


def gets_stored_files(reader: object, label: Certificate) -> bool:
    """They bear no warning, so the holder gets none while the label is not valid."""
    if not isinstance(reader, User):
        return False
    return sees_case_file(reader, label) if label.status == label.Status.VALID else sees_internal(reader, label)


def file_name(issue: IssuedCertificate) -> str:
    state = "superseded" if issue.is_superseded else issue.label.status
    return f"{issue}.pdf" if state == Certificate.Status.VALID else f"{issue}-{state}.pdf"


def dossier_files(reader: User, label: Certificate) -> Iterator[tuple[str, bytes]]:
    """One that cannot be had leaves a note in its place, and does not hold up the rest."""
    for issue in label.issues.order_by("serial") if gets_stored_files(reader, label) else []:
        try:
            yield f"certificates/{file_name(issue)}", bytes_of(issue)
        except Unavailable as refusal:
            yield f"certificates/{issue}-unavailable.txt", refusal.message.encode()
