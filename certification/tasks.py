from contextlib import suppress

from celery import shared_task

from certification.fees import letters as fee_letters
from certification.issuing.files import Unavailable, file_of
from certification.label_page import digests
from certification.models import IssuedCertificate
from certification.schemes import previews
from certification.services import announcements, quality_concerns, rechecks
from certification.surveillance import letters


@shared_task
def remind_of_expiry() -> None:
    announcements.remind_of_expiry()


@shared_task
def remind_of_overdue_fees() -> None:
    fee_letters.remind_of_overdue_fees()


@shared_task
def sweep_digests() -> None:
    digests.sweep()


@shared_task
def sweep_rechecks() -> None:
    rechecks.sweep()


@shared_task
def announce_quality_concerns(instrument_id: int | None = None) -> None:
    quality_concerns.announce_concerns(instrument_id)


@shared_task
def make_certificate_file(issue_id: int) -> None:
    with suppress(Unavailable):  # it is logged, and each download tries again
        file_of(IssuedCertificate.objects.get(pk=issue_id))


@shared_task
def remind_of_overdue_retests() -> None:
    letters.remind_of_overdue()


@shared_task
def preview_scheme(draft_id: int) -> None:
    previews.work_on(draft=draft_id)


@shared_task
def sweep_scheme_previews() -> None:
    previews.work_on()
