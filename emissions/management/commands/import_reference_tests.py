from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from emissions.reference.loader import ABRI_CREDIT, ABRI_DIR, BadReferenceData, load_reference_tests


class Command(BaseCommand):
    help = "Add published tests to the emission database. With no folder, those of ABRI."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", nargs="?", type=Path)
        parser.add_argument("--credit", default="", help="the source, as it is to be shown")

    def handle(self, *args: Any, folder: Path | None, credit: str, **options: Any) -> None:
        if folder and not credit:
            raise CommandError("Say where the data comes from with --credit.", returncode=2)
        try:
            added = load_reference_tests(folder or ABRI_DIR, credit or ABRI_CREDIT)
        except BadReferenceData as error:
            raise CommandError(f"{error} Nothing was imported.", returncode=2) from None
        self.stdout.write(f"Tests added: {added}.")
