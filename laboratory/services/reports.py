"""Preparing and authorising reports. They change no data, so a job under a decision can still have one."""

from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.files import file_fields
from accounts.letters import Letter
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import members_of, notify
from emissions.models import Commission
from emissions.services.commissions import lock_commission
from laboratory.jobs import job_number
from laboratory.models import Authorisation, Report, ReportPolicy, SignedReport
from laboratory.quality.concerns import concerns_of
from laboratory.reports.blocks import digest
from laboratory.reports.needs import DETAIL_NAMES, details_for, lacks, last_issued
from laboratory.reports.pdf import report_pdf
from laboratory.reports.standing import standing_of
from laboratory.reports.wording import analysts_of, content_of
from laboratory.services.profile import lock_laboratory, signatories_of

MAX_SIGNED_BYTES = 20 * 1024 * 1024


def check_is_own_job(actor: User, commission: Commission) -> Organisation:
    if commission.laboratory is None or commission.laboratory not in actor.organisations:
        raise NotAllowed("not_your_test", _("Only the laboratory that makes this test can report on it."))
    return commission.laboratory


def needs_second_person(laboratory: Organisation) -> bool:
    return ReportPolicy.objects.filter(laboratory=laboratory, needs_second_person=True).exists()


@transaction.atomic
def set_report_policy(*, actor: User, laboratory: Organisation, needs_second_person: bool) -> None:
    laboratory = lock_laboratory(actor, laboratory)
    ReportPolicy.objects.update_or_create(laboratory=laboratory, defaults={"needs_second_person": needs_second_person})
    audit.record(actor=actor, action="set_report_policy", subject=laboratory, needs_second_person=needs_second_person)


@transaction.atomic
def prepare_report(*, actor: User, commission: Commission, **given: Any) -> Report:
    """A draft, with its wording fixed. `given` holds fields of `Details`; the rest are carried forward."""
    commission = lock_commission(commission)
    laboratory = check_is_own_job(actor, commission)
    details = details_for(commission, **given)
    if lacking := lacks(commission, details):
        first = lacking[0]
        field = first.code if first.code in DETAIL_NAMES else None
        raise Refusal("report_lacks", first.message, field=field, lacks=[asdict(one) for one in lacking])
    test = commission.current_test
    assert test
    report = Report(
        commission=commission,
        analysis=test.current_analysis,
        number=f"{job_number(commission)}-R{commission.reports.authorised().count() + 1}",
        replaces=last_issued(commission),
        concerns=list(concerns_of(test)),
        prepared_by=actor,
        **asdict(details),
    )
    report.content = content_of(report)
    report.sha256 = digest(report.content)
    last = commission.reports.order_by("pk").last()
    if last and (last.sha256, last.analysis_id) == (report.sha256, report.analysis_id):
        return last
    report.save()
    audit.record(actor=actor, action="prepare_report", subject=commission, number=report.number, sha256=report.sha256)
    if obstacle_to_signing(actor, report):
        notify(
            [one.user for one in signatories_of(laboratory) if not obstacle_to_signing(one.user, report)],
            lambda: Letter(
                _("Report %(number)s on %(product)s awaits a signatory.") % _words(report),
                to_do=_("Read the draft, and authorise it if it is right."),
            ),
            report.get_absolute_url(),
        )
    return report


def _words(report: Report) -> dict[str, object]:
    return {"number": report.number, "product": report.commission.material, "laboratory": report.commission.laboratory}


def is_own_work(person: User, report: Report) -> bool:
    return person == report.prepared_by or person in analysts_of(report.analysis.test)


def obstacle_to_signing(person: User, report: Report) -> NotAllowed | None:
    laboratory = report.commission.laboratory
    if not (laboratory and signatories_of(laboratory).filter(user=person).exists()):
        return NotAllowed("not_a_signatory", _("Only one of the laboratory's signatories can authorise a report."))
    if needs_second_person(laboratory) and is_own_work(person, report):
        message = _("Your laboratory requires a signatory who neither saved the results nor prepared the report.")
        return NotAllowed("needs_second_person", message)
    return None


