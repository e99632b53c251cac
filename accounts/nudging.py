"""Telling a worker that the database holds work for it."""

import logging

from celery import current_app
from django.conf import settings
from django.utils.module_loading import import_string
from kombu.exceptions import OperationalError
from redis import RedisError

log = logging.getLogger(__name__)


def nudge(task: str, row_id: int) -> bool:
    """False if the broker is down. Nothing is lost then, because a sweep finds the row later."""
    if not settings.REDIS_URL:
        import_string(task).apply([row_id])
        return True
    try:
        with current_app.connection_for_write(transport_options={"max_retries": 0}) as connection:
            current_app.send_task(task, [row_id], connection=connection, ignore_result=True)
    except (OperationalError, RedisError, OSError):
        log.warning("The broker is unreachable, so %s(%s) waits for the next sweep", task, row_id)
        return False
    return True
