"""Is this file a certificate of ours? Only the very bytes that were stored are genuine and unaltered."""

import hashlib
from dataclasses import dataclass
from pathlib import PureWindowsPath

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.files import content_of, printable_name
from certification.issuing.clues import Clues, clues_in
from certification.models import Certificate, CertificateFile, IssuedCertificate

MAX_BYTES = 10 * 1024 * 1024


class Answer(models.TextChoices):
    YES = "yes", _("Yes")
    NO = "no", _("No")
    UNKNOWN = "unknown", _("Cannot be confirmed")


class Match(models.TextChoices):
    """How a file stands to what was issued."""

    IDENTICAL = "identical", _("This is exactly the file that we issued and signed.")
    IDENTICAL_UNSIGNED = (
        "identical_unsigned",
        _("This is exactly the file that we issued. It has no digital signature, but it matches our own copy."),
    )
    ADDED_TO = (
        "added_to",
        _("Something was added to this file after we issued it, such as a note, a signature or a change to a page."),
    )
    CHANGED = (
        "changed",
        _("This file carries our signature, but it has been changed or saved again since we signed it."),
    )
    OTHER_SIGNATURE = (
        "other_signature",
        _("The signature in this file is not one that we made. Anyone can put our name in a signature."),
    )
    DIFFERENT = (
        "different",
        _("This is not the file that we issued. It may have been saved again, printed to PDF or edited."),
    )
    CUT_SHORT = "cut_short", _("The end of this file is missing. Its download may have stopped part of the way.")
    ENCRYPTED = "encrypted", _("This file is locked, so we cannot read it. We never lock a certificate.")
    NOT_STORED = (
        "not_stored",
        _(
            "This may be a certificate from before we kept copies and signed them. "
            "We have nothing to compare it with. That does not mean that anything is wrong with it."
        ),
    )
    IMPORTED = (
        "imported",
        _(
            "This label was imported. We hold no copy of any certificate from before it was renewed here, "
            "so we have nothing to compare this file with."
        ),
    )
    MARKED_NOT_VALID = (
        "marked_not_valid",
        _("This looks like a copy for information, made while the label was not valid. It is not a certificate."),
    )
    UNRECOGNISED = (
        "unrecognised",
        _(
            "This matches no file that we issued, and we found no number of ours in it. "
            "A scan, or a copy printed to PDF, cannot be checked. Check the number printed on it instead."
        ),
    )
    NOT_PDF = "not_pdf", _("This is not a PDF. Our certificates are PDF files.")


_GENUINE_AND_UNALTERED = {
    Match.IDENTICAL: (Answer.YES, Answer.YES),
    Match.IDENTICAL_UNSIGNED: (Answer.YES, Answer.YES),
    Match.ADDED_TO: (Answer.UNKNOWN, Answer.NO),
    Match.CHANGED: (Answer.UNKNOWN, Answer.NO),
    Match.DIFFERENT: (Answer.UNKNOWN, Answer.NO),
    Match.CUT_SHORT: (Answer.UNKNOWN, Answer.NO),
    Match.ENCRYPTED: (Answer.UNKNOWN, Answer.NO),
    Match.OTHER_SIGNATURE: (Answer.NO, Answer.NO),
}


@dataclass(frozen=True)
class Examination:
    match: Match
    # For a file that is not genuine, these are only what it claims to be.
    label: Certificate | None = None
    issue: IssuedCertificate | None = None

    @property
    def genuine(self) -> Answer:
        return _GENUINE_AND_UNALTERED.get(self.match, [Answer.UNKNOWN] * 2)[0]

    @property
    def unaltered(self) -> Answer:
        return _GENUINE_AND_UNALTERED.get(self.match, [Answer.UNKNOWN] * 2)[1]

    @property
    def is_superseded(self) -> bool:
        return bool(self.issue and self.issue.is_superseded)

    @property
    def in_force(self) -> Answer:
        """A valid label says nothing for a file that merely names it."""
        if self.label and (self.label.status != Certificate.Status.VALID or self.is_superseded):
            return Answer.NO
        return self.genuine if self.genuine == Answer.YES else Answer.UNKNOWN


def examine(content: bytes, name: str = "") -> Examination:
    """Stores nothing. The file's `name` is the last clue to its label."""
    files = CertificateFile.objects.select_related("issue__label")
    if pdf := files.filter(sha256=hashlib.sha256(content).hexdigest()).first():
        match = Match.IDENTICAL if pdf.key_fingerprint else Match.IDENTICAL_UNSIGNED
        return Examination(match, pdf.issue.label, pdf.issue)
    clues = clues_in(content)
    if not clues.is_pdf:
        return Examination(Match.NOT_PDF)
    for number, serial in [*clues.mentions, (PureWindowsPath(printable_name(name)).stem, None)]:
        if label := Certificate.objects.numbered(number).first():
            return _against_label(content, clues, label, serial)
    return Examination(_damage(clues) or Match.UNRECOGNISED)


def _damage(clues: Clues) -> Match | None:
    return Match.ENCRYPTED if clues.is_encrypted else None if clues.is_whole else Match.CUT_SHORT


def _against_label(content: bytes, clues: Clues, label: Certificate, serial: int | None) -> Examination:
    for pdf in CertificateFile.objects.filter(issue__label=label).select_related("issue"):
        if match := _descent(content, clues, pdf):
            return Examination(match, label, pdf.issue)
    first = label.issues.order_by("serial").first()
    if damage := _damage(clues):
        match = damage
    elif clues.is_marked_not_valid:
        match = Match.MARKED_NOT_VALID
    elif serial is None and label.listed_number:
        match = Match.IMPORTED
    elif serial is None and (first is None or first.issued_by_id is None):
        match = Match.NOT_STORED
    else:
        match = Match.OTHER_SIGNATURE if clues.signatures else Match.DIFFERENT
    return Examination(match, label, label.issues.filter(serial=serial or 0).first())


def _descent(content: bytes, clues: Clues, pdf: CertificateFile) -> Match | None:
    """How the file came from this stored one, if it plainly did."""
    if hashlib.sha256(content[: pdf.size]).hexdigest() == pdf.sha256:
        return Match.ADDED_TO
    try:
        ours = content_of(pdf.file)
    except FileNotFoundError:
        return None
    if ours.startswith(content):
        return Match.CUT_SHORT
    return Match.CHANGED if clues.signatures & clues_in(ours).signatures else None
