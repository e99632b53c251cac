"""The PDF that anyone may download for a label."""

from django.utils.translation import gettext as _

from certification.issuing.drawing import draw
from certification.issuing.facts import both
from certification.issuing.files import bytes_of
from certification.issuing.services import NoCertificate, current_issue
from certification.models import Certificate


def certificate_pdf(label: Certificate) -> bytes:
    """The stored file while the label is valid. Otherwise an unsigned copy, which cannot pass for one in force."""
    issue = current_issue(label)
    if issue is None:
        raise NoCertificate
    if label.status == Certificate.Status.VALID:
        return bytes_of(issue)
    warning = both(lambda: _("Not valid: %(status)s") % {"status": label.status.label})
    return draw(issue, is_signed=False, warning=warning)
