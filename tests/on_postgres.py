"""Runs the database tests on a PostgreSQL of their own, or on SQLite if there is none. Arguments go to pytest."""

import os
import subprocess
import sys

from tests.servers.prepared import migrated_postgres
from tests.servers.services import Missing

PYTEST = [sys.executable, "-m", "pytest", "-m", "django_db and not sqlite_only", *sys.argv[1:]]

if __name__ == "__main__":
    try:
        with migrated_postgres() as postgres:
            sys.exit(subprocess.call(PYTEST, env={**os.environ, "TEST_DATABASE_URL": postgres.new_database()}))
    except Missing as reason:
        print(f"The database tests cannot run on PostgreSQL: {reason}")
        sys.exit(1 if os.environ.get("CI") else subprocess.call(PYTEST))
