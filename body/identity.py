"""Who the site speaks for. Every page asks, so each process remembers the answer for a few seconds."""

import time
from contextlib import suppress

from django.db import InterfaceError, OperationalError

from body.models import Identity

REMEMBERED_S = 3.0


def unset_identity() -> Identity:
    return Identity(name_en="emicert")


_remembered = (unset_identity(), -float("inf"))  # and when it was read


def stored_identity() -> Identity:
    """Straight from the database, for whatever goes on the record: a certificate, an acceptance of the terms."""
    return Identity.objects.select_related("terms_version").order_by("revision").last() or unset_identity()


def current_identity() -> Identity:
    """At most `REMEMBERED_S` old. While the database is down, the last one known."""
    identity, read_at = _remembered
    if time.monotonic() - read_at >= REMEMBERED_S:
        with suppress(OperationalError, InterfaceError):
            identity = stored_identity()
        remember(identity)
    return identity


def last_known_identity() -> Identity:
    """Never touches the database."""
    return _remembered[0]


def remember(identity: Identity) -> None:
    global _remembered
    _remembered = (identity, time.monotonic())
