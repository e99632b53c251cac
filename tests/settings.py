"""The embedded settings in a scratch folder, whatever the environment points at."""

import atexit
import os
import shutil
import tempfile

os.environ["EMICERT_DATA_DIR"] = tempfile.mkdtemp(prefix="emicert-test-")
atexit.register(shutil.rmtree, os.environ["EMICERT_DATA_DIR"], ignore_errors=True)
for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
    os.environ.pop(name, None)

from emicert.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_EAGER_PROPAGATES = True
