"""The applicant, as a case's page and the API show it."""

from dataclasses import dataclass
from datetime import datetime

from accounts.business_numbers import is_taiwanese
from accounts.models import User
from certification.applicants.standing import is_proved, particulars_of, proof_of
from certification.corrections.held import held_documents
from certification.models import Application, Document


@dataclass(frozen=True)
class Acceptance:
    by: User
    at: datetime
    version: int | None  # none: a signed copy is among the documents
    path: str


@dataclass(frozen=True)
class Summary:
    business_number: str
    is_foreign_number: bool
    proved_in: Application | None
    factory_name: str
    factory_address: str
    agreement: Acceptance | None


def summary_of(case: Application) -> Summary:
    company, own, agreement = case.applicant, particulars_of(case), None
    if own.terms and own.accepted_by and own.accepted_at:
        agreement = Acceptance(own.accepted_by, own.accepted_at, own.terms.number, own.terms.get_absolute_url())
    elif copy := held_documents(case).filter(kind=Document.Kind.AGREEMENT).order_by("pk").last():
        agreement = Acceptance(copy.uploaded_by, copy.created_at, None, "")
    proof = proof_of(company) if is_proved(company) else None
    return Summary(
        business_number=company.tax_id,
        is_foreign_number=bool(company.tax_id) and not is_taiwanese(company.tax_id),
        proved_in=proof.application if proof else None,
        factory_name=own.factory_name,
        factory_address=own.factory_address,
        agreement=agreement,
    )
