import re

from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import notify
from certification.models import Certificate, MisuseReport
from certification.parties import reviewers
from emissions.searching.words import joined


def reports_visible_to(user: User) -> QuerySet[MisuseReport]:
    """Never to anyone tied to the company that is reported."""
    if not user.oversees:
        return MisuseReport.objects.none()
    reports = MisuseReport.objects.exclude(label__holder__in=user.memberships.values("organisation"))
    if user.memberships.filter(organisation__kind=Organisation.Kind.MANUFACTURER).exists():
        reports = reports.exclude(label=None)  # it might be about their company
    return reports.select_related("label", "closed_by").order_by("is_closed", "-pk")


def _label_in(text: str) -> Certificate | None:
    if label := Certificate.objects.numbered(text).first():
        return label
    plain = joined(text).upper()
    serials = [("number__endswith", digits[:7]) for digits in re.findall(r"\d{7,}", plain)[:10]]
    candidates = Certificate.objects.filter(Q(*serials, _connector=Q.OR)) if serials else []
    return next((label for label in candidates if joined(label.number).upper() in plain), None)


@transaction.atomic
def report_misuse(*, seen_at: str, description: str, number: str = "", contact: str = "") -> MisuseReport:
    given = {"number": number, "seen_at": seen_at, "description": description, "contact": contact}
    if same := MisuseReport.objects.filter(is_closed=False, **given).first():
        return same
    label = _label_in(number) or _label_in(f"{description} {seen_at}")
    report = MisuseReport.objects.create(label=label, **given)
    audit.record(actor=None, action="report_misuse", subject=report)
    notify(
        reviewers(label),
        lambda: Letter(
            _("Someone has reported a misused label (%(report)s).") % {"report": report},
            to_do=_("Look into it, and close the report with what you found."),
        ),
        reverse("certification:misuse_reports"),
    )
    return report


@transaction.atomic
def close_report(*, actor: User, report: MisuseReport, outcome: str) -> None:
    if not reports_visible_to(actor).filter(pk=report.pk).exists():
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    if not MisuseReport.objects.filter(pk=report.pk, is_closed=False).update(
        is_closed=True, outcome=outcome, closed_by=actor
    ):
        raise Refusal("already_closed", _("This report is already closed."))
    audit.record(actor=actor, action="close_report", subject=report, reason=outcome)
