import gc
import os
import sqlite3
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

import pytest
from django.core.cache import cache
from django.core.management.commands import flush
from django.db.models.signals import post_save
from django.utils import translation
from hypothesis import HealthCheck, settings

from accounts.append_only import remove_guards
from body import identity
from emicert.translations.catalogues import compile_catalogues
from tests.servers.prepared import empty_sqlite

gc.set_threshold(50_000)  # by default, much of a run goes on sweeping Django's long-lived objects
compile_catalogues(Path(__file__).parent.parent / "locale")
settings.register_profile(
    "quick", derandomize=True, max_examples=80, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_collection_modifyitems(config, items):
    """The run on PostgreSQL repeats the database tests. Those marked `postgres` belong to it alone."""

    def belongs(item):
        if "TEST_DATABASE_URL" in os.environ:
            return item.get_closest_marker("django_db")
        return not item.get_closest_marker("postgres")

    # The slow files go first, so that no process is left alone with one at the end.
    items[:] = sorted(filter(belongs, items), key=lambda item: item.path.parent.name not in ("browser", "system"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """Fills the database in memory before Django opens it, so that it finds no migration to run."""
    with closing(sqlite3.connect("file:memorydb_default?mode=memory&cache=shared", uri=True)) as memory:
        if "TEST_DATABASE_URL" not in os.environ:
            with closing(sqlite3.connect(f"{empty_sqlite().as_uri()}?immutable=1", uri=True)) as migrated:
                migrated.backup(memory)
        yield


@pytest.fixture(autouse=True, scope="session")
def _flush_past_the_guards():
    """Django empties the tables after a transactional test, and its post_migrate puts the triggers back."""
    real = flush.Command.handle

    def handle(command, **options):
        remove_guards()
        return real(command, **options)

    with patch.object(flush.Command, "handle", handle):
        yield


@pytest.fixture(autouse=True, scope="session")
def _every_deed_has_its_sentence():
    from accounts.models import AuditEntry
    from emicert.trail.sentences import SENTENCES

    def check(instance, raw, **_):
        assert raw or (instance.subject_type, instance.action) in SENTENCES, f"The trail has no words for: {instance}"

    post_save.connect(check, AuditEntry)
    yield


@pytest.fixture(autouse=True)
def _fresh_process_state(monkeypatch):
    # No clock decides how many queries a page makes.
    monkeypatch.setattr(identity, "REMEMBERED_S", float("inf"))
    identity.remember(identity.unset_identity())
    yield
    cache.clear()
    translation.deactivate()
