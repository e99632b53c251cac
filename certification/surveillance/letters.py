"""Who is told of a draw, and of retests that are late."""

from functools import partial

from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.letters import Letter
from accounts.models import User
from accounts.services.notices import members_of, notify
from certification.models import Application, Draw, Kind, Pick, State
from certification.parties import reviewers
from certification.surveillance.population import is_free_of


def _overseers() -> QuerySet[User]:
    return User.objects.filter(Q(is_operator=True) | Q(pk__in=reviewers().values("pk")), is_active=True)


def _drawn(draw: Draw, with_reason: bool) -> Letter:
    return Letter(
        _("%(sample)s was drawn by %(person)s.") % {"sample": draw.title, "person": draw.drawn_by},
        draw.reason if with_reason else "",
        _("Reviewers order a retest of each label on the list, in time for its results to be in."),
        draw.due_on,
    )


def announce_draw(draw: Draw) -> None:
    """Everyone is told, so that no draw is made quietly. Its reason may name a label."""
    for person in _overseers().exclude(pk=draw.drawn_by_id):
        notify([person], partial(_drawn, draw, is_free_of(person, draw.population)), draw.get_absolute_url())


def _staff(case: Application) -> QuerySet[User]:
    return members_of(case.laboratory).exclude(memberships__organisation=case.applicant_id)


def instruct_by_letter(case: Application) -> set[User]:
    """When a retest reaches a laboratory. Returns those who were written to."""
    assert case.commission
    staff = set(_staff(case))
    notify(staff, partial(_instructions, case), case.commission.get_absolute_url())
    return staff


def _instructions(case: Application) -> Letter:
    job = case.commission
    assert job
    steps = [job.sampling_instructions or _("Open the job, and accept or decline it.")]
    if job.is_concealed:
        steps.append(_("This retest is unannounced. Do not contact the manufacturer until you have the specimen."))
    return Letter(
        _("You are asked to retest %(product)s (%(reference)s).") % {"product": case.product, "reference": case},
        _("The certification body checks that labelled products still pass."),
        "\n".join(steps),
        job.results_wanted_on,
    )


def _late_picks(count: int) -> Letter:
    return Letter(
        _("Labels drawn for a retest that are overdue: %(count)s.") % {"count": count},
        _("Their due dates have passed, and their results are not in."),
        _("Order each retest, ask its laboratory for the results, or excuse the label with a reason."),
    )


def _late_job(case: Application) -> Letter:
    assert case.commission
    return Letter(
        _("The retest of %(product)s (%(reference)s) is overdue.") % {"product": case.product, "reference": case},
        _("The certification body has not had the results."),
        _("Send the results for review, or decline the job if you cannot do it."),
        case.commission.results_wanted_on,
    )


@transaction.atomic
def remind_of_overdue() -> None:
    """Once a week, however often this runs."""
    today = timezone.localdate()
    week = f"{today:%G-%V}"
    for person in _overseers():
        past_due = (
            Pick.objects.visible_to(person).filter(due_on__lt=today, excuse="").exclude(case__state=State.APPROVED)
        )
        if count := sum(pick.status == Pick.Status.OVERDUE for pick in past_due.select_related("case")):
            path = reverse("certification:surveillance")
            notify([person], partial(_late_picks, count), path, once_key=f"overdue picks {week}")
    late = Application.objects.filter(
        kind=Kind.SURVEILLANCE, state=State.TESTING, commission__results_wanted_on__lt=today
    )
    for case in late.with_parties():
        assert case.commission
        notify(
            _staff(case),
            partial(_late_job, case),
            case.commission.get_absolute_url(),
            once_key=f"overdue job {case.commission_id} {week}",
        )
