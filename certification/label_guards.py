"""What must hold before a move on a label."""

from collections.abc import Iterator
from datetime import timedelta

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.dates import day_text
from accounts.models import Organisation
from accounts.refusals import Refusal
from certification.models import Certificate, Decision, Kind, Standing
from certification.workflow import MOVES
from emissions.analysis import Verdict
from emissions.models import Material


def label_obstacles(label: Certificate, action: str) -> Iterator[Refusal]:
    target, today = MOVES[action].target, timezone.localdate()
    if isinstance(target, Kind) and label.valid_until < today:
        yield Refusal("expired", _("The label has expired. A new application is needed."))
    elif target == Kind.RENEWAL and today < label.renewal_opens:
        yield Refusal("too_early", _("Renewal opens on %(day)s.") % {"day": day_text(label.renewal_opens)})
    elif target == Standing.ACTIVE:
        if _has_unanswered_failure(label):
            yield Refusal("failed_retest", _("The last retest was rejected. A surveillance retest must pass first."))
        yield from label_already_held(label.product, other_than=label)
    elif action in ("appeal_suspension", "appeal_revocation"):
        last = (
            history_of(label)
            .filter(action__in=["suspend", "revoke", "confirm_suspension", "confirm_revocation"])
            .last()
        )
        if last and last.action.startswith("confirm"):
            yield Refusal("already_appealed", _("This decision has already been appealed."))
        elif last and timezone.now() > last.created_at + timedelta(days=settings.EMICERT_APPEAL_DAYS):
            yield appeal_too_late()


def counts_against_label(decision: Decision) -> bool:
    """A rejected surveillance, or a renewal whose test failed, shows that the product on sale may not pass."""
    kind = decision.application.kind
    failed_renewal = kind == Kind.RENEWAL and decision.analysis.verdict == Verdict.FAIL
    return decision.outcome == Decision.Outcome.REJECTED and (kind == Kind.SURVEILLANCE or failed_renewal)


def _has_unanswered_failure(label: Certificate) -> bool:
    retests = Decision.objects.filter(application__label=label, application__kind__in=[Kind.SURVEILLANCE, Kind.RENEWAL])
    for decision in retests.order_by("-pk"):
        if decision.outcome == Decision.Outcome.APPROVED or counts_against_label(decision):
            return decision.outcome != Decision.Outcome.APPROVED
    return False


def appeal_too_late() -> Refusal:
    return Refusal(
        "too_late", _("An appeal must be made within %(days)s days.") % {"days": settings.EMICERT_APPEAL_DAYS}
    )


def label_already_held(product: Material, other_than: Certificate | None = None) -> Iterator[Refusal]:
    for label in Certificate.objects.current().filter(product=product):
        if label != other_than:
            yield Refusal("already_labelled", _("This product already holds label %(number)s.") % {"number": label})


def is_approved_laboratory(laboratory: Organisation | None) -> Iterator[Refusal]:
    if laboratory is None or laboratory.kind != Organisation.Kind.LABORATORY or not laboratory.is_approved:
        yield Refusal("laboratory_not_approved", _("Choose an approved laboratory."), field="laboratory")
