"""What must hold before a move on a label."""

from collections.abc import Iterator

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.dates import day_text
from accounts.models import Organisation
from accounts.refusals import Refusal
from certification.corrections.review import failed_elsewhere
from certification.deadlines import last_day_to_appeal
from certification.failures import failures_against
from certification.families.coverage import tests_covered_model
from certification.models import Certificate, Decision, Kind, LabelEvent, Standing
from certification.models.certificates import REVOKED_STANDINGS
from certification.workflow import MOVES
from emissions.analysis import Verdict
from emissions.models import Material


def label_obstacles(label: Certificate, action: str) -> Iterator[Refusal]:
    target, today = MOVES[action].target, timezone.localdate()
    if isinstance(target, Kind) and label.valid_until < today:
        yield Refusal("expired", _("The label has expired. A new application is needed."))
    elif isinstance(target, Kind) and label.awaits_first_renewal:
        yield from _before_first_renewal(label, target)
    elif target == Kind.RENEWAL and today < label.renewal_opens:
        yield Refusal("too_early", _("Renewal opens on %(day)s.") % {"day": day_text(label.renewal_opens)})
    elif action == "undo_revocation" and label.listed_number and not history_of(label).filter(action="revoke"):
        yield Refusal("decided_elsewhere", _("It was revoked before it was imported, so that cannot be undone here."))
    elif target == Standing.ACTIVE:
        if standing_after(label, action) == Standing.ACTIVE:
            yield from failures_against(label)
        yield from label_replaced(label)
    elif action in ("appeal_suspension", "appeal_revocation"):
        last = (
            history_of(label)
            .filter(action__in=["suspend", "revoke", "confirm_suspension", "confirm_revocation"])
            .last()
        )
        if not last and label.listed_number:
            yield Refusal(
                "decided_elsewhere", _("This was decided before the label was imported, so it cannot be appealed here.")
            )
        elif last and last.action.startswith("confirm"):
            yield Refusal("already_appealed", _("This decision has already been appealed."))
        elif last and today > last_day_to_appeal(last.created_at):
            yield appeal_too_late()


def _before_first_renewal(label: Certificate, kind: Kind) -> Iterator[Refusal]:
    """Renewal is open at any time, since it is the way to all the rest."""
    if kind in (Kind.ADDITION, Kind.CHANGE):
        message = _("This label was imported. Renew it here first, and then you can add models or change its details.")
        yield Refusal("renew_first", message)
    elif kind == Kind.SURVEILLANCE and not label.product.material_class:
        message = _("The list did not say what kind of material this is. Describe the product before a retest.")
        yield Refusal("not_described", message)


def counts_against_label(decision: Decision) -> bool:
    """A rejected surveillance, or a failed test of what the label covers, shows that what is on sale may not pass."""
    kind = decision.application.kind
    verdict = decision.analysis.verdict
    has_failed = verdict == Verdict.FAIL or (verdict != Verdict.PASS and failed_elsewhere(decision.application))
    covered_failed = has_failed and (kind == Kind.RENEWAL or tests_covered_model(decision.application))
    return decision.outcome == Decision.Outcome.REJECTED and (kind == Kind.SURVEILLANCE or covered_failed)


def standing_after(label: Certificate, action: str) -> Standing:
    """Overturning a revocation does not lift a suspension that came before it."""
    if action in ("uphold_label_appeal", "undo_revocation") and label.state in REVOKED_STANDINGS:
        suspensions = [LabelEvent.Kind.SUSPENDED, LabelEvent.Kind.IMPORTED_SUSPENDED]
        earlier = label.events.filter(kind__in=[*suspensions, LabelEvent.Kind.REINSTATED]).order_by("pk").last()
        if earlier and earlier.kind in suspensions:
            last = history_of(label).filter(action__in=["suspend", "appeal_suspension", "confirm_suspension"]).last()
            was_appealed = action == "undo_revocation" and last and last.action == "appeal_suspension"
            return Standing.SUSPENSION_APPEALED if was_appealed else Standing.SUSPENDED
    return Standing(MOVES[action].target)


def label_replaced(label: Certificate) -> Iterator[Refusal]:
    if later := Certificate.objects.filter(product=label.product_id, pk__gt=label.pk).first():
        yield Refusal("replaced", _("A later label, %(number)s, has taken its place.") % {"number": later})


def appeal_too_late() -> Refusal:
    return Refusal(
        "too_late", _("An appeal must be made within %(days)s days.") % {"days": settings.EMICERT_APPEAL_DAYS}
    )


def label_already_held(product: Material) -> Iterator[Refusal]:
    for label in Certificate.objects.current().filter(product=product):
        yield Refusal("already_labelled", _("This product already holds label %(number)s.") % {"number": label})


def is_approved_laboratory(laboratory: Organisation | None) -> Iterator[Refusal]:
    if laboratory is None or laboratory.kind != Organisation.Kind.LABORATORY or not laboratory.is_approved:
        yield Refusal("laboratory_not_approved", _("Choose an approved laboratory."), field="laboratory")
    elif laboratory.is_deserted:
        message = _("Nobody can act for this laboratory at present. Choose another.")
        yield Refusal("laboratory_deserted", message, field="laboratory")
