"""The beat schedule on a thread, for the embedded server."""

import threading
import time

from django.conf import settings
from django.db import close_old_connections
from django.utils.module_loading import import_string


def _run() -> None:
    due = dict.fromkeys(settings.CELERY_BEAT_SCHEDULE, 0.0)
    while True:
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items():
            if time.time() >= due[name]:
                due[name] = time.time() + entry["schedule"]
                import_string(entry["task"]).apply()
        close_old_connections()
        time.sleep(1)


def start() -> None:
    threading.Thread(target=_run, name="beat", daemon=True).start()
