"""Reissuing on request: one certificate, or all that a new key or identity has left behind."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.letters import Letter
from accounts.models import User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import members_of, notify
from accounts.services.organisations import require_operator
from body.identity import stored_identity
from body.models import Identity
from certification.issuing.facts import body_of
from certification.issuing.keys import SigningKey, UnusableKey, signing_key
from certification.issuing.services import NoCertificate, current_issue, earns_certificate, freeze_issue, locked_label
from certification.models import Certificate, IssuedCertificate
from certification.parties import sees_internal

MOST_AT_ONCE = 200


def why_not_reissue(label: Certificate) -> Refusal | None:
    if not earns_certificate(label):
        return NoCertificate()
    if label.status in (Certificate.Status.REVOKED, Certificate.Status.EXPIRED):
        return Refusal("ended", _("This label has ended, so its certificate cannot be reissued."))
    return None


def _checked_key(reason: str) -> SigningKey | None:
    """A certificate that works is not superseded by one that cannot be signed."""
    if not reason.strip():
        raise Refusal("no_reason", _("Give the reason for reissuing."), field="reason")
    try:
        return signing_key()
    except UnusableKey as problem:
        raise Refusal("cannot_sign", problem) from None


@transaction.atomic
def reissue(*, actor: User, label: Certificate, reason: str, supersedes: int | None = None) -> IssuedCertificate:
    """`supersedes` is the serial that the actor saw, so that a form sent twice reissues once."""
    label = locked_label(label)
    if not sees_internal(actor, label):
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    if obstacle := why_not_reissue(label):
        raise obstacle
    _checked_key(reason)
    current = current_issue(label)
    if current and supersedes not in (None, current.serial):
        raise Refusal("superseded", _("The certificate has been reissued since you opened this page."))
    return _replace(label, actor, reason)


def _replace(label: Certificate, actor: User, reason: str) -> IssuedCertificate:
    issue = freeze_issue(label, actor, reason)
    notify(
        members_of(label.holder),
        lambda: Letter(
            _("The certificate of label %(number)s has been reissued.") % {"number": label.number},
            why=reason,
            to_do=_("Download the new certificate, and use it in place of the old one, which is now superseded."),
        ),
        reverse("certification:manage_label", args=[label.number]),
    )
    return issue


def left_behind(key: SigningKey | None) -> QuerySet[IssuedCertificate]:
    """The latest certificates of labels that have not ended, where the key or the body's details are not today's."""
    later = IssuedCertificate.objects.filter(label=OuterRef("label"), serial__gt=OuterRef("serial"))
    latest = IssuedCertificate.objects.filter(~Exists(later), label__in=Certificate.objects.current())
    if key:
        differs = Q(pdf__isnull=False) & ~Q(pdf__key_fingerprint=key.fingerprint)
    else:
        differs = Q(pdf__isnull=True, must_be_signed=True)
    if (identity := stored_identity()).is_set:
        printed = (body_of(identity), identity.logo_sha256)
        alike = [one.pk for one in Identity.objects.all() if (body_of(one), one.logo_sha256) == printed]
        differs |= ~Q(identity__in=alike)
    return latest.filter(differs)


def reissue_left_behind(*, actor: User, reason: str) -> int:
    """Returns how many. Each has its own transaction, so no company waits long for its lock."""
    require_operator(actor)
    count = 0
    for issue in left_behind(_checked_key(reason)).select_related("label").order_by("pk")[:MOST_AT_ONCE]:
        with transaction.atomic():
            label = locked_label(issue.label)
            if not (issue.is_superseded or why_not_reissue(label)):
                _replace(label, actor, reason)
                count += 1
    return count
