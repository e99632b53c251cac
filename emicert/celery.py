"""The Celery application: `celery -A emicert.celery worker`."""

import os

from celery import Celery
from celery.signals import setup_logging

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "emicert.settings")

app = Celery("emicert")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current application is per thread; a threaded server needs it as the default too.
app.set_default()


@setup_logging.connect
def _keep_djangos_logging(**signal: object) -> None:
    """Any receiver stops Celery from replacing the JSON logs with its own."""
