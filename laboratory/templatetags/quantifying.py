"""The part of a job's page that tells of its exports and its identified compounds."""

from typing import Any

from django import template

from emissions.models import ChamberTest, Commission
from laboratory.models import Quantification
from laboratory.services.identifying import counted_but_not_quantified
from laboratory.services.quantifying import quantification_behind

register = template.Library()


@register.inclusion_tag("laboratory/exports/of_job.html", takes_context=True)
def job_exports(context: template.RequestContext, commission: Commission, test: ChamberTest | None) -> dict[str, Any]:
    user: Any = context.request.user
    saved = quantification_behind(test) if test else None
    identified = list(commission.identified.all())
    return {
        "commission": commission,
        "test": test,
        "saved": saved if saved and Quantification.objects.visible_to(user).contains(saved) else None,
        "identified": identified,
        "counted": counted_but_not_quantified(commission) if identified else [],
        "may_change": commission.laboratory in user.organisations and not commission.is_frozen,
    }
