"""The PDF that anyone may download for a label."""

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from certification.issuing.drawing import draw
from certification.issuing.facts import both
from certification.issuing.files import bytes_of
from certification.issuing.services import current_issue
from certification.models import Certificate


class NoCertificate(Refusal):
    status = 404


def certificate_pdf(label: Certificate) -> bytes:
    """The stored file while the label is valid. Otherwise an unsigned copy, which cannot pass for one in force."""
    issue = current_issue(label)
    if issue is None:
        message = _("This label was imported. It has no certificate from us until it is renewed here.")
        raise NoCertificate("no_certificate", message)
    if label.status == Certificate.Status.VALID:
        return bytes_of(issue)
    warning = both(lambda: _("Not valid: %(status)s") % {"status": label.status.label})
    return draw(issue, is_signed=False, warning=warning)
