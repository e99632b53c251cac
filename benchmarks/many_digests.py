"""Leaves the labels of `many_labels` as the sweep would in time, each with its digest. Runs in `manage shell`."""

from django.db import connection

from certification.label_page.digests import summary_for
from certification.models import Certificate, Digest


def fill() -> None:
    """Their analyses are copies of one, so a digest is made for each category and copied to the rest."""
    labels = Certificate.objects.select_related("product").order_by("category", "-pk").distinct("category")
    for label in labels:
        summary_for(label)
    table = Digest._meta.db_table
    columns = ", ".join(field.column for field in Digest._meta.fields if field.name not in ("id", "analysis"))
    connection.cursor().execute(
        f"INSERT INTO {table} (analysis_id, {columns}) SELECT label.analysis_id, {columns} FROM {table} made "
        f"JOIN (SELECT DISTINCT analysis_id, category FROM {Certificate._meta.db_table}) label USING (category) "
        "WHERE made.analysis_id = ANY(%s) ON CONFLICT DO NOTHING",
        [[label.analysis_id for label in labels]],
    )
    connection.cursor().execute(f"VACUUM ANALYZE {table}")
