"""What is known of a case's applicant, what is still to be shown, and what a reviewer must weigh."""

from collections.abc import Iterator
from zlib import crc32

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.business_numbers import comparable
from accounts.models import Organisation
from accounts.refusals import Refusal
from accounts.resemblance import Resemblance, check_name_is_free, identity_warnings, resembling
from body.identity import stored_identity
from certification.models import Application, Certificate, Document, ImportedHolder, Kind, Particulars, State

ASKING_KINDS = (Kind.NEW, Kind.RENEWAL)  # those that start a label's period
_COMPANY_NAMES = ("company_name_zh", "company_name_en")


def particulars_of(case: Application) -> Particulars:
    """Unsaved, if the case has none yet."""
    return Particulars.objects.filter(application=case).first() or Particulars(application=case)


def _approved(company: Organisation) -> QuerySet[Particulars]:
    return Particulars.objects.filter(application__applicant=company, approved_at__isnull=False).order_by(
        "-approved_at"
    )


def proof_of(company: Organisation) -> Particulars | None:
    """The latest approved case in which it showed its registration."""
    return next((one for one in _approved(company) if Document.Kind.REGISTRATION in one.documents), None)


def is_proved(company: Organisation) -> bool:
    proof = proof_of(company)
    return proof is not None and comparable(proof.number_when_approved or "") == comparable(company.tax_id)


def applicant_documents(case: Application) -> list[Document.Kind]:
    """Fixed when the case is sent. A factory and an acceptance need a document only if they were not entered."""
    if case.kind not in ASKING_KINDS:
        return []
    particulars = particulars_of(case)
    if case.submitted_at:
        return [Document.Kind(kind) for kind in particulars.documents]
    terms = stored_identity().terms_version
    is_needed = {
        Document.Kind.REGISTRATION: not is_proved(case.applicant),
        Document.Kind.FACTORY: not particulars.factory_name,
        Document.Kind.AGREEMENT: terms is not None and particulars.terms_id != terms.pk,
    }
    return [kind for kind, needed in is_needed.items() if needed]


def founding_case(label: Certificate) -> Application | None:
    """The one that started the label's present period, and so names its factory."""
    return label.cases.filter(kind__in=ASKING_KINDS, state=State.APPROVED).order_by("pk").last()


def factory_of(label: Certificate) -> str:
    if (case := founding_case(label)) is None:
        return ""
    particulars = particulars_of(case)
    return "\n".join(filter(None, (particulars.factory_name, particulars.factory_address)))


def _new_company_names(case: Application) -> dict[str, str]:
    return {field: case.proposal[field] for field in _COMPANY_NAMES if field in case.proposal}


def taken_names(case: Application) -> Iterator[Refusal]:
    for field, name in _new_company_names(case).items():
        try:
            check_name_is_free(name, case.applicant.kind, field=field, besides=case.applicant)
        except Refusal as refusal:
            yield refusal


def applicant_disabled(case: Application) -> Iterator[Refusal]:
    if not Organisation.objects.filter(pk=case.applicant_id, is_approved=True).exists():
        yield Refusal("applicant_disabled", _("An operator has disabled the company."))


def _changed_number(case: Application, company: Organisation) -> dict[str, str]:
    """The code holds the new number's checksum, so that acknowledging one change does not cover the next."""
    last, now = _approved(company).first(), comparable(company.tax_id)
    for before, text in (
        (
            last.number_when_approved if last else None,
            _("The business number was %(before)s at the company's last approval, and is now %(now)s."),
        ),
        (
            particulars_of(case).number_when_sent,
            _("The business number was %(before)s when this case was sent, and is now %(now)s."),
        ),
    ):
        if before is not None and comparable(before) != now:
            numbers = {"before": before or _("not given"), "now": company.tax_id or _("not given")}
            return {f"business_number_changed_{crc32(now.encode()):08x}": text % numbers}
    return {}


def resemblances_of(case: Application, company: Organisation) -> list[Resemblance]:
    """An imported holder that the company has claimed with an operator's consent is the company itself."""
    own = set(ImportedHolder.objects.filter(claimed_by=company).values_list("organisation", flat=True))
    return [one for one in resembling(company, _new_company_names(case).values()) if one.organisation.pk not in own]


def applicant_warnings(case: Application) -> dict[str, str]:
    """By code. They name other companies, so they are for reviewers and operators only."""
    company = Organisation.objects.get(pk=case.applicant_id)
    return identity_warnings(company, resemblances_of(case, company)) | _changed_number(case, company)
