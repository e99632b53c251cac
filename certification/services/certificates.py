"""What an approval does to a label."""

from datetime import date, timedelta

from django.conf import settings
from django.utils import timezone

from accounts import audit
from certification.families.coverage import record_family
from certification.families.lists import not_in, without_doubles
from certification.issuing.services import is_out_of_date, issue_certificate, reissue_where_changed
from certification.models import Application, Certificate, Decision, Kind, LabelCounter, LabelEvent
from certification.models.certificates import months_after
from certification.search import search_entry
from emissions.compounds import ANALYTES
from emissions.models import Analysis, Listing
from emissions.services.listings import publish

_EVENTS = {
    Kind.NEW: LabelEvent.Kind.ISSUED,
    Kind.RENEWAL: LabelEvent.Kind.RENEWED,
    Kind.ADDITION: LabelEvent.Kind.MODELS_ADDED,
    Kind.CHANGE: LabelEvent.Kind.CHANGED,
    Kind.SURVEILLANCE: LabelEvent.Kind.SURVEILLANCE_PASSED,
}


def last_valid_day(first_day: date, years: int) -> date:
    return months_after(first_day, 12 * years) - timedelta(days=1)


def _next_number() -> str:
    counter, _ = LabelCounter.objects.select_for_update().get_or_create(prefix=settings.EMICERT_LABEL_PREFIX)
    counter.last += 1
    while (
        Certificate.objects.filter(number=str(counter)).exists() or Listing.objects.filter(code=str(counter)).exists()
    ):
        counter.last += 1
    counter.save()
    return str(counter)


def give_effect(decision: Decision) -> None:
    """Called inside the transaction that records the approval."""
    case, today = decision.application, timezone.localdate()
    label = case.label or Certificate(
        number=_next_number(),
        holder=case.applicant,
        product=case.product,
        category=case.product.category,
        valid_from=today,
    )
    if case.kind in (Kind.NEW, Kind.RENEWAL):
        # An imported label may be renewed early, but one test never earns much more than one period.
        follows_on = label.pk and today >= label.renewal_opens
        start = max(today, label.valid_until + timedelta(days=1)) if follows_on else today
        label.valid_until = last_valid_day(start, settings.EMICERT_LABEL_YEARS)
        _rest_on(label, decision.analysis)
    elif case.kind == Kind.SURVEILLANCE and not label.is_measured:
        _rest_on(label, decision.analysis)
    _apply_proposal(case)
    case.label = label
    case.save(update_fields=["label"])
    record_family(decision, label)
    event = LabelEvent.Kind.ADDED_UNTESTED if case.without_test else _EVENTS[Kind(case.kind)]
    label.events.create(
        kind=event, day=today, valid_until=label.valid_until, approval=decision, actor=decision.decided_by
    )
    audit.record(actor=decision.decided_by, action=event, subject=label, case=case.reference)
    renamed = Certificate.objects.filter(holder=label.holder_id).select_related("product", "holder")
    for one in renamed if case.kind == Kind.CHANGE else renamed.filter(pk=label.pk):
        search_entry(one).save()
    if is_out_of_date(renamed.get(pk=label.pk)):
        issue_certificate(label=label, actor=decision.decided_by, reason=case.reference)
    if any(name.startswith("company_") for name in case.proposal):
        reissue_where_changed(holder=label.holder, actor=decision.decided_by, reason=case.reference)


def _rest_on(label: Certificate, analysis: Analysis) -> None:
    assert analysis.result
    assert analysis.hcho_rate is not None and analysis.tvoc_rate is not None
    share = max((analyte.rate or 0) / analyte.limit.value for analyte in analysis.result.analytes.values())
    label.analysis, label.grade, label.category = analysis, analysis.grade, label.product.category
    label.hcho_rate, label.tvoc_rate = analysis.hcho_rate, analysis.tvoc_rate
    label.hcho_is_limit, label.tvoc_is_limit = (analysis.result.analytes[name].qualifier == "<" for name in ANALYTES)
    label.hcho_text, label.tvoc_text = (analysis.result.analytes[name].rate_text for name in ANALYTES)
    label.level = label.Level.VERY_LOW if share <= 0.1 else label.Level.LOW if share <= 0.5 else label.Level.WITHIN
    label.save()
    publish(label.product, analysis, label.number)


def _apply_proposal(case: Application) -> None:
    product, company = case.product, case.applicant
    for name, value in case.proposal.items():
        subject, field = (company, name.removeprefix("company_")) if name.startswith("company_") else (product, name)
        before = getattr(subject, field)
        if field == "model_names":
            value = "\n".join([*product.model_list, *not_in(without_doubles(value.splitlines()), product.model_list)])
        setattr(subject, field, value)
        subject.save(update_fields=[field])
        audit.record(actor=None, action="changed", subject=subject, field=field, before=before, case=case.reference)
