"""Whether a report still speaks for its test. It is worked out when read, since a report never changes."""

from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.audit import history_of
from emissions.models import Analysis, ChamberTest, Commission
from laboratory.accreditation import changes_of
from laboratory.models import Report, ReportFile, SignedReport
from laboratory.quality.concerns import concerns_of
from laboratory.reports.blocks import digest
from laboratory.reports.needs import DETAIL_NAMES, Details, lacks, last_issued
from laboratory.reports.wording import accreditation_of, content_of, prints_accreditation


class Status(TextChoices):
    DRAFT = "draft", gettext_lazy("Draft")
    STALE_DRAFT = "stale_draft", gettext_lazy("Out-of-date draft")
    CURRENT = "current", gettext_lazy("Current")
    OUT_OF_DATE = "out_of_date", gettext_lazy("Out of date")
    REPLACED = "replaced", gettext_lazy("Replaced")


@dataclass(frozen=True)
class Standing:
    status: Status
    why: str = ""  # it no longer holds


def standing_of(report: Report | SignedReport) -> Standing:
    if isinstance(report, SignedReport):
        if later := SignedReport.objects.filter(replaces=report).first():
            return _replaced(later)
        why = _revised(report.test)
    elif not report.is_authorised:
        why = _why_stale(report)
        return Standing(Status.STALE_DRAFT if why else Status.DRAFT, why)
    elif amendment := report.amendments.filter(authorisation__isnull=False).first():
        return _replaced(amendment)
    else:
        test = report.analysis.test
        why = _revised(test) or _judged_again(report.analysis) or _record_changed(report) or _new_concerns(report)
        why = why or _accreditation_lost(report)
    return Standing(Status.OUT_OF_DATE if why else Status.CURRENT, why)


def _replaced(later: Report | SignedReport) -> Standing:
    return Standing(Status.REPLACED, _("Replaced by %(later)s: %(reason)s") % {"later": later, "reason": later.reason})


def _revised(test: ChamberTest) -> str:
    message = _("It is about revision %(revision)s of the test, and a later one has been saved.")
    return message % {"revision": test.revision} if test.is_superseded else ""


def _judged_again(analysis: Analysis) -> str:
    done = analysis.test.analyses.filter(status=Analysis.Status.DONE, pk__gte=analysis.pk).order_by("pk")
    outcomes = list(done.values_list("verdict", "grade", "hcho_rate", "tvoc_rate"))
    return "" if outcomes[0] == outcomes[-1] else _("The test has been analysed again, with another result.")


def _record_changed(report: Report) -> str:
    since = history_of(report.commission).filter(created_at__gt=report.authorisation.created_at)
    if since.filter(action="record_specimen").exists():
        return _("The specimen's record has been changed since it was authorised.")
    if since.filter(action="identify_compounds").exists():
        return _("The list of identified compounds has been changed since it was authorised.")
    return ""


def _new_concerns(report: Report) -> str:
    return " ".join(text for code, text in concerns_of(report.analysis.test).items() if code not in report.concerns)


def _accreditation_lost(report: Report) -> str:
    """Only a correction can uncover a day, so without one there is nothing to work out."""
    laboratory = report.commission.laboratory
    assert laboratory
    since = changes_of(laboratory).filter(action="correct_accreditation", created_at__gt=report.created_at)
    if since.exists() and prints_accreditation(report) and not accreditation_of(report.analysis.test):
        return _("The accreditation that it prints has been corrected, and no longer covers the test.")
    return ""


def _why_stale(draft: Report) -> str:
    commission = draft.commission
    if commission.reports.filter(pk__gt=draft.pk).exists():
        return _("A later draft has been prepared.")
    if revised := _revised(draft.analysis.test):
        return revised
    details = Details(**{name: getattr(draft, name) for name in DETAIL_NAMES})
    is_same = draft.analysis == draft.analysis.test.current_analysis and not lacks(commission, details)
    if is_same and digest(content_of(draft)) == draft.sha256:
        return ""
    return _("Something that it prints has changed since it was prepared.")


def download_name(pdf: ReportFile | SignedReport, longest: int = 200) -> str:
    """The stored bytes cannot say that they no longer hold, so their name does."""
    status = standing_of(pdf.report if isinstance(pdf, ReportFile) else pdf).status
    return ("" if status == Status.CURRENT else f"{status.replace('_', '-').upper()}-") + pdf.name[-longest:]


def issued(commission: Commission) -> list[tuple[Report, Standing]]:
    """Newest first."""
    reports = commission.reports.authorised().select_related("authorisation", "analysis__test")
    return [(one, standing_of(one)) for one in reports.defer("content", "analysis__stored_result").order_by("-pk")]


def attached(commission: Commission) -> list[tuple[SignedReport, Standing]]:
    """Newest first."""
    signed = SignedReport.objects.filter(test__commission=commission).select_related("test", "attached_by")
    return [(one, standing_of(one)) for one in signed.order_by("-pk")]


def report_warnings(test: ChamberTest) -> dict[str, str]:
    """For an approval to acknowledge. A case needs no report, but one that the customer holds should be true."""
    last = last_issued(test.commission)
    if last and (why := standing_of(last).why):
        message = _("Report %(number)s is out of date, and has not been amended. %(why)s")
        return {"report_out_of_date": message % {"number": last.number, "why": why}}
    return {}
