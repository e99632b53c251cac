"""What a move writes down about the applicant. The caller holds the company's lock."""

from django.utils import timezone

from certification.applicants.public_numbers import public_numbers
from certification.applicants.standing import applicant_documents, particulars_of
from certification.models import Application, Certificate, Document
from certification.search import rebuild_entries


def record_sending(case: Application) -> None:
    """Before the case is marked as sent."""
    particulars = particulars_of(case)
    particulars.documents = [kind.value for kind in applicant_documents(case)]
    particulars.number_when_sent = case.applicant.tax_id
    if Document.Kind.AGREEMENT in particulars.documents:  # a signed copy took the place of an outdated acceptance
        particulars.terms = particulars.accepted_by = particulars.accepted_at = None
    particulars.save()


def record_approval(case: Application) -> None:
    particulars, shown = particulars_of(case), public_numbers([case.applicant])
    particulars.number_when_approved, particulars.approved_at = case.applicant.tax_id, timezone.now()
    particulars.save()
    if public_numbers([case.applicant]) != shown:
        rebuild_entries(Certificate.objects.filter(holder=case.applicant))
