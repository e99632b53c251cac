"""The demo's own signing key. Like its accounts, it protects nothing."""

from pathlib import Path

from django.conf import settings

from certification.issuing.keys import write_self_signed_key


def make_demo_key() -> None:
    if settings.EMICERT_SIGNING_KEY_FILE and not (path := Path(settings.EMICERT_SIGNING_KEY_FILE)).exists():
        write_self_signed_key(path, name="Fictional certification body (demo key)", password="", years=10)
