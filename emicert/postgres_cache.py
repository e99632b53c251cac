"""Django's database cache, with a write in one statement instead of five. Every call of the API makes one."""

import base64
import pickle
from datetime import UTC, datetime
from itertools import count
from typing import Any

from django.core.cache.backends.base import DEFAULT_TIMEOUT
from django.core.cache.backends.db import DatabaseCache
from django.db import connection

_WRITES_A_CULL = 100
_writes = count(1)


class PostgresCache(DatabaseCache):
    def __init__(self, table: str, params: dict[str, Any]) -> None:
        super().__init__(table, params)
        self._upsert = (
            f"INSERT INTO {connection.ops.quote_name(table)} (cache_key, value, expires) VALUES (%s, %s, %s) "
            "ON CONFLICT (cache_key) DO UPDATE SET value = excluded.value, expires = excluded.expires"
        )

    def set(self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> None:
        key_in_table, expiry = self.make_and_validate_key(key, version), self.get_backend_timeout(timeout)
        # Django's own write counts the entries and culls them, and ignores a key that is too long for the table.
        if expiry is None or len(key_in_table) > 255 or next(_writes) % _WRITES_A_CULL == 0:
            super().set(key, value, timeout, version)
            return
        stored = base64.b64encode(pickle.dumps(value, self.pickle_protocol)).decode()
        with connection.cursor() as cursor:
            cursor.execute(self._upsert, [key_in_table, stored, datetime.fromtimestamp(expiry, UTC)])
