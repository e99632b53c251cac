"""The embedded settings in a scratch folder, whatever the environment points at."""

import atexit
import os
import shutil
import tempfile

import environ

from tests.servers.prepared import MIGRATED

_postgres = os.environ.get("TEST_DATABASE_URL")
for name in [
    name for name in os.environ if name.startswith(("EMICERT_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "S3_"))
]:
    del os.environ[name]
os.environ["EMICERT_DATA_DIR"] = tempfile.mkdtemp(prefix="emicert-test-")
atexit.register(shutil.rmtree, os.environ["EMICERT_DATA_DIR"], ignore_errors=True)

from emicert.settings import *  # noqa: E402, F403

if _postgres:
    # Rows that are always rolled back mislead the planner into compiling small queries.
    _for_tests = {"TEST": {"TEMPLATE": MIGRATED}, "OPTIONS": {"options": "-c jit=off"}}
    DATABASES = {"default": environ.Env.db_url_config(_postgres) | _for_tests}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
EMICERT_DRAW_CERTIFICATES_AHEAD = False
CELERY_TASK_EAGER_PROPAGATES = True
EMICERT_RATES = dict.fromkeys(EMICERT_RATES, "100000/s")  # noqa: F405
