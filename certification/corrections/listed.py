"""A list's mistakes in an imported label's dates or category. Only a reviewer mends them, until its first renewal."""

from collections.abc import Mapping
from datetime import date

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.dates import day_text
from accounts.models import User
from accounts.refusals import Refusal
from certification.failures import failures_against
from certification.importing.dates import AmbiguousDay, NotADay, read_day
from certification.label_guards import label_replaced
from certification.models import Certificate, Correction, Kind
from certification.models.applications import OPEN_STATES
from certification.models.certificates import months_after
from certification.parties import Party, parties_of
from emissions.models import Category

_DATES = ("valid_from", "valid_until")


def listed_fields(user: User, label: Certificate) -> dict[str, str]:
    """Those that this person may correct, as they stand."""
    if not label.awaits_first_renewal or Party.REVIEWER not in parties_of(user, label):
        return {}
    return {name: getattr(label, name).isoformat() for name in _DATES} | {"category": label.category}


def with_plain_dates(values: Mapping[str, str]) -> dict[str, str]:
    """A date may be written in any way that a list may write it."""
    plain = dict(values)
    for name in values.keys() & set(_DATES):
        try:
            plain[name] = read_day(values[name]).isoformat()
        except (AmbiguousDay, NotADay):
            raise Refusal("bad_date", _("Write the date like 115/07/09 or 2026-07-09."), field=name) from None
    return plain


def correct_listed(label: Certificate, correction: Correction) -> None:
    """The caller holds the holder's lock."""
    after = {name: new for name, (_before, new) in correction.changes.items()}
    start, end = (date.fromisoformat(after[name]) if name in after else getattr(label, name) for name in _DATES)
    if end < start:
        raise Refusal("ends_before_start", _("The label ends before it starts."), field="valid_until")
    if end > label.valid_until or start < label.valid_from:
        _check_longer(label, end)
    if "category" in after:
        _refile(label, after["category"])
    label.valid_from, label.valid_until = start, end
    label.save(update_fields=[*_DATES, "category"])


def _check_longer(label: Certificate, end: date) -> None:
    """A correction is no way round a renewal, or round a test that failed."""
    imported_at = label.origin.source.applied_at
    latest = months_after(timezone.localdate(imported_at), 12 * (settings.EMICERT_LABEL_YEARS + 1))
    if end > max(latest, label.valid_until):
        message = _("A correction cannot make this label last beyond %(day)s. That takes a renewal.")
        raise Refusal("too_long", message % {"day": day_text(latest)}, field="valid_until")
    for obstacle in (*label_replaced(label), *failures_against(label)):
        raise obstacle
    if case := label.product.applications.filter(kind=Kind.NEW, state__in=OPEN_STATES).first():
        message = _("Application %(reference)s asks for a new label for this product. It must be closed first.")
        raise Refusal("already_applied", message % {"reference": case})


def _refile(label: Certificate, category: str) -> None:
    product = label.product
    if category not in ("", *Category.values):
        raise Refusal("not_correctable", _("This cannot be changed as a typing mistake."), field="category")
    if category != product.category and product.commissions.exists():
        message = _("This cannot change once the product has gone to a laboratory.")
        raise Refusal("already_tested", message, field="category")
    label.category = category
    if category or not product.material_class:  # a description that is ready for a test keeps its category
        product.category = category
        product.save(update_fields=["category"])
