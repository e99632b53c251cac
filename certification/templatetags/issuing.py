"""A label's certificates and the signing key, on pages that are about more than those."""

from typing import Any

from django import template

from accounts.models import User
from certification.issuing.health import key_health
from certification.issuing.record import entries_of, gets_stored_files, is_latest_unsigned
from certification.issuing.reissuing import why_not_reissue
from certification.issuing.services import earns_certificate
from certification.models import Certificate
from certification.parties import sees_internal

register = template.Library()


@register.inclusion_tag("certification/issuing/link.html")
def certificate_link(label: Certificate) -> dict[str, Any]:
    return {"label": label, "has_certificate": earns_certificate(label), "is_unsigned": is_latest_unsigned(label)}


@register.inclusion_tag("certification/issuing/record.html", takes_context=True)
def certificate_record(context: template.Context, label: Certificate) -> dict[str, Any]:
    user = context["user"]
    return {
        "label": label,
        "entries": entries_of(label, user),
        "may_download": gets_stored_files(user, label),
        "may_reissue": isinstance(user, User) and sees_internal(user, label) and not why_not_reissue(label),
    }


@register.inclusion_tag("certification/issuing/scanned.html")
def scanned_certificate(label: Certificate, serial: str) -> dict[str, Any]:
    """A certificate's QR code names its serial."""
    entries = entries_of(label, None) if serial else []
    entry = next((one for one in entries if str(one.serial) == serial), None)
    return {"is_scanned": bool(serial), "entry": entry}


@register.inclusion_tag("certification/issuing/key_notice.html")
def signing_key_notice() -> dict[str, Any]:
    return {"health": key_health(), "is_linked": True}
