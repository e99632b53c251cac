from celery import shared_task

from certification.services import announcements


@shared_task
def remind_of_expiry() -> None:
    announcements.remind_of_expiry()
