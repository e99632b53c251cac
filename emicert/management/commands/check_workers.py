from typing import Any

from django.core.management.base import BaseCommand, CommandError

from emicert.operations.health import workers_are_alive


class Command(BaseCommand):
    help = "Fail unless a scheduled task has run lately."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        if not workers_are_alive():
            raise CommandError("No scheduled task has run lately.")
