"""A job's reports, on its own page and on its case's."""

from typing import Any

from django import template

from emissions.models import Commission
from laboratory.reports.needs import details_for, lacks
from laboratory.reports.standing import Status, attached, issued, standing_of
from laboratory.services.reports import needs_second_person

register = template.Library()
register.filter(needs_second_person)


@register.inclusion_tag("laboratory/reports/list.html")
def report_list(commission: Commission) -> dict[str, Any]:
    return {"issued": issued(commission), "attached": attached(commission)}


@register.simple_tag
def report_work(commission: Commission) -> dict[str, Any]:
    """What the laboratory can do next about its report."""
    last, details = commission.reports.order_by("pk").last(), details_for(commission)
    return {
        "last": last,
        "status": last and standing_of(last).status,
        "has_only_its_own": not last and any(one.status == Status.CURRENT for _file, one in attached(commission)),
        "details": details,
        "lacks": lacks(commission, details),
    }
