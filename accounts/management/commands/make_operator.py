from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction

from accounts import audit
from accounts.models import User


class Command(BaseCommand):
    help = "Make an existing account an operator."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    @transaction.atomic
    def handle(self, *args: Any, email: str, **options: Any) -> None:
        user = User.objects.filter(email__iexact=email).first()
        if user is None:
            raise CommandError(f"No account has the address {email}. Sign up first.", returncode=2)
        user.is_operator = True
        user.save(update_fields=["is_operator"])
        audit.record(actor=None, action="make_operator", subject=user)
        self.stdout.write(f"{user.email} is an operator.")
