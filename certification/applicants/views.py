from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing import edit_page
from accounts.services.colleagues import update_profile
from certification.applicants import services
from certification.applicants.forms import FactoryForm, ParticularsForm
from certification.models import State
from certification.parties import Party
from certification.views.cases import visible_case
from certification.workflow import check_party


@signed_in
def particulars(request: SignedInRequest, pk: int) -> HttpResponse:
    case, actor = visible_case(request, pk), request.user
    check_party(actor, case, Party.APPLICANT)
    services.check_asks_for_particulars(case)
    if case.state != State.DRAFT:
        return redirect(case)
    company = case.applicant

    @transaction.atomic
    def save(
        name: str, address: str, tax_id: str = "", company_address: str = "", version: int = 0, accepts: bool = False
    ) -> HttpResponse:
        if company_address and (tax_id, company_address) != (company.tax_id, company.address):
            update_profile(actor=actor, organisation=company, tax_id=tax_id, address=company_address)
        services.name_factory(actor=actor, application=case, name=name, address=address)
        if accepts:
            services.accept_agreement(actor=actor, application=case, version=version)
        return redirect("certification:documents", pk)

    return edit_page(
        request,
        lambda *sent: ParticularsForm(*sent, case=case),
        save,
        "certification/step.html",
        locking=[company],
        title=_("Your company and its factory"),
        step=2,
        application=case,
    )


@signed_in
def factory(request: SignedInRequest, pk: int) -> HttpResponse:
    case = visible_case(request, pk)
    services.check_may_name_factory(request.user, case)

    def save(**given: str) -> HttpResponse:
        services.name_factory(actor=request.user, application=case, **given)
        return redirect(case)

    return edit_page(
        request,
        lambda *sent: FactoryForm(*sent, case=case),
        save,
        locking=[case.applicant],
        title=_("Enter or correct the factory"),
        intro=_("The certificate is reissued with it.") if case.state == State.APPROVED else "",
        back=case,
    )
