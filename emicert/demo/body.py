"""The fictional body that runs the demo, and its made-up fees."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from unittest.mock import patch

from accounts.models import User
from body.models import Identity
from body.services import publish_terms, update_identity
from certification.fees.schedules import set_fees
from certification.fees.services import record_entry
from certification.models import Charge, ChargeEntry, FeeSchedule
from certification.models.applications import CLOSED_STATES


def load_body(operator: User) -> None:
    if not Identity.objects.exists():
        update_identity(
            actor=operator,
            name_en="Sample Certification Body",
            name_zh="示範驗證機構",
            address_en="1 Example Road, Fictional City",
            address_zh="虛構市範例路 1 號",
            contact_email="enquiries@example.test",
            signatory_name_en="Demo signatory",
            signatory_name_zh="示範簽署人",
            signatory_title_en="Head of certification",
            signatory_title_zh="驗證主管",
        )
        publish_terms(
            actor=operator,
            text_en="These terms are an example, and bind nobody.\n\n"
            "1. The applicant gives true information, and a specimen that stands for the product.\n"
            "2. The holder uses the label only for the listed models, and only while it is valid.\n"
            "3. The body may have the product tested again at any time.",
            text_zh="本條款僅為範例，不具約束力。\n\n"
            "1. 申請人應提供真實資料，以及足以代表產品的試體。\n"
            "2. 標章僅得於有效期間內，用於所列型號。\n"
            "3. 驗證機構得隨時再次檢測產品。",
        )
    if FeeSchedule.objects.exists():
        return
    # Set a few days ago, so that the latest cases are charged.
    with patch("django.utils.timezone.now", lambda: datetime.now(UTC) - timedelta(days=3, hours=12)):
        set_fees(
            actor=operator,
            currency="TWD",
            fee_new=Decimal(12_000),
            fee_renewal=Decimal(8_000),
            fee_addition=Decimal(4_000),
            instructions_en="These fees are made up for the demo. Pay nothing.",
            instructions_zh="費用為示範而虛構，請勿付款。",
        )


def load_payments(operator: User) -> None:
    if ChargeEntry.objects.filter(kind=ChargeEntry.Kind.PAYMENT).exists():
        return
    for charge in Charge.objects.filter(application__state__in=CLOSED_STATES).in_status(Charge.Status.UNPAID):
        record_entry(actor=operator, charge=charge, kind=ChargeEntry.Kind.PAYMENT, amount=charge.balance)
