"""Answers about the registry that a process may reuse, until a label changes or the day ends.

On PostgreSQL, triggers leave a random mark of every change, in the transaction that makes it. An answer is kept under
the marks and the date, which are read afresh each time, so no process can serve a stale one. SQLite reuses nothing.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from datetime import date
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.utils import timezone

from accounts.models import Organisation
from certification.models import Certificate, LabelSearch
from emissions.models import Material

Answer = TypeVar("Answer")
Edition = tuple[str, date]

_MOST_ANSWERS = 500
_ANY_CHANGE = "INSERT OR UPDATE OR DELETE OR TRUNCATE"
_WATCHED = {Certificate: _ANY_CHANGE, LabelSearch: _ANY_CHANGE, Material: "UPDATE", Organisation: "UPDATE"}
# A single counter would make writers wait for each other, and could deadlock with the locks that they hold.
_MARKS = """
    CREATE TABLE IF NOT EXISTS emicert_registry_mark (mark uuid PRIMARY KEY DEFAULT gen_random_uuid());
    INSERT INTO emicert_registry_mark DEFAULT VALUES;
    CREATE OR REPLACE FUNCTION emicert_mark_registry() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        DELETE FROM emicert_registry_mark WHERE mark IN (SELECT mark FROM emicert_registry_mark FOR UPDATE SKIP LOCKED);
        INSERT INTO emicert_registry_mark DEFAULT VALUES;
        RETURN NULL;
    END $$
"""

_answers: OrderedDict[Hashable, Any] = OrderedDict()
_lock = threading.Lock()


def install_marks(using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    """After every migration. The marks are no model, since a backup has no use for them."""
    database = connections[using]
    if database.vendor != "postgresql":
        return
    tables = database.introspection.table_names()
    with database.cursor() as cursor:
        cursor.execute(_MARKS)
        for model, events in _WATCHED.items():
            if (table := model._meta.db_table) in tables:
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER {table}_marks AFTER {events} ON {table} "
                    "EXECUTE FUNCTION emicert_mark_registry()"
                )


def current_edition() -> Edition | None:
    """It moves with the date, and with any change to a label, its search words, a product or a company."""
    if connection.vendor != "postgresql":
        return None
    with connection.cursor() as cursor:
        cursor.execute("SELECT string_agg(mark::text, '' ORDER BY mark) FROM emicert_registry_mark")
        marks = cursor.fetchone()[0]
    return (marks, timezone.localdate()) if marks else None


def remembered(edition: Edition | None, question: Hashable, work_out: Callable[[], Answer]) -> Answer:
    """The edition must be read before anything that the answer rests on. Threads share the answer: never change it."""
    if edition is None:
        return work_out()
    key = (edition, question)
    with _lock:
        if key in _answers:
            _answers.move_to_end(key)
            return _answers[key]
    answer = work_out()
    with _lock:
        _answers[key] = answer
        if len(_answers) > _MOST_ANSWERS:
            _answers.popitem(last=False)
    return answer
