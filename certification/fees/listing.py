"""The list of charges, its totals, and its spreadsheets."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Q
from django.http import Http404, StreamingHttpResponse

from accounts.models import User
from certification.models import Charge
from certification.models.fees import ZERO, ChargeQuerySet
from emissions.exports.open_data import open_data_response
from emissions.exports.spreadsheets import CONTENT_TYPES

HOLDING = "holding"
_BATCH = 500


def charges_for(
    user: User, *, q: str = "", status: str = "", kind: str = "", since: date | None = None, until: date | None = None
) -> ChargeQuerySet:
    """Newest first. The dates are those of the notices."""
    charges = Charge.objects.visible_to(user)
    if status:
        charges = charges.holding() if status == HOLDING else charges.in_status(status)
    wanted = {"application__kind": kind, "issued_on__gte": since, "issued_on__lte": until}
    charges = charges.filter(**{lookup: value for lookup, value in wanted.items() if value})
    if q:
        named = Q(application__applicant__tax_id=q)
        for name in ("product__name_zh", "product__name_en", "applicant__name_zh", "applicant__name_en"):
            named |= Q((f"application__{name}__icontains", q))
        number = q.upper().removeprefix("A")
        charges = charges.filter(
            named | (Q(application=int(number)) if number.isdecimal() and len(number) < 12 else Q())
        )
    return charges.with_details().order_by("-pk")


@dataclass
class Outstanding:
    currency: str
    owed: Decimal = ZERO
    to_refund: Decimal = ZERO


def outstanding(charges: ChargeQuerySet) -> list[Outstanding]:
    """Currencies are never added together, and a refund is never set against another's debt."""
    totals: dict[str, Outstanding] = {}
    for status in (Charge.Status.UNPAID, Charge.Status.REFUND_DUE):
        for charge in charges.in_status(status).iterator(_BATCH):
            total = totals.setdefault(charge.currency, Outstanding(charge.currency))
            total.owed += max(charge.balance, ZERO)
            total.to_refund += charge.refund_due
    return list(totals.values())


def _charge_rows(charges: ChargeQuerySet) -> Iterator[list[object]]:
    yield [
        "case", "kind", "state", "company", "business_number", "product", "issued_on", "due_on", "currency", "amount",
        "paid", "waived", "refunded", "balance", "status",
    ]  # fmt: skip
    for charge in charges.iterator(_BATCH):
        case = charge.application
        yield [
            case.reference, case.kind, case.state, case.applicant.name, case.applicant.tax_id, case.product.name,
            charge.issued_on, charge.due_on, charge.currency, charge.amount, charge.paid, charge.waived,
            charge.refunded, charge.balance, charge.status.value,
        ]  # fmt: skip


def _entry_rows(charges: ChargeQuerySet) -> Iterator[list[object]]:
    """Only those that count, so that a sum of them is right."""
    yield ["case", "company", "kind", "day", "currency", "amount", "reference", "reason", "recorded_by"]
    for charge in charges.iterator(_BATCH):
        case = charge.application
        for entry in charge.standing_entries:
            yield [
                case.reference, case.applicant.name, entry.kind, entry.day, charge.currency, entry.amount,
                entry.reference, entry.reason, str(entry.actor or ""),
            ]  # fmt: skip


TABLES = {"charges": _charge_rows, "entries": _entry_rows}


def export_response(charges: ChargeQuerySet, table: str, kind: str) -> StreamingHttpResponse:
    if table not in TABLES or kind not in CONTENT_TYPES:
        raise Http404
    return open_data_response(TABLES[table](charges), f"fee-{table}", kind)
