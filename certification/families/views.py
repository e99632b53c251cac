from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing import edit_page
from certification.families.coverage import has_choice_of_model, models_of
from certification.families.forms import EquivalentsForm, TestedModelForm
from certification.families.services import describe_family, may_describe_family
from certification.importing.gaps import asks_for_description
from certification.models import Application, Kind, State
from certification.parties import Party
from certification.services.products import is_editable
from certification.views.cases import visible_case
from certification.views.drafts import step_after_models
from certification.workflow import check_party


def _list_address(case: Application) -> str:
    if case.state == State.DRAFT and case.kind == Kind.ADDITION:
        return reverse("certification:details", args=[case.pk])
    if case.state == State.DRAFT and asks_for_description(case):
        return reverse("certification:describe_for_case", args=[case.pk])
    return reverse("certification:product_edit", args=[case.product_id]) if is_editable(case.product) else ""


@signed_in
def models(request: SignedInRequest, pk: int) -> HttpResponse:
    case = visible_case(request, pk)
    check_party(request.user, case, Party.APPLICANT)
    if request.method != "POST" and not (
        may_describe_family(case) and (case.without_test or has_choice_of_model(case))
    ):
        return redirect(case)

    def save(**values: Any) -> HttpResponse:
        describe_family(actor=request.user, application=case, **values)
        if case.state == State.DRAFT:
            return redirect(step_after_models(case), pk)
        return redirect("certification:move", pk, "choose_laboratory")

    return edit_page(
        request,
        lambda *sent: (EquivalentsForm if case.without_test else TestedModelForm)(*sent, case=case),
        save,
        "certification/families/models.html",
        locking=[case.applicant, case],
        title=_("Say what each new model equals") if case.without_test else _("Say which model is tested"),
        step=2,
        application=case,
        models=models_of(case),
        list_address=_list_address(case),
    )
