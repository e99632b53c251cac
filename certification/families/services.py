"""Saying which model is tested, or that none need be."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from certification.families.coverage import models_of
from certification.families.lists import spelling_in
from certification.families.review import possible_equals
from certification.models import Application, Kind, State
from certification.parties import Party
from certification.services.applications import lock_case
from certification.workflow import check_party


def may_describe_family(case: Application) -> bool:
    """Until a laboratory has been told what to expect."""
    return case.state == State.DRAFT or case.awaits_first_laboratory


@transaction.atomic
def describe_family(
    *,
    actor: User,
    application: Application,
    tested_model: str | None = None,
    why_representative: str | None = None,
    without_test: bool | None = None,
    equivalents: dict[str, str] | None = None,
) -> Application:
    """What is not given stays as it is. `equivalents` gives, for each new model, the covered one that it equals."""
    case = lock_case(application)
    check_party(actor, case, Party.APPLICANT)
    if not may_describe_family(case):
        raise Refusal("not_a_draft", _("This application has been sent, so it cannot be edited."))
    if without_test and (case.kind != Kind.ADDITION or case.state != State.DRAFT):
        raise Refusal("test_needed", _("This application cannot go without a test."), field="without_test")
    before = case.tested_model
    if without_test is not None:
        case.without_test = without_test
    if tested_model is not None:
        case.tested_model = tested_model and _listed(models_of(case), tested_model, "tested_model")
    if why_representative is not None:
        case.why_representative = why_representative.strip()
    if equivalents is not None:
        new, equals = models_of(case), possible_equals(case)
        case.equivalents = {
            _listed(new, name, "equivalents"): _listed(equals, equal, "equivalents")
            for name, equal in equivalents.items()
        }
    if case.without_test:
        case.laboratory, case.tested_model, case.why_representative = None, "", ""
    else:
        case.equivalents = {}
    case.save()
    if case.submitted_at and case.tested_model != before:
        changes = {"tested_model": [before, case.tested_model]}
        audit.record(actor=actor, action="name_tested_model", subject=case, changes=changes)
    return case


def _listed(names: list[str], name: str, field: str) -> str:
    if found := name if name in names else spelling_in(names, name):
        return found
    raise Refusal(
        "unknown_model", _("“%(model)s” is not a model that can be named here.") % {"model": name}, field=field
    )
