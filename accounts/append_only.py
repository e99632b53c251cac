"""Triggers by which the database itself refuses to change or delete a record.

A model asks for them with `immutable_when`, an SQL condition on `OLD`.
"""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper

ALWAYS = "1 = 1"
_REFUSAL = "'This record cannot be changed or deleted.'"
_POSTGRESQL_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION emicert_refuse() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE EXCEPTION {_REFUSAL} USING ERRCODE = 'integrity_constraint_violation'; END $$
"""


def _guards(connection: BaseDatabaseWrapper) -> Iterator[tuple[str, str, str, str]]:
    """Each trigger's name, table, event and condition."""
    tables = connection.introspection.table_names()
    events = ("UPDATE", "DELETE", "TRUNCATE") if connection.vendor == "postgresql" else ("UPDATE", "DELETE")
    for model in apps.get_models():
        table = model._meta.db_table
        if table in tables and (condition := getattr(model, "immutable_when", None)):
            yield from ((f"{table}_no_{event.lower()}", table, event, condition) for event in events)


def install_guards(using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    """After every migration, since SQLite drops a table's triggers when it alters the table."""
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_POSTGRESQL_FUNCTION)
        for name, table, event, condition in _guards(connection):
            trigger = f"{name} BEFORE {event} ON {table}"
            rows = "" if event == "TRUNCATE" else f"FOR EACH ROW WHEN ({condition})"
            if connection.vendor == "postgresql":
                cursor.execute(f"CREATE OR REPLACE TRIGGER {trigger} {rows} EXECUTE FUNCTION emicert_refuse()")
            else:
                cursor.execute(
                    f"CREATE TRIGGER IF NOT EXISTS {trigger} {rows} BEGIN SELECT RAISE(ABORT, {_REFUSAL}); END"
                )


def remove_guards(using: str = DEFAULT_DB_ALIAS) -> None:
    """For a restore, or a migration that must rewrite such records."""
    connection = connections[using]
    with connection.cursor() as cursor:
        for name, table, _event, _condition in _guards(connection):
            cursor.execute(
                f"DROP TRIGGER IF EXISTS {name}" + (f" ON {table}" if connection.vendor == "postgresql" else "")
            )
