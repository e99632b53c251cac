"""Narrowing the trail, for its page, its export and the API alike."""

import re
from datetime import date, datetime, time

from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import AuditEntry
from certification.models import Application, Certificate
from emicert.trail.sentences import TOPICS

_REFERENCE = re.compile(r"[Aa]([0-9]{1,15})")


class TrailForm(forms.Form):
    actor = forms.CharField(label=_("Person's name or email address"), max_length=254, required=False)
    q = forms.CharField(label=_("Case, label or words of a reason"), max_length=200, required=False)
    topic = forms.ChoiceField(
        label=_("Topic"), required=False, choices=[("", _("All")), *((key, one.name) for key, one in TOPICS.items())]
    )
    since = forms.DateField(label=_("First day"), required=False, widget=forms.DateInput({"type": "date"}))
    until = forms.DateField(label=_("Last day"), required=False, widget=forms.DateInput({"type": "date"}))


def narrowed(
    entries: QuerySet[AuditEntry],
    *,
    actor: str = "",
    q: str = "",
    topic: str = "",
    since: date | None = None,
    until: date | None = None,
) -> QuerySet[AuditEntry]:
    if actor:
        entries = entries.filter(Q(actor__email__iexact=actor) | Q(actor__name__icontains=actor))
    if q:
        entries = entries.filter(Q(reason__icontains=q) | _about(q))
    if topic:
        entries = entries.filter(subject_type__in=TOPICS[topic].subject_types)
    if since:
        entries = entries.filter(created_at__gte=_moment(since, time.min))
    if until:
        entries = entries.filter(created_at__lte=_moment(until, time.max))
    return entries


def _moment(day: date, hour: time) -> datetime:
    """Held within years that every time zone can shift."""
    return timezone.make_aware(datetime.combine(min(max(day, date(1900, 1, 1)), date(9000, 1, 1)), hour))


def _about(text: str) -> Q:
    """A label's entries include those of its cases, and a case's those of its test."""
    labels = Certificate.objects.numbered(text).values("pk")
    reference = _REFERENCE.fullmatch(text)
    cases = Application.objects.filter(Q(label__in=labels) | Q(pk=int(reference[1]) if reference else 0))
    return (
        Q(subject_type="certification.certificate", subject_id__in=labels)
        | Q(subject_type="certification.application", subject_id__in=cases.values("pk"))
        | Q(subject_type="emissions.commission", subject_id__in=cases.values("commission"))
    )
