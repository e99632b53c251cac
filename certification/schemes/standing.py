"""Confirming a scheme's limits, retiring it and restoring it."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from accounts.services.organisations import require_operator
from certification.refusals import no_reason
from emissions.models import LimitsConfirmation, RetiredScheme, SchemeVersion
from emissions.services.schemes import current_scheme_version, open_scheme_versions


def _lock_schemes() -> None:
    """Or two operators could each retire one of the last two."""
    list(SchemeVersion.objects.select_for_update(no_key=True).filter(version=1).order_by("pk"))


def unconfirmed_versions() -> list[SchemeVersion]:
    """Those that new applications use, or will."""
    versions = (
        version
        for current in open_scheme_versions()
        for version in SchemeVersion.objects.filter(key=current.key, version__gte=current.version).order_by("version")
    )
    return [version for version in versions if version.needs_confirmation]


@transaction.atomic
def confirm_limits(*, actor: User, version: SchemeVersion, document: str) -> LimitsConfirmation:
    require_operator(actor)
    _lock_schemes()
    if not document.strip():
        raise Refusal("no_document", _("Name the document that you compared the limits with."), field="document")
    if SchemeVersion.objects.get(pk=version.pk).confirmation:
        raise Refusal("already_confirmed", _("These limits have already been confirmed."))
    audit.record(actor=actor, action="confirm_limits", subject=version, document=document)
    return LimitsConfirmation.objects.create(version=version, document=document, confirmed_by=actor)


def successors_of(key: str) -> list[SchemeVersion]:
    """The schemes that could take its place. It cannot retire without one."""
    others = [version for version in open_scheme_versions() if version.key != key]
    if RetiredScheme.objects.filter(key=key).exists():
        raise Refusal("already_retired", _("This scheme is already retired."))
    if not others:
        raise Refusal("last_scheme", _("This is the only open scheme, so it cannot be retired."))
    return others


@transaction.atomic
def retire_scheme(*, actor: User, key: str, successor: str, reason: str) -> None:
    require_operator(actor)
    _lock_schemes()
    version = current_scheme_version(key)
    if successor not in [other.key for other in successors_of(key)]:
        raise Refusal("no_successor", _("Choose another scheme that is open."), field="successor")
    if not reason.strip():
        raise no_reason()
    RetiredScheme.objects.create(key=key, successor=successor, reason=reason, retired_by=actor)
    audit.record(actor=actor, action="retire_scheme", subject=version, reason=reason, successor=successor)


@transaction.atomic
def restore_scheme(*, actor: User, key: str, reason: str) -> None:
    require_operator(actor)
    _lock_schemes()
    if not reason.strip():
        raise no_reason()
    deleted, _by_model = RetiredScheme.objects.filter(key=key).delete()
    if not deleted:
        raise Refusal("not_retired", _("This scheme is not retired."))
    audit.record(actor=actor, action="restore_scheme", subject=current_scheme_version(key), reason=reason)
