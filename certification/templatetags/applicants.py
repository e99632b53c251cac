from typing import Any

from django import template

from accounts.refusals import Refusal
from certification.applicants.services import check_may_name_factory
from certification.applicants.standing import ASKING_KINDS, resemblances_of
from certification.applicants.summary import summary_of
from certification.models import Application
from certification.models.applications import OPEN_STATES
from certification.parties import sees_case_file, sees_internal

register = template.Library()


@register.inclusion_tag("certification/applicants/panel.html", takes_context=True)
def applicant_panel(context: template.Context, case: Application, *, is_in_fold: bool = False) -> dict[str, Any]:
    user = context["user"]
    if not sees_case_file(user, case):
        return {}
    try:
        check_may_name_factory(user, case)
    except Refusal:
        may_name_factory = False
    else:
        may_name_factory = True
    shown = {"user": user, "case": case, "summary": summary_of(case), "has_factory": case.kind in ASKING_KINDS}
    if sees_internal(user, case) and case.state in OPEN_STATES:
        shown["resemblances"] = resemblances_of(case, case.applicant)
    return shown | {"may_name_factory": may_name_factory, "is_in_fold": is_in_fold}
