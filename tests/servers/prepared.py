"""Migrated databases, made once and copied, since migrating takes longer than most tests."""

import fcntl
import hashlib
import shutil
import subprocess
import sys
import tempfile
import zipfile

from tests.servers.processes import ROOT, clean_environment
from tests.servers.services import Postgres

_CACHE = ROOT / ".pytest_cache/prepared"
# What `migrate` puts into an empty database: its tables, their triggers, and the built-in schemes.
_SCHEMA = (
    "constraints.txt",
    "*/migrations/*.py",
    "*/models/*.py",
    "*/models.py",
    "*/apps.py",
    "accounts/append_only.py",
    "certification/remembering.py",
    "emissions/schemes/*.*",
)
_SOURCE = ("constraints.txt", *(f"{path.parent.name}/**/*.py" for path in sorted(ROOT.glob("*/apps.py"))))
MIGRATED = "emicert0"  # the database's name in a prepared cluster


def prepared(name, patterns, make, also=""):
    """`make` fills a folder, which is kept until a file that matches the patterns changes, or `also`."""
    files = [path for pattern in patterns for path in sorted(ROOT.glob(pattern))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files) + also.encode()).hexdigest()[:16]
    folder = _CACHE / name / digest
    _CACHE.mkdir(parents=True, exist_ok=True)
    with (_CACHE / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            shutil.rmtree(folder.parent, ignore_errors=True)
            folder.parent.mkdir()
            make(unfinished := folder.with_name("unfinished"))
            unfinished.rename(folder)
    return folder


def _migrate(folder, **settings):
    command = [sys.executable, "-m", "emicert", "manage", "migrate"]
    environment = clean_environment(EMICERT_DATA_DIR=str(folder), **settings)
    done = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def empty_sqlite():
    return prepared("sqlite", _SCHEMA, _migrate) / "emicert.sqlite3"


def upgraded(release):
    """The data folder of a release's `data.zip`, after `migrate`."""

    def make(folder):
        zipfile.ZipFile(release).extractall(folder)
        _migrate(folder)

    return prepared(f"release-{release.parent.name}", _SOURCE, make)


def migrated_postgres():
    """A server that holds the database `MIGRATED`."""

    def make(folder):
        with Postgres() as server, tempfile.TemporaryDirectory() as files:
            _migrate(files, DATABASE_URL=server.new_database(), SECRET_KEY="only-for-tests")
            server.copy_to(folder)

    return Postgres(prepared(f"postgresql-{Postgres.programs().parent.name}", _SCHEMA, make))
