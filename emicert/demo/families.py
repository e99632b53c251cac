"""A label that gained a size without a test, a draft that adds a family, and a correction that waits."""

from accounts.models import User
from certification.corrections.labels import correct_label
from certification.families.services import describe_family
from certification.models import Application, Certificate, Kind
from certification.requirements import approval_warnings, checklist, missing_documents
from certification.services.applications import update_draft
from certification.services.case_file import add_document, save_checklist
from certification.services.labels import move_label
from certification.services.moves import move_case
from emicert.demo.cases import example_document


def _addition(maker: User, label: Certificate, *models: str) -> Application:
    case = move_label(actor=maker, label=label, action="add_models")
    assert case
    return update_draft(actor=maker, application=case, proposal={"model_names": "\n".join(models)})


def load_family(maker: User, reviewer: User) -> None:
    label = Certificate.objects.valid().filter(product__name_en="Demo low-formaldehyde plywood").first()
    if label is None or label.cases.filter(kind=Kind.ADDITION).exists():
        return
    (tested,) = label.product.model_list
    case = _addition(maker, label, f"{tested} 3×6")
    case = describe_family(actor=maker, application=case, without_test=True, equivalents={f"{tested} 3×6": tested})
    for kind in missing_documents(case):
        add_document(actor=maker, application=case, kind=kind, content=example_document(kind), name=f"{kind}.pdf")
    case = move_case(actor=maker, application=case, action="submit")
    save_checklist(actor=reviewer, application=case, checked=checklist(case))
    move_case(actor=reviewer, application=case, action="approve", acknowledged=approval_warnings(case))
    _addition(maker, label, f"{tested} 5,5 mm", f"{tested} 12 mm", f"{tested} 18 mm")
    reason = "The sheet is 3 by 7 feet. 板材尺寸應為 3×7 尺。"
    correct_label(actor=maker, label=label, reason=reason, models={f"{tested} 3×6": f"{tested} 3×7"})
