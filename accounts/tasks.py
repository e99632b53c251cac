from celery import shared_task

from accounts.services import notices


@shared_task
def mail_notice(notice_id: int) -> None:
    notices.mail_notice(notice_id)


@shared_task
def sweep_mail() -> None:
    notices.sweep_mail()
