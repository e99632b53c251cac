"""Those who were put out used to look like those who wait. The audit trail says which is which."""

from typing import Any

from django.db import migrations

_EXCLUSIONS = {"leave": "ended", "withdraw_approval": "withdrawn"}


def mark_exclusions(apps: Any, schema_editor: Any) -> None:
    entries = apps.get_model("accounts", "AuditEntry").objects.filter(action__in=[*_EXCLUSIONS, "join", "approve"])
    for name in ("organisation", "membership"):
        for row in apps.get_model("accounts", name).objects.filter(is_approved=False):
            last = entries.filter(subject_type=f"accounts.{name}", subject_id=row.pk).order_by("pk").last()
            row.exclusion = _EXCLUSIONS.get(last.action, "") if last else ""
            row.save(update_fields=["exclusion"])


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_administrators_and_exclusions")]

    operations = [migrations.RunPython(mark_exclusions, migrations.RunPython.noop)]
