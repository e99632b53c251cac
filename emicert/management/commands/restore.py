from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from emicert.operations.backup import BadBackup, restore_backup


class Command(BaseCommand):
    help = "Restore a backup into an empty database, SQLite or PostgreSQL, and migrate it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            manifest = restore_backup(file)
        except (BadBackup, OSError) as error:
            raise CommandError(str(error), returncode=2) from None
        self.stdout.write(f"Restored {sum(manifest['rows'].values())} rows and {len(manifest['files'])} files.")
