"""A laboratory's list of jobs, and the stage that each has reached."""

from typing import Any

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, TextChoices, Value, When
from django.db.models.functions import Coalesce, Least
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from emissions.models import Analysis, ChamberTest, Commission
from laboratory.models import Report


class Stage(TextChoices):
    NEW = "new", _("To be answered")
    AWAITING_SPECIMEN = "awaiting_specimen", _("Awaiting the specimen")
    RECEIVED = "received", _("Specimen received")
    STARTED = "started", _("Test started")
    MEASURED = "measured", _("Results saved")
    CLOSED = "closed", _("Sent or closed")
    DECLINED = "declined", _("Declined")


def job_number(commission: Commission) -> str:
    return f"J{commission.pk}"


def with_stages(commissions: QuerySet[Commission]) -> QuerySet[Any]:
    """Adds `stage`, `due_on`, `is_overdue`, `verdict` and `draft_id`, which is a report that nobody has authorised.

    A laboratory's own test is finished once it has results.
    """
    stage = Case(
        When(answer__is_declined=True, then=Value(Stage.DECLINED)),
        When(is_frozen=True, then=Value(Stage.CLOSED)),
        When(Exists(ChamberTest.objects.filter(commission=OuterRef("pk"))), then=Value(Stage.MEASURED)),
        When(specimen__started_at__isnull=False, then=Value(Stage.STARTED)),
        When(specimen__isnull=False, then=Value(Stage.RECEIVED)),
        When(for_certification=True, answer__isnull=True, then=Value(Stage.NEW)),
        default=Value(Stage.AWAITING_SPECIMEN),
    )
    is_done = Q(is_frozen=True) | Q(for_certification=False, stage=Stage.MEASURED)
    latest = Analysis.objects.filter(test__commission=OuterRef("pk")).order_by("-pk").values("verdict")[:1]
    later = Report.objects.filter(commission=OuterRef("commission"), pk__gt=OuterRef("pk"))
    draft = Report.objects.filter(~Exists(later), commission=OuterRef("pk"), authorisation=None).values("pk")
    days = ("answer__due_on", "results_wanted_on")
    staged: QuerySet[Any] = commissions.annotate(
        stage=stage, due_on=Coalesce(Least(*days), *days), verdict=Subquery(latest), draft_id=Subquery(draft)
    )
    return staged.annotate(
        is_open=Case(When(is_done, then=False), default=True),
        is_overdue=Case(When(is_open=True, due_on__lt=timezone.localdate(), then=True), default=False),
    )


def job_of(commission: Commission) -> Any:
    return with_stages(Commission.objects.filter(pk=commission.pk)).get()


def _matching(word: str) -> Q:
    names = ("material__name_zh", "material__name_en", "material__owner__name_zh", "material__owner__name_en")
    texts = (*names, "material__model_names", "specimen__model_name", "specimen__batch")
    found = Q(*((f"{text}__icontains", word) for text in texts), _connector=Q.OR)
    found |= Q(Exists(ChamberTest.objects.filter(commission=OuterRef("pk"), report_number__icontains=word)))
    key = {"J": "pk", "A": "application__pk"}.get(word[0].upper())
    return found | Q((key, int(word[1:]))) if key and word[1:].isdecimal() and len(word) < 12 else found


def own_jobs(user: User, *, q: str = "", stage: str = "") -> QuerySet[Any]:
    """Unsigned reports first, then open jobs: those to be answered, then the soonest due.

    `stage` may also be `open`, `overdue` or `unsigned`.
    """
    jobs = with_stages(
        Commission.objects.visible_to(user).filter(*map(_matching, q.split()), laboratory__in=user.organisations)
    )
    if stage:
        others = {"open": Q(is_open=True), "overdue": Q(is_overdue=True), "unsigned": Q(draft_id__isnull=False)}
        jobs = jobs.filter(others.get(stage, Q(stage=stage)))
    return jobs.select_related("material__owner", "answer", "specimen", "application").order_by(
        Case(When(draft_id__isnull=False, then=0), default=1),
        "-is_open",
        Case(When(stage=Stage.NEW, then=0), default=1),
        Case(When(is_open=True, then="due_on")).asc(nulls_last=True),
        "-pk",
    )


def next_step(job: Any) -> str:
    """What the laboratory would usually do next with an open job from `job_of`. It may skip any step before the run."""
    if test := job.current_test:
        return "quality_control" if test.quality_report.shortcomings else "send"
    if job.tubes.exists() and job.stage != Stage.RECEIVED:
        return "exports"
    steps = {Stage.NEW: "accept", Stage.AWAITING_SPECIMEN: "specimen", Stage.RECEIVED: "start"}
    return steps.get(job.stage, "tubes")