def _signature(actor: User, report: Report, sha256: str) -> dict[str, Any] | None:
    """What the actor's authorisation would say, or None if they have already given it."""
    laboratory = check_is_own_job(actor, report.commission)
    if sha256 != report.sha256:
        raise Refusal("not_as_seen", _("That is not the wording of this draft. Read it again."))
    if report.is_authorised:
        if report.authorisation.signatory == actor:
            return None
        raise Refusal("already_authorised", _("Another signatory has already authorised this report."))
    if obstacle := obstacle_to_signing(actor, report):
        raise obstacle
    if why := standing_of(report).why:
        raise Refusal("stale_draft", _("This draft cannot be authorised. %(why)s") % {"why": why})
    title = signatories_of(laboratory).get(user=actor).title
    return {"signatory": actor, "name": str(actor), "title": title, "is_own_work": is_own_work(actor, report)}


def authorise_report(*, actor: User, report: Report, sha256: str) -> Report:
    """`sha256` is that of the wording which the signatory read. Both languages are drawn from it, and stored.

    Drawing takes seconds, so it comes before the lock, and everything is checked again under the lock.
    """
    report = Report.objects.get(pk=report.pk)
    if signature := _signature(actor, report, sha256):
        signed = Authorisation(report_id=report.pk, number=report.number, created_at=timezone.now(), **signature)
        pdfs = {language: report_pdf(report, language, signed) for language, _name in settings.LANGUAGES}
        with transaction.atomic():
            report = lock_commission(report.commission).reports.get(pk=report.pk)
            if _signature(actor, report, sha256):
                _issue(report, signed, pdfs)
    return Report.objects.get(pk=report.pk)


def _issue(report: Report, authorisation: Authorisation, pdfs: dict[str, bytes]) -> None:
    actor, commission = authorisation.signatory, report.commission
    authorisation.save()
    hashes = {
        language: report.files.create(language=language, **file_fields(pdf, f"{report}-{language}.pdf")).sha256
        for language, pdf in pdfs.items()
    }
    audit.record(
        actor=actor,
        action="authorise_report",
        subject=commission,
        reason=report.reason,
        number=str(report),
        pdfs=hashes,
    )
    if commission.for_certification:
        notify(
            members_of(commission.material.owner).exclude(pk=actor.pk),
            lambda: Letter(
                _("%(laboratory)s has issued report %(number)s on %(product)s.") % _words(report),
                to_do=_("Download it for your records. A report is not a label."),
            ),
            report.get_absolute_url(),
        )


@transaction.atomic
def attach_signed_report(
    *,
    actor: User,
    commission: Commission,
    content: bytes,
    name: str,
    replaces: SignedReport | None = None,
    reason: str = "",
) -> SignedReport:
    """To the current revision. Several may stand together, such as one in each language."""
    commission = lock_commission(commission)
    check_is_own_job(actor, commission)
    if (test := commission.current_test) is None:
        raise Refusal("no_test", _("Upload the chamber run first."))
    if len(content) > MAX_SIGNED_BYTES:
        raise Refusal("too_large", _("The file is larger than 20 MB."), field="file")
    if not (name.lower().endswith(".pdf") and content.startswith(b"%PDF-")):
        raise Refusal("wrong_type", _("The file must be a PDF, with a name that ends in .pdf."), field="file")
    values = file_fields(content, name)
    standing = SignedReport.objects.filter(test__commission=commission, replacement__isnull=True)
    if same := standing.filter(test=test, sha256=values["sha256"], replaces=replaces).first():
        return same
    if replaces and replaces not in standing:
        raise Refusal(
            "not_replaceable", _("Choose one of this job's files that has not been replaced."), field="replaces"
        )
    if replaces and not reason.strip():
        raise Refusal("no_reason", _("Say what this amendment changes, and why."), field="reason")
    signed = test.signed_reports.create(replaces=replaces, reason=reason.strip(), attached_by=actor, **values)
    audit.record(actor=actor, action="attach_signed_report", subject=commission, reason=reason, sha256=signed.sha256)
    return signed
