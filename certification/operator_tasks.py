"""What waits for an operator. Each count is of what its own page would show them."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Membership, Organisation, User
from certification.importing.holders import claims_visible_to
from certification.models import Charge, Claim, Pick, Recheck
from certification.queue import review_queue
from certification.services.misuse import reports_visible_to
from emissions.models import Analysis, Commission


@dataclass(frozen=True)
class Task:
    key: str
    name: str
    count: int
    path: str


def tasks_for(operator: User) -> list[Task]:
    undecided = {"is_approved": False, "exclusion": ""}
    laboratories = Organisation.objects.filter(kind=Organisation.Kind.LABORATORY, **undecided)
    reviewers = Membership.objects.filter(
        organisation__kind=Organisation.Kind.CERTIFICATION_BODY, user__is_active=True, **undecided
    )
    charges, fees = Charge.objects.visible_to(operator), reverse("fees:charges")
    picks = Pick.objects.visible_to(operator).filter(due_on__lt=timezone.localdate(), excuse="").select_related("case")
    concealed = Commission.objects.filter(
        is_concealed=True, material__owner__in=operator.memberships.values("organisation")
    )
    failed = Analysis.objects.filter(status=Analysis.Status.FAILED).exclude(test__commission__in=concealed)
    tasks = [
        Task(
            "approvals",
            _("Laboratories and reviewers to approve"),
            laboratories.count() + reviewers.count(),
            reverse("accounts:approvals"),
        ),
        Task(
            "claims",
            _("Claims to imported labels"),
            claims_visible_to(operator).filter(state=Claim.State.WAITING).count(),
            reverse("certification:claims"),
        ),
        Task(
            "misuse",
            _("Open reports of misuse"),
            reports_visible_to(operator).filter(is_closed=False).count(),
            reverse("certification:misuse_reports"),
        ),
        Task(
            "rechecks",
            _("Rechecks that need a reviewer"),
            Recheck.objects.open_for(operator).count(),
            reverse("certification:rechecks"),
        ),
        Task(
            "overdue_cases",
            _("Overdue cases"),
            review_queue(operator, who="overdue").count(),
            reverse("certification:queue", query={"who": "overdue"}),
        ),
        Task(
            "overdue_retests",
            _("Overdue surveillance retests"),
            sum(pick.status == Pick.Status.OVERDUE for pick in picks),
            reverse("certification:surveillance"),
        ),
        Task("failed_analyses", _("Analyses that failed"), failed.count(), reverse("system")),
        *(
            Task(f"fees_{status}", name, charges.in_status(status).count(), f"{fees}?status={status}")
            for status, name in (
                (Charge.Status.OVERDUE, _("Overdue fees")),
                (Charge.Status.REFUND_DUE, _("Refunds to pay")),
            )
        ),
    ]
    return [task for task in tasks if task.count]
