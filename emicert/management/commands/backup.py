from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from emicert.operations.backup import BadBackup, write_backup


class Command(BaseCommand):
    help = "Write the database and all uploaded files to one zip."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if file.exists():
            raise CommandError(f"{file} already exists. Choose another name.", returncode=2)
        try:
            manifest = write_backup(file)
        except (BadBackup, OSError) as error:
            raise CommandError(f"No backup was made. {error}", returncode=2) from None
        self.stdout.write(f"Wrote {sum(manifest['rows'].values())} rows and {len(manifest['files'])} files to {file}.")
        if manifest["missing_files"]:
            raise CommandError(f"These files were missing from the store: {', '.join(manifest['missing_files'])}")
