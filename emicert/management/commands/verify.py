from typing import Any

from django.core.management.base import BaseCommand, CommandError

from emicert.operations.verification import CHECKS


class Command(BaseCommand):
    help = "Check every stored hash, and recompute every verdict behind a label. Changes nothing."

    def handle(self, *args: Any, **options: Any) -> None:
        problems = 0
        for name, check in CHECKS.items():
            count = 0
            for subject, problem in check():
                count += 1
                if problem:
                    problems += 1
                    self.stdout.write(f"{subject}: {problem}.")
            self.stdout.write(f"Checked {name}: {count}.")
        if problems:
            raise CommandError(f"Problems found: {problems}.")
