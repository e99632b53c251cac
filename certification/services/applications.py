"""Opening a case and filling in its draft."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.services.organisations import lock_member_of
from certification.applicants.records import record_sending
from certification.applicants.standing import taken_names
from certification.corrections.laboratories import leave_laboratory
from certification.families.coverage import settle_tested_model
from certification.label_guards import is_approved_laboratory, label_already_held
from certification.models import Application, Certificate, Kind, State
from certification.models.applications import OPEN_STATES
from certification.parties import Party, had_a_part
from certification.refusals import already_applied
from certification.requirements import PROPOSAL_FIELDS
from certification.workflow import check_party
from emissions.models import Commission, Material
from emissions.services.commissions import lock_commission
from emissions.services.schemes import current_scheme_version, default_scheme_key, open_scheme_version


def lock_case(case: Application) -> Application:
    """The company's row comes first, and puts every change to its products, cases and labels in one order."""
    Organisation.objects.select_for_update(no_key=True).get(pk=case.applicant_id)
    case = Application.objects.get(pk=case.pk)
    if case.commission:
        case.commission = lock_commission(case.commission)
    return case


@transaction.atomic
def start_application(
    *, actor: User, product: Material, laboratory: Organisation | None = None, scheme: str = ""
) -> Application:
    """A draft. Starting twice gives the same one."""
    applicant = lock_member_of(actor, product.owner, Organisation.Kind.MANUFACTURER)
    for obstacle in label_already_held(product):
        raise obstacle
    case = open_case(actor, applicant, product, Kind.NEW, scheme=default_scheme_key())
    if case.state == State.DRAFT:
        return update_draft(actor=actor, application=case, laboratory=laboratory, scheme=scheme)
    if laboratory not in (None, case.laboratory) or scheme not in ("", case.scheme):
        raise already_applied(case)
    return case


def open_case(
    actor: User,
    applicant: Organisation,
    product: Material,
    kind: Kind,
    *,
    scheme: str,
    label: Certificate | None = None,
) -> Application:
    """The caller holds the applicant's lock."""
    if existing := product.applications.filter(kind=kind, state__in=OPEN_STATES).first():
        return existing
    case = Application.objects.create(
        kind=kind, applicant=applicant, product=product, label=label, scheme=scheme, created_by=actor
    )
    audit.record(actor=actor, action="start", subject=case)
    return case


@transaction.atomic
def update_draft(
    *,
    actor: User,
    application: Application,
    laboratory: Organisation | None = None,
    scheme: str = "",
    proposal: dict[str, str] | None = None,
) -> Application:
    """What is not given stays as it is."""
    case = lock_case(application)
    check_party(actor, case, Party.APPLICANT)
    if case.state != State.DRAFT:
        raise Refusal("not_a_draft", _("This application has been sent, so it cannot be edited."))
    if laboratory and case.needs_test:
        for obstacle in is_approved_laboratory(laboratory):
            raise obstacle
        case.laboratory = laboratory
    if scheme and case.kind in (Kind.NEW, Kind.RENEWAL):
        case.scheme = open_scheme_version(scheme).key
    if proposal is not None and case.kind in PROPOSAL_FIELDS:
        case.proposal = {name: proposal[name] for name in PROPOSAL_FIELDS[Kind(case.kind)] if proposal.get(name)}
        for obstacle in taken_names(case):
            raise obstacle
    case.save()
    return case


def file_case(case: Application) -> None:
    record_sending(case)
    case.submitted_at = timezone.now()
    if case.needs_test:
        _commission_first_test(case)


def _commission_first_test(case: Application) -> None:
    """A new period is judged under today's scheme version; a test within a period, under the label's own."""
    settle_tested_model(case)
    if case.label and case.label.analysis and case.kind != Kind.RENEWAL:
        version = case.label.analysis.scheme_version
    else:
        version = current_scheme_version(case.scheme)
    case.commission = Commission.objects.create(
        material=case.product, laboratory=case.laboratory, scheme_version=version, for_certification=True
    )


def change_laboratory(case: Application, laboratory: Organisation | None) -> None:
    """A new commission under the same scheme version. The old one stays with its laboratory, frozen."""
    for obstacle in is_approved_laboratory(laboratory):
        raise obstacle
    leave_laboratory(case, laboratory)
    case.laboratory = laboratory
    if case.commission is None:
        _commission_first_test(case)
    else:
        case.commission = Commission.objects.create(
            material=case.product,
            laboratory=laboratory,
            scheme_version=case.commission.scheme_version,
            sampling_instructions=case.commission.sampling_instructions,
            results_wanted_on=case.commission.results_wanted_on,
            is_concealed=case.commission.is_concealed,
            for_certification=True,
        )
    if case.assignee and had_a_part(case.assignee, case):
        case.assignee = None
