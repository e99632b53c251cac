"""The parts of a job on pages that belong to other packages."""

from typing import Any

from django import template
from django.core.paginator import Paginator

from accounts.dates import moment_text
from accounts.submission import asked
from emissions.models import Commission
from laboratory.accreditation import changes_of, cover_of
from laboratory.forms.jobs import JobFilterForm, MessageForm
from laboratory.forms.quantifying import FilesForm
from laboratory.jobs import Stage, job_number, job_of, next_step, own_jobs
from laboratory.models import Report
from laboratory.reports.standing import Status, standing_of
from laboratory.sampling.orders import reads_instructions
from laboratory.services.correspondence import side_of
from laboratory.services.quantifying import quantification_behind
from laboratory.specimens import age_days, days_text, differences, specimen_facts, specimen_of, started_on

register = template.Library()
register.filter("job_number", job_number)
register.filter("moment", moment_text)
_PAGE = 25


@register.filter
def stage_name(stage: str) -> str:
    return str(Stage(stage).label)


@register.inclusion_tag("laboratory/job/list.html", takes_context=True)
def job_list(context: template.RequestContext) -> dict[str, Any]:
    request: Any = context.request
    form = JobFilterForm(request.GET)
    filters = asked(form)
    page = Paginator(own_jobs(request.user, **filters), _PAGE).get_page(request.GET.get("page"))
    drafts = Report.objects.in_bulk([job.draft_id for job in page if job.draft_id])
    for job in page:
        job.draft = drafts.get(job.draft_id)
        job.awaits_signatory = job.draft and standing_of(job.draft).status == Status.DRAFT
    return {"form": form, "page": page, "is_filtered": any(filters.values())}


@register.inclusion_tag("laboratory/job/progress.html", takes_context=True)
def job_progress(context: template.Context, commission: Commission) -> dict[str, Any]:
    """Where the job stands and, for its laboratory, the one next step."""
    job, test, may_change = job_of(commission), context["test"], context["may_change"]
    return {
        "commission": job,
        "test": test,
        "may_change": may_change,
        "step": next_step(job) if may_change else "",
        "is_from_exports": test and may_change and quantification_behind(test),
        "files": FilesForm(),
        "cover": test and may_change and cover_of(test),
        "differences": differences(test) if test else [],
    }


@register.inclusion_tag("laboratory/job/instructions.html")
def job_instructions(commission: Commission) -> dict[str, Any]:
    return {"commission": job_of(commission)}


@register.inclusion_tag("laboratory/job/order.html", takes_context=True)
def job_order(context: template.Context, commission: Commission) -> dict[str, Any]:
    return {"commission": commission, "is_shown": reads_instructions(context["user"], commission)}


def _standing(commission: Commission) -> dict[str, Any]:
    test, age, laboratory = commission.current_test, age_days(commission), commission.laboratory
    return {
        "commission": commission,
        "test": test,
        "cover": test and cover_of(test),
        "corrections": changes_of(laboratory).filter(action="correct_accreditation").count() if laboratory else 0,
        "specimen": specimen_of(commission),
        "started_on": started_on(commission),
        "age": "" if age is None else days_text(age),
    }


@register.inclusion_tag("laboratory/job/standing.html")
def job_standing(commission: Commission) -> dict[str, Any]:
    return _standing(commission)


@register.inclusion_tag("laboratory/job/specimen_facts.html")
def job_specimen(commission: Commission) -> dict[str, Any]:
    specimen = specimen_of(commission)
    return {"commission": commission, "specimen": specimen, "facts": specimen_facts(specimen) if specimen else []}


@register.inclusion_tag("laboratory/job/summary.html")
def job_summary(commission: Commission) -> dict[str, Any]:
    """What a reviewer weighs, as rows of a list of facts."""
    return {**_standing(commission), "message_count": commission.messages.count()}


@register.inclusion_tag("laboratory/job/record.html", takes_context=True)
def job_record(context: template.Context, commission: Commission) -> dict[str, Any]:
    standing = _standing(commission)
    return {
        **standing,
        "may_change": context["may_change"],
        "facts": specimen_facts(standing["specimen"]) if standing["specimen"] else [],
        "tube_count": commission.tubes.count(),
        "letters": commission.messages.select_related("author", "organisation").order_by("pk"),
        "message_form": MessageForm() if side_of(context["user"], commission) and not commission.is_concealed else None,
    }
