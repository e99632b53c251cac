"""What a case must hold, and what a reviewer must confirm."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from certification.applicants.standing import ASKING_KINDS, applicant_documents, applicant_warnings
from certification.corrections.held import held_documents
from certification.corrections.review import corrections_checklist, earlier_run_warnings
from certification.families.review import family_checklist, model_warnings
from certification.models import Application, Document, Kind
from certification.models.applications import OPEN_STATES
from certification.rechecks import recheck_warnings
from emissions.findings import Severity
from emissions.models import Analysis
from emissions.models.materials import LONGEST_MODEL_LIST
from laboratory.accreditation import cover_of
from laboratory.quality.concerns import concerns_of
from laboratory.reports.standing import report_warnings
from laboratory.services.identifying import identified_warnings
from laboratory.specimens import specimen_warnings

_OF_THE_PRODUCT = [Document.Kind.CONFORMITY, Document.Kind.DECLARATION, Document.Kind.PHTHALATES]
_DOCUMENTS = {
    Kind.NEW: [Document.Kind.INSTALLATION, *_OF_THE_PRODUCT],
    Kind.RENEWAL: _OF_THE_PRODUCT,
    Kind.ADDITION: [Document.Kind.INSTALLATION, *_OF_THE_PRODUCT],
    Kind.CHANGE: [Document.Kind.CHANGE_EVIDENCE],
    Kind.SURVEILLANCE: [],
}
PROPOSAL_NAMES = {
    "model_names": gettext_lazy("Models to add"),
    "name_zh": gettext_lazy("New name in Chinese"),
    "name_en": gettext_lazy("New name in English"),
    "description": gettext_lazy("New description"),
    "company_name_zh": gettext_lazy("New company name in Chinese"),
    "company_name_en": gettext_lazy("New company name in English"),
}
PROPOSAL_FIELDS = {
    Kind.ADDITION: ("model_names",),
    Kind.CHANGE: ("name_zh", "name_en", "description", "company_name_zh", "company_name_en"),
}


def required_documents(case: Application) -> list[Document.Kind]:
    of_the_product = [
        kind for kind in _DOCUMENTS[Kind(case.kind)] if kind != Document.Kind.PHTHALATES or case.product.is_plasticised
    ]
    return [*of_the_product, *applicant_documents(case)]


@dataclass(frozen=True)
class DocumentToPrepare:
    kind: Document.Kind
    only_if: str = ""


def documents_to_prepare(kind: Kind) -> list[DocumentToPrepare]:
    """All that `required_documents` may ask of such a case."""
    conditions = {Document.Kind.PHTHALATES: _("Only for a product of PVC, or with other plasticisers.")}
    of_the_applicant = {
        Document.Kind.REGISTRATION: _("Only until a reviewer has confirmed who the company is."),
        Document.Kind.FACTORY: _("Not needed if you type the name and address into the application."),
        Document.Kind.AGREEMENT: _("Not needed if you accept the agreement in the application."),
    }
    kinds = [*_DOCUMENTS[kind], *(of_the_applicant if kind in ASKING_KINDS else ())]
    return [DocumentToPrepare(one, (conditions | of_the_applicant).get(one, "")) for one in kinds]


def missing_documents(case: Application) -> list[Document.Kind]:
    held = set(held_documents(case).values_list("kind", flat=True))
    return [kind for kind in required_documents(case) if kind not in held]


def checklist(case: Application) -> dict[str, str]:
    items = {kind.value: _("In order: %(document)s") % {"document": kind.label} for kind in required_documents(case)}
    if Document.Kind.REGISTRATION in items:
        items[Document.Kind.REGISTRATION] = _("The company registration shows this company's name and business number")
    items |= family_checklist(case) | corrections_checklist(case)
    if not case.needs_test:
        return items | {"same_product": _("The product's make-up and manufacture are unchanged")}
    return items | {
        "specimen": _("The specimen stands for the product and all its models"),
        "test_report": _("The test, its earlier revisions and its quality control are in order"),
    }


def warnings_of(analysis: Analysis | None) -> dict[str, str]:
    """What an approval must acknowledge, by code."""
    found: dict[str, str] = {}
    if analysis and analysis.result:
        for finding in analysis.result.findings:
            if finding.severity == Severity.WARNING:
                found[finding.code] = f"{found.get(finding.code, '')} {finding.message}".strip()
        found |= cover_of(analysis.test).warnings | specimen_warnings(analysis.test)
        found |= recheck_warnings(analysis)
        found |= model_warnings(analysis.test.commission) | earlier_run_warnings(analysis.test.commission)
        found |= concerns_of(analysis.test) | identified_warnings(analysis.test) | report_warnings(analysis.test)
    return found


def approval_warnings(case: Application) -> dict[str, str]:
    """Those of the test and, while the case is open, of the applicant. Only reviewers and operators may read them."""
    return warnings_of(case.current_analysis) | (applicant_warnings(case) if case.state in OPEN_STATES else {})


def proposal_rows(case: Application) -> list[tuple[StrOrPromise, str]]:
    return [(name, case.proposal[key]) for key, name in PROPOSAL_NAMES.items() if key in case.proposal]


def longest_proposal(name: str) -> int:
    return {"model_names": LONGEST_MODEL_LIST, "description": 2000}.get(name, 200)
