"""Quality control on a job's page."""

from django import template
from django.urls import reverse

from emissions.models import Commission
from laboratory.models import QualityRecord
from laboratory.quality.concerns import concerns_of

register = template.Library()
register.filter(concerns_of)


@register.simple_tag
def quality_control_url(commission: Commission) -> str:
    """A laboratory that keeps records is led to them. Each page links to the other."""
    has_records = QualityRecord.objects.filter(instrument__laboratory=commission.laboratory_id).exists()
    return reverse("laboratory:rely" if has_records else "emissions:quality_control", args=[commission.pk])
