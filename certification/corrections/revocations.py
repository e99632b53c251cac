"""Telling of a revocation that was undone. The move itself is in the workflow's table."""

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.letters import Letter
from accounts.services.notices import notify
from certification.models import Certificate
from certification.parties import reviewers


def tell_revoker(label: Certificate, reason: str) -> None:
    revocation = history_of(label).filter(action="revoke").last()
    notify(
        reviewers(label).filter(pk=revocation.actor_id or 0) if revocation else [],
        lambda: Letter(
            _("Another reviewer has undone your revocation of label %(number)s.") % {"number": label}, reason
        ),
        reverse("certification:manage_label", args=[label.number]),
    )
