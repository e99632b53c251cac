"""What has been mended, or waits to be, on the pages of a case, a label and the queue."""

from typing import Any

from django import template

from accounts.models import Role, User
from certification.corrections.held import CORRECTABLE_STATES
from certification.corrections.labels import waiting_corrections
from certification.corrections.review import jobs_left
from certification.corrections.spelling import wording_of
from certification.corrections.words import lines_of
from certification.families.coverage import has_choice_of_model
from certification.models import Application, Certificate
from certification.parties import Party, parties_of, sees_case_file
from certification.timeline import declined_jobs
from emissions.models import Commission

register = template.Library()


@register.inclusion_tag("certification/corrections/case_link.html")
def case_correction(user: User, case: Application) -> dict[str, Any]:
    wording = wording_of(case)
    is_open = case.state in CORRECTABLE_STATES and (wording.fields or wording.models)
    is_applicant = Party.APPLICANT in parties_of(user, case)
    return {
        "case": case,
        "may_correct": is_applicant and is_open,
        "may_name_model": is_applicant and case.awaits_first_laboratory and has_choice_of_model(case),
    }


@register.inclusion_tag("certification/corrections/earlier_jobs.html")
def earlier_jobs(user: User, case: Application) -> dict[str, Any]:
    """No laboratory sees another's, and a declined one has a row of its own."""
    jobs = jobs_left(case).filter(pk__in=Commission.objects.visible_to(user)).exclude(pk__in=declined_jobs(user, case))
    return {"jobs": [(job, job.current_test and job.current_test.current_analysis) for job in jobs]}


@register.inclusion_tag("certification/corrections/label_section.html")
def label_corrections(user: User, label: Certificate) -> dict[str, Any]:
    parties = parties_of(user, label)
    waiting = waiting_corrections().filter(label=label).first() if sees_case_file(user, label) else None
    return {
        "label": label,
        "waiting": waiting,
        "lines": lines_of(waiting) if waiting else [],
        "is_reviewer": Party.REVIEWER in parties,
        "is_holder": Party.APPLICANT in parties,
    }


@register.inclusion_tag("certification/corrections/waiting.html")
def corrections_to_decide(user: User) -> dict[str, Any]:
    waiting = waiting_corrections() if Role.REVIEWER in user.roles else []
    return {"waiting": [one for one in waiting if one.label and Party.REVIEWER in parties_of(user, one.label)]}
