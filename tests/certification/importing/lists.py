"""Lists of labels of fictional companies, and their import."""

from datetime import timedelta

from django.utils import timezone

from certification.importing.claims import claim_holder, consent_to_claim
from certification.importing.services import apply_import, preview_import
from certification.models import Certificate
from tests.certification.factories import PDF
from tests.factories import make_user

HEADINGS = "核定編號,建材名稱,公司名稱,啟用日期,截止日期,標章類別,建材類別,狀態"
COMPANY = "虛構塗料股份有限公司"


def day(from_today):
    return timezone.localdate() + timedelta(days=from_today)


def row(
    number="OLD0000001", name="水性漆", company=COMPANY, start=-400, end=900, label_class="健康", category="", status=""
):
    start, end = (day(one) if isinstance(one, int) else one for one in (start, end))
    return f"{number},{name},{company},{start},{end},{label_class},{category},{status}"


def listed(*rows, headings=HEADINGS):
    return "\n".join([headings, *rows]).encode()


def import_rows(*rows):
    return apply_import(actor=None, source=preview_import(actor=None, content=listed(*rows), name="list.csv"))


def imported_label(number="OLD0000001", **cells):
    import_rows(row(number, **cells))
    return Certificate.objects.numbered(number).get()


def claim_for(maker, label):
    company, holder = maker.organisations[0], label.origin.holder
    return claim_holder(actor=maker, holder=holder, claimant=company, statement="Ours.", content=PDF, name="proof.pdf")


def hand_to_new_maker(label):
    maker = make_user("manufacturer")
    consent_to_claim(actor=make_user("operator"), claim=claim_for(maker, label), reason="The certificate agrees.")
    label.refresh_from_db()
    return maker
