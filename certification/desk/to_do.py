"""What a manufacturer has to do, most urgent first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.conf import settings
from django.db.models import Min, QuerySet, TextChoices
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.audit import history_of
from accounts.models import Organisation, Role, User
from certification.corrections.held import CORRECTABLE_STATES, kinds_to_make_good
from certification.deadlines import last_day_to_answer, last_day_to_appeal
from certification.fees.money import money
from certification.guards import obstacles
from certification.importing.holders import namesakes_to_claim
from certification.label_guards import label_obstacles
from certification.models import Application, Certificate, Charge, Kind, Standing, State
from certification.models.applications import OPEN_STATES
from certification.models.certificates import months_after
from certification.requirements import missing_documents

_SOON = timedelta(days=14)


class Task(TextChoices):
    """In order of urgency, where no last day is near."""

    ANSWER = "answer", _("A reviewer is waiting for your answer")
    DOCUMENT = "document", _("A withdrawn document needs replacing")
    LABORATORY = "laboratory", _("The case needs a laboratory")
    SPECIMEN = "specimen", _("The laboratory is waiting for the specimen")
    FEE = "fee", _("A fee is to be paid")
    DRAFT = "draft", _("A draft has not been sent")
    RENEWAL = "renewal", _("Renewal is open")
    APPEAL = "appeal", _("You can still appeal")
    CLAIM = "claim", _("Labels were imported under your company's name")


_ACTIONS = {
    Task.ANSWER: _("Read the request"),
    Task.DOCUMENT: _("Add or replace a document"),
    Task.LABORATORY: _("Choose a laboratory"),
    Task.SPECIMEN: _("See what to send"),
    Task.FEE: _("See how to pay"),
    Task.DRAFT: _("Finish the draft"),
    Task.RENEWAL: _("Renew the label"),
    Task.APPEAL: _("Read the decision"),
    Task.CLAIM: _("Claim these labels"),
}


@dataclass(frozen=True)
class ToDo:
    task: Task
    subject: str
    path: str
    last_day: date | None = None
    since: date | None = None  # for what has no last day
    label_id: int | None = None

    @property
    def action(self) -> StrOrPromise:
        return _ACTIONS[self.task]

    @property
    def is_overdue(self) -> bool:
        return self.last_day is not None and self.last_day < timezone.localdate()

    @property
    def is_pressing(self) -> bool:
        return self.last_day is not None and self.last_day <= timezone.localdate() + _SOON


def to_do_for(user: User) -> list[ToDo]:
    """Last days that are past or near come first, soonest first. The rest follow the order of `Task`."""
    if not (companies := user.organisations_as(Role.MANUFACTURER)):
        return []
    cases = Application.objects.visible_to(user).filter(applicant__in=companies).select_related("product", "label")
    labels = Certificate.objects.filter(holder__in=companies).select_related("product")
    found = [*_of_open_cases(cases), *_fees(cases), *_renewals(labels), *_appeals(cases, labels), *_claims(companies)]
    return sorted(found, key=_urgency)


def _urgency(one: ToDo) -> tuple[date, int, date]:
    day = one.last_day or one.since or date.max
    return day if one.is_pressing else date.max, list(Task).index(one.task), day


def _of_case(task: Task, case: Application, path: str = "", last_day: date | None = None) -> ToDo:
    since = None if last_day else timezone.localdate(case.state_since)
    return ToDo(task, f"{case.product} · {case}", path or case.get_absolute_url(), last_day, since, case.label_id)


def _of_open_cases(cases: QuerySet[Application]) -> Iterator[ToDo]:
    for case in cases.filter(state=State.INFORMATION_REQUESTED):
        yield _of_case(Task.ANSWER, case, last_day=last_day_to_answer(case.state_since))
    for case in cases.filter(state__in=CORRECTABLE_STATES, documents__withdrawal__isnull=False).distinct():
        if set(kinds_to_make_good(case)) & set(missing_documents(case)):
            yield _of_case(Task.DOCUMENT, case, reverse("certification:documents", args=[case.pk]))
    for case in cases.filter(state=State.DECLINED).exclude(kind=Kind.SURVEILLANCE):
        yield _of_case(Task.LABORATORY, case)
    accepted = cases.filter(state=State.TESTING, commission__answer__is_declined=False)
    for case in accepted.filter(commission__specimen=None, commission__tests=None):
        yield _of_case(Task.SPECIMEN, case)
    for case in cases.filter(state=State.DRAFT):
        ends = case.label.valid_until if case.label and case.kind == Kind.RENEWAL else None
        if ends is None or ends >= timezone.localdate():  # or else it can no longer be sent
            yield _of_case(Task.DRAFT, case, last_day=ends)


def _fees(cases: QuerySet[Application]) -> Iterator[ToDo]:
    for charge in Charge.objects.filter(application__in=cases).in_status(Charge.Status.UNPAID).with_details():
        case = charge.application
        subject = f"{money(charge.balance, charge.currency)} · {case.product} · {case}"
        yield ToDo(Task.FEE, subject, charge.get_absolute_url(), charge.due_on, label_id=case.label_id)


def _of_label(task: Task, label: Certificate, path: str, last_day: date) -> ToDo:
    return ToDo(task, f"{label.product} · {label}", path, last_day, label_id=label.pk)


def _renewals(labels: QuerySet[Certificate]) -> Iterator[ToDo]:
    today = timezone.localdate()
    # A month more than enough, as months differ in length.
    ending = labels.filter(valid_until__range=(today, months_after(today, settings.EMICERT_RENEWAL_MONTHS + 1)))
    under_way = Application.objects.filter(kind=Kind.RENEWAL, state__in=OPEN_STATES).values("product")
    for label in ending.filter(state=Standing.ACTIVE).exclude(product__in=under_way):
        if label.renewal_opens <= today:
            path = reverse("certification:move_label", args=[label.number, "renew"])
            yield _of_label(Task.RENEWAL, label, path, label.valid_until)


def _appeals(cases: QuerySet[Application], labels: QuerySet[Certificate]) -> Iterator[ToDo]:
    recently = timezone.now() - timedelta(days=settings.EMICERT_APPEAL_DAYS + 2)
    for case in cases.filter(state=State.REJECTED, state_since__gte=recently):
        if not any(obstacles(case, "appeal")):
            yield _of_case(Task.APPEAL, case, last_day=last_day_to_appeal(case.state_since))
    for label in labels.filter(state__in=[Standing.SUSPENDED, Standing.REVOKED]):
        if last_day := last_day_to_appeal_label(label):
            yield _of_label(Task.APPEAL, label, reverse("certification:manage_label", args=[label.number]), last_day)


def last_day_to_appeal_label(label: Certificate) -> date | None:
    """None if there is no suspension or revocation that can still be appealed."""
    actions: dict[str, str] = {Standing.SUSPENDED: "appeal_suspension", Standing.REVOKED: "appeal_revocation"}
    if label.state not in actions or any(label_obstacles(label, actions[label.state])):
        return None
    decision = history_of(label).filter(action__in=["suspend", "revoke"]).last()
    return last_day_to_appeal(decision.created_at) if decision else None


def _claims(companies: list[Organisation]) -> Iterator[ToDo]:
    """A label must be claimed before it can be renewed, so the first to end sets the last day."""
    for holder in namesakes_to_claim(companies):
        ends = Certificate.objects.current().filter(holder=holder.organisation_id).aggregate(day=Min("valid_until"))
        yield ToDo(Task.CLAIM, holder.name, holder.get_absolute_url(), ends["day"])
