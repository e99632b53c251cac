"""Runs the database tests on a PostgreSQL of their own. Arguments go to pytest."""

import os
import subprocess
import sys

from tests.servers.prepared import migrated_postgres
from tests.servers.services import Missing

if __name__ == "__main__":
    try:
        with migrated_postgres() as postgres:
            environment = {**os.environ, "TEST_DATABASE_URL": postgres.new_database()}
            sys.exit(subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=environment))
    except Missing as reason:
        print(f"The database tests were not repeated on PostgreSQL: {reason}")
        sys.exit(1 if os.environ.get("CI") else 0)
