"""A median worked out inside the database, so that no row has to be fetched."""

from statistics import median
from typing import Any

from django.db.models import Aggregate, FloatField


class _SqliteMedian:
    def __init__(self) -> None:
        self.values: list[float] = []

    def step(self, value: float | None) -> None:
        if value is not None:
            self.values.append(value)

    def finalize(self) -> float | None:
        return median(self.values) if self.values else None


class MedianOf(Aggregate):
    """Nulls are left out. SQLite has no such function, so it is given one."""

    template = "PERCENTILE_CONT(0.5) WITHIN GROUP (ORDER BY %(expressions)s)"
    output_field = FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        connection.ensure_connection()
        # Defining it twice fails while any other query is being read.
        if getattr(connection, "has_median", None) is not connection.connection:
            connection.connection.create_aggregate("emicert_median", 1, _SqliteMedian)
            connection.has_median = connection.connection
        return self.as_sql(compiler, connection, template="emicert_median(%(expressions)s)", **context)
