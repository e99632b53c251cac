"""Leaving a laboratory after the application was sent. It is never a way to lose a result."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.letters import Letter
from accounts.models import Organisation
from accounts.refusals import Refusal
from accounts.services.notices import members_of, notify
from certification.models import Application, EarlierJob, Kind, State
from certification.parties import who_may_know
from emissions.services.commissions import set_frozen


def leaving_obstacles(case: Application, action: str) -> Iterator[Refusal]:
    if action == "reassign_laboratory" and not case.needs_test:
        yield Refusal("no_test_needed", _("This case has no laboratory."))
    elif action == "change_laboratory" and case.kind == Kind.SURVEILLANCE:
        yield Refusal("reviewers_choice", _("A reviewer chooses the laboratory of a surveillance retest."))
    elif action == "change_laboratory" and case.commission and case.commission.tests.exists():
        message = _("Results are on record, so only a reviewer can change the laboratory. Ask in a comment.")
        yield Refusal("already_tested", message)


def leave_laboratory(case: Application, successor: Organisation | None) -> None:
    """The job is frozen, and stays with its laboratory and on the case. The caller holds the case's lock."""
    if (job := case.commission) is None:
        return
    has_stopped = case.state == State.DECLINED
    if successor == case.laboratory and not has_stopped:
        raise Refusal("same_laboratory", _("The case is already at this laboratory."), field="laboratory")
    set_frozen(job, True)
    EarlierJob.objects.create(application=case, commission=job)
    if not has_stopped:
        notify(
            who_may_know(case, members_of(case.laboratory)),
            lambda: Letter(
                _("The test of %(product)s has gone to another laboratory.") % {"product": case.product},
                to_do=_("Stop work on it. What you have saved stays on record."),
            ),
            job.get_absolute_url(),
        )
