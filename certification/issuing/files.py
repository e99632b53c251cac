"""The one PDF of an issued certificate, made by a task or by its first download."""

import hashlib
import logging

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from accounts.files import content_of, file_fields
from accounts.refusals import Refusal
from certification.issuing.drawing import draw
from certification.issuing.keys import SigningKey, UnusableKey, signing_key
from certification.models import CertificateFile, IssuedCertificate

log = logging.getLogger(__name__)


class Unavailable(Refusal):
    status = 503


def file_of(issue: IssuedCertificate) -> CertificateFile:
    """Those who race may each draw, but only one file is kept, and all of them get that one."""
    if stored := CertificateFile.objects.filter(issue=issue).first():
        return stored
    content, key = _made(issue)
    kept = file_fields(content, "")
    pdf = CertificateFile(issue=issue, file=kept["file"], sha256=kept["sha256"], size=kept["size"])
    if key:
        pdf.signer, pdf.key_fingerprint = key.name, key.fingerprint
    try:
        with transaction.atomic():
            pdf.save()
    except IntegrityError:
        pdf.file.delete(save=False)
        return CertificateFile.objects.get(issue=issue)
    return pdf


def _made(issue: IssuedCertificate) -> tuple[bytes, SigningKey | None]:
    try:
        key = signing_key()
        if key is None and issue.must_be_signed:
            raise UnusableKey("It was issued to be signed, and EMICERT_SIGNING_KEY_FILE is not set in this process.")
    except UnusableKey as problem:
        log.error("Certificate %s cannot be signed. %s", issue, problem)
        message = _(
            "The certificate cannot be signed at present, because of a fault with the certification body's key. "
            "The label's status is not affected. Try again later."
        )
        raise Unavailable("cannot_sign", message) from None
    content = draw(issue, is_signed=key is not None)
    if key is None:
        return content, None
    from certification.issuing.signing import signed  # pyHanko is slow to import

    return signed(content, key), key


def bytes_of(issue: IssuedCertificate) -> bytes:
    """Never a file that has changed in the store."""
    pdf = file_of(issue)
    try:
        content = content_of(pdf.file)
    except FileNotFoundError:
        content = b""
    if hashlib.sha256(content).hexdigest() != pdf.sha256:
        log.error("The stored file of certificate %s is missing or has changed", issue)
        raise Unavailable("damaged", _("The stored certificate is missing or damaged. Tell the certification body."))
    return content
