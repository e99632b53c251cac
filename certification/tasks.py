from celery import shared_task

from certification.services import announcements, rechecks


@shared_task
def remind_of_expiry() -> None:
    announcements.remind_of_expiry()


@shared_task
def sweep_rechecks() -> None:
    rechecks.sweep()
