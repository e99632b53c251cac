from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, requires, signed_in
from accounts.editing import edit_page
from accounts.models import Role, User
from accounts.submission import form_page, posted
from emissions.forms.materials import StandaloneTestForm
from emissions.forms.quality_control import QualityControlForm, as_typed
from emissions.measurements import MaterialClass
from emissions.models import Analysis, ChamberTest, Commission
from emissions.quality_control import QualityControl
from emissions.sampling_plans import sampling_plan
from emissions.services import analyses
from emissions.services.chamber_tests import record_quality_control
from emissions.services.commissions import check_may_change, start_standalone_test
from emissions.services.originals import files_in_question


def visible_commission(user: User, pk: int) -> Commission:
    return get_object_or_404(Commission.objects.visible_to(user), pk=pk)


def visible_test(user: User, pk: int) -> ChamberTest:
    return get_object_or_404(ChamberTest, pk=pk, commission__in=Commission.objects.visible_to(user))


def _visible_analysis(user: User, pk: int) -> Analysis:
    analyses_seen = Analysis.objects.filter(test__commission__in=Commission.objects.visible_to(user))
    return get_object_or_404(analyses_seen.defer("stored_result"), pk=pk)


@requires(Role.LABORATORY)
def own_commissions(request: SignedInRequest) -> HttpResponse:
    return render(request, "emissions/commissions.html")


@requires(Role.LABORATORY)
def new_commission(request: SignedInRequest) -> HttpResponse:
    form = StandaloneTestForm(posted(request), owners=request.user.organisations_as(Role.LABORATORY))
    return form_page(
        request,
        form,
        lambda **values: redirect("emissions:upload", start_standalone_test(actor=request.user, **values).pk),
        title=_("Start a test of your own"),
        intro=_("It needs no application, and only your laboratory sees it."),
    )


def _test_page(request: SignedInRequest, commission: Commission, test: ChamberTest | None) -> HttpResponse:
    revisions = commission.tests.select_related("source_file", "uploaded_by").defer("stored_measurements")
    may_change = commission.laboratory in request.user.organisations and not commission.is_frozen
    context = {
        "commission": commission,
        "test": test,
        "analysis": test and test.current_analysis,
        "revisions": revisions.order_by("-revision"),
        "files_in_question": files_in_question(test) if may_change and test and not test.is_superseded else [],
        "sampling_plan": sampling_plan(MaterialClass(commission.material.material_class)),
        "may_change": may_change,
    }
    return render(request, "emissions/commission.html", context)


@signed_in
def commission(request: SignedInRequest, pk: int) -> HttpResponse:
    found = visible_commission(request.user, pk)
    return _test_page(request, found, found.current_test)


@signed_in
def revision(request: SignedInRequest, pk: int) -> HttpResponse:
    test = visible_test(request.user, pk)
    return _test_page(request, test.commission, test)


@signed_in
def quality_control(request: SignedInRequest, pk: int) -> HttpResponse:
    found = visible_commission(request.user, pk)
    check_may_change(request.user, found)
    if found.current_test is None:
        return redirect("emissions:upload", pk)

    def form_for(data: Any, files: Any) -> QualityControlForm:
        test = found.tests.get(is_superseded=False)
        return QualityControlForm(data, files, initial=as_typed(test.quality_report.entries))

    def save(**entries: list) -> HttpResponse:
        saved = record_quality_control(actor=request.user, commission=found, entries=QualityControl(**entries))
        for check in saved.quality_report.shortcomings:
            messages.warning(request, f"{check.name}: {check.message}")
        messages.success(request, _("The quality control is on record."))
        return redirect(found)

    return edit_page(
        request,
        form_for,
        save,
        "laboratory/quality/one_set.html",
        locking=[found],
        title=_("Record the quality control"),
        intro=_("Type or paste the raw values. You can save part now and the rest later."),
        back=found,
    )


@signed_in
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    analysis = _visible_analysis(request.user, pk)
    return JsonResponse({"finished": analysis.is_finished})


@signed_in
@require_POST
def retry(request: SignedInRequest, pk: int) -> HttpResponse:
    analysis = _visible_analysis(request.user, pk)
    analyses.retry_analysis(actor=request.user, analysis=analysis)
    return redirect(analysis.test.commission)
