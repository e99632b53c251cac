"""The Celery application: `celery -A emicert.celery worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "emicert.settings")

app = Celery("emicert")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current application is per thread; a threaded server needs it as the default too.
app.set_default()
