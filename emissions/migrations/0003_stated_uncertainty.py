from typing import Any

from django.db import migrations, models


def mark_stated(apps: Any, schema_editor: Any) -> None:
    """Any other value was typed. A 15 may have been, or may be the default."""
    apps.get_model("emissions", "ChamberTest").objects.exclude(uncertainty_pct=15).update(uncertainty_is_stated=True)


class Migration(migrations.Migration):
    dependencies = [("emissions", "0002_layouts_and_start_date")]

    operations = [
        migrations.AddField(
            model_name="chambertest",
            name="uncertainty_is_stated",
            field=models.BooleanField(default=False, help_text="If not, `uncertainty_pct` is an assumption."),
        ),
        migrations.RunPython(mark_stated, migrations.RunPython.noop),
    ]
