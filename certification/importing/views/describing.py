from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing.pages import edit_page
from certification.families.coverage import proposed_models
from certification.families.lists import as_typed
from certification.importing.describing import describe_for_case, describe_for_retest
from certification.importing.forms import DescriptionForm, RetestDescriptionForm
from certification.importing.gaps import asks_for_description, lacks_description
from certification.models import State
from certification.parties import Party
from certification.views.cases import visible_case
from certification.views.labels import managed_label
from certification.workflow import check_party


@signed_in
def for_case(request: SignedInRequest, pk: int) -> HttpResponse:
    case = visible_case(request, pk)
    check_party(request.user, case, Party.APPLICANT)
    if request.method != "POST" and not (case.state == State.DRAFT and asks_for_description(case)):
        return redirect(case)
    product = case.product

    def form_for(data: Any, files: Any) -> DescriptionForm:
        initial = {"category": product.category, "material_class": product.material_class}
        initial["model_names"] = as_typed(proposed_models(case))
        if not lacks_description(case):
            initial["is_plasticised"] = str(product.is_plasticised)
        return DescriptionForm(data, files, initial=initial)

    def save(**described: Any) -> HttpResponse:
        describe_for_case(actor=request.user, application=case, **described)
        return redirect("certification:details", pk)

    return edit_page(
        request,
        form_for,
        save,
        "certification/step.html",
        locking=[case.applicant, case, product],
        title=_("Describe your product"),
        intro=_("The list that this label came from did not say these things. The product will need a chamber test."),
        step=1,
        application=case,
    )


@signed_in
def for_retest(request: SignedInRequest, number: str) -> HttpResponse:
    label = managed_label(request.user, number)
    check_party(request.user, label, Party.REVIEWER)
    product = label.product

    def save(**described: Any) -> HttpResponse:
        describe_for_retest(actor=request.user, label=label, **described)
        return redirect("certification:manage_label", label.number)

    return edit_page(
        request,
        lambda data, files: RetestDescriptionForm(data, files, initial=vars(product)),
        save,
        locking=[label.holder, product],
        title=_("Describe the product for a retest"),
        caption=product,
        intro=_("The laboratory needs to know this. A retest is judged under the default scheme."),
    )
