"""Correcting a typing mistake in an application that has been sent."""

from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import User
from accounts.refusals import Refusal
from accounts.services.notices import members_of, notify
from certification.corrections.held import CORRECTABLE_STATES
from certification.corrections.review import jobs_left, start_review_again
from certification.corrections.spelling import (
    cases_touched,
    draft_correction,
    respell_case,
    respell_product,
    wording_of,
)
from certification.corrections.words import lines_of, recorded_changes
from certification.families.coverage import recorded_model
from certification.families.lists import spelling_in
from certification.models import Application, Correction, Kind, State
from certification.models.applications import REVIEWERS_STATES
from certification.parties import Party, who_may_know
from certification.refusals import wrong_state
from certification.services.announcements import reviewers_of
from certification.services.applications import lock_case
from certification.workflow import check_party


def check_may_correct(user: User, case: Application) -> None:
    check_party(user, case, Party.APPLICANT)
    if case.state not in CORRECTABLE_STATES:
        raise wrong_state(case)
    if not ((wording := wording_of(case)).fields or wording.models):
        raise Refusal("on_the_label", _("These details are on a label. Ask for the label to be corrected instead."))


@transaction.atomic
def correct_application(
    *, actor: User, application: Application, reason: str, models: Mapping[str, str] | None = None, **values: str
) -> Correction:
    """`models` gives the new spelling of each mistyped one. It takes effect at once, and the review starts again."""
    case = lock_case(application)
    check_may_correct(actor, case)
    correction = draft_correction(actor, case, reason, models or {}, values)
    _check_tested_model(case, correction.respelt_models)
    correction.application, correction.state = case, Correction.State.MADE
    correction.save()
    if case.kind == Kind.NEW:
        respell_product(actor, case.product, correction)
        audit.record(actor=actor, action="update_product", subject=case.product, changes=recorded_changes(correction))
    else:
        case.proposal |= {name: after for name, (_before, after) in correction.changes.items()}
        respell_case(case, correction.respelt_models)
    audit.record(actor=actor, action="correct_case", subject=case, reason=reason, changes=recorded_changes(correction))
    for touched in cases_touched(case, correction):
        start_review_again(touched)
        tell_of_correction(touched, correction, actor)
    return correction


def _check_tested_model(case: Application, respelt: dict[str, str]) -> None:
    """Once there are results, they cannot be passed off as another model's."""
    if not (case.needs_test and (case.current_analysis or jobs_left(case).exclude(tests=None).exists())):
        return
    recorded = recorded_model(case)
    for old in {case.tested_model, recorded} & respelt.keys():
        if not spelling_in([old, recorded], respelt[old]):
            message = _(
                "“%(model)s” has been tested, so its name can only be corrected to the one that the laboratory "
                "recorded. Otherwise, tell the reviewer in a comment."
            )
            raise Refusal("already_tested", message % {"model": old}, field="models")


def tell_of_correction(case: Application, correction: Correction, actor: User) -> None:
    """A laboratory learns the new words, and not the reason."""
    if case.submitted_at is None:
        return

    def what() -> str:
        return _("A typing mistake is corrected in %(product)s (%(reference)s).") % {
            "product": case.product,
            "reference": case,
        }

    def why() -> str:
        return "\n".join([correction.reason, *lines_of(correction)])

    path = case.get_absolute_url()
    if correction.application == case:
        notify(members_of(case.applicant).exclude(pk=actor.pk), lambda: Letter(what(), why()), path)
    if case.state in REVIEWERS_STATES or case.state == State.INFORMATION_REQUESTED:
        notify(
            reviewers_of(case).exclude(pk=actor.pk),
            lambda: Letter(what(), why(), _("Go through the checklist again."), case.due_on),
            path,
        )
    if case.commission and case.state != State.DECLINED:
        notify(
            who_may_know(case, members_of(case.laboratory).exclude(pk=actor.pk)),
            lambda: Letter(what(), "\n".join(lines_of(correction)), _("Check that your records and report agree.")),
            path,
        )
