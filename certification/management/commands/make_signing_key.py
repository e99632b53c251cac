from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from body.identity import stored_identity
from certification.issuing.keys import write_self_signed_key

_YEARS = 10


class Command(BaseCommand):
    help = "Make a self-signed key for signing certificates. Its password is EMICERT_SIGNING_KEY_PASSWORD."
    requires_system_checks = []  # they would warn that the key is missing

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the PKCS#12 file to make, such as signing.p12")
        parser.add_argument("--name", default="", help="the signer's name; by default the body's own")

    def handle(self, *args: Any, file: Path, name: str, **options: Any) -> None:
        if not settings.EMICERT_SIGNING_KEY_PASSWORD:
            raise CommandError("Set EMICERT_SIGNING_KEY_PASSWORD first. The key is encrypted with it.", returncode=2)
        if not name.strip():
            if not (identity := stored_identity()).is_set:
                raise CommandError("The body has no name yet. Set it under Operations, or give --name.", returncode=2)
            name = identity.name
        try:
            write_self_signed_key(file, name=name.strip(), password=settings.EMICERT_SIGNING_KEY_PASSWORD, years=_YEARS)
        except OSError as error:
            raise CommandError(f"{file} cannot be made: {error.strerror}.", returncode=2) from None
        self.stdout.write(f"Made a key for {_YEARS} years. Set EMICERT_SIGNING_KEY_FILE={file.resolve()} and restart.")
        self.stdout.write("Keep a copy somewhere safe: backups do not hold it.")
