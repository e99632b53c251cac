"""A short list of labels from before emicert, and a claim that waits for the operator."""

from datetime import timedelta

from django.utils import timezone

from accounts.models import User
from certification.importing.claims import claim_holder
from certification.importing.services import apply_import, preview_import
from certification.models import ImportedHolder, LabelImport
from emicert.demo.cases import example_document
from emissions.exports.spreadsheets import table_bytes

_CLAIMED, _UNCLAIMED = "虛構老牌塗料股份有限公司", "虛構老牌地板有限公司"


def load_imported_labels(operator: User, claimant: User) -> None:
    if LabelImport.objects.exists():
        return
    today = timezone.localdate()
    period = (today - timedelta(days=1000), today + timedelta(days=460))
    rows = [
        ("核定編號", "建材名稱", "公司名稱", "啟用日期", "截止日期", "標章類別", "建材類別"),
        ("OLD0000001(續)", "虛構室內乳膠漆", _CLAIMED, *period, "健康", "塗料類"),
        ("OLD0000002", "虛構超耐磨地板", _UNCLAIMED, *period, "健康", "地板類"),
        ("OLD0000003", "虛構再生地磚", _UNCLAIMED, *period, "再生", "地板類"),
    ]
    source = preview_import(actor=operator, content=table_bytes(rows, "csv"), name="fictional-labels.csv")
    apply_import(actor=operator, source=source)
    claim_holder(
        actor=claimant,
        holder=ImportedHolder.objects.get(name=_CLAIMED),
        claimant=claimant.organisations[0],
        statement="A fictional claim: the company has changed its name.",
        content=example_document("a change of name"),
        name="change-of-name.pdf",
    )
