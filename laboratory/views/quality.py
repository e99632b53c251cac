"""An instrument's quality control, and a test's reliance on it."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, requires, signed_in
from accounts.models import Role
from accounts.submission import form_page, posted
from emissions.charts.calibration import record_chart
from emissions.quality_control import RecordKind
from emissions.services.commissions import check_may_change
from emissions.views.commissions import visible_commission
from laboratory.forms.quality_records import WithdrawalForm
from laboratory.forms.relying import RelianceForm
from laboratory.models import InstrumentCheck, QualityRecord
from laboratory.quality.concerns import checks_of, commissions_relying_on, failure_of
from laboratory.quality.control_chart import control_chart
from laboratory.quality.overview import overview_of, own_instruments
from laboratory.services.quality import quality_for, rely_on_records
from laboratory.services.quality_records import withdraw_check, withdraw_record
from laboratory.services.saved_runs import uses_for

_FAILURES_SHOWN = 5
_PAGE_SIZE = 25


@requires(Role.LABORATORY)
def instruments(request: SignedInRequest) -> HttpResponse:
    own = own_instruments(request.user).order_by("is_retired", "name")
    return render(request, "laboratory/quality/instruments.html", {"overviews": list(map(overview_of, own))})


@requires(Role.LABORATORY)
def instrument(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(own_instruments(request.user), pk=pk)
    overview, checks = overview_of(found), list(checks_of(found))
    compounds = sorted({check.compound for check in checks})
    if (chosen := request.GET.get("compound")) in compounds:
        checks = [check for check in checks if check.compound == chosen]
    context = {
        "instrument": found,
        "overview": overview,
        "kinds": [kind.label for kind in RecordKind],
        "failures": overview.failures[:_FAILURES_SHOWN],
        "compounds": compounds,
        "chosen": chosen,
        "control_chart": control_chart(checks),
        "page": Paginator(checks[::-1], _PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "laboratory/quality/instrument.html", context)


@requires(Role.LABORATORY)
def history(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(own_instruments(request.user), pk=pk)
    records = found.records.prefetch_related("endings").order_by("-valid_from", "-pk")
    page = Paginator(records, 2 * _PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "laboratory/quality/history.html", {"instrument": found, "page": page})


@requires(Role.LABORATORY)
def record(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(QualityRecord, pk=pk, instrument__in=own_instruments(request.user))

    def withdraw(reason: str) -> HttpResponse:
        withdraw_record(actor=request.user, record=found, reason=reason)
        return redirect(found)

    return form_page(
        request,
        WithdrawalForm(posted(request)),
        withdraw,
        "laboratory/quality/record.html",
        record=found,
        values=found.copy(),
        line_chart=record_chart(found.copy()),
        page=Paginator(commissions_relying_on(found), _PAGE_SIZE).get_page(request.GET.get("page")),
    )


@requires(Role.LABORATORY)
def check(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(InstrumentCheck, pk=pk, instrument__in=own_instruments(request.user))

    def withdraw(reason: str) -> HttpResponse:
        withdraw_check(actor=request.user, check=found, reason=reason)
        return redirect(found)

    form = WithdrawalForm(posted(request))
    return form_page(request, form, withdraw, "laboratory/quality/check.html", check=found, failure=failure_of(found))


@signed_in
def rely(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = visible_commission(request.user, pk)
    check_may_change(request.user, commission)
    if (test := commission.current_test) is None or (laboratory := commission.laboratory) is None:
        return redirect("emissions:upload", pk)

    def save(choices: list, **given: Any) -> HttpResponse:
        quality = quality_for(laboratory=laboratory, uses=uses_for(test, choices, given["tested_on"]), **given)
        saved = rely_on_records(actor=request.user, commission=commission, quality=quality, revision=test.revision)
        for one in saved.quality_report.shortcomings:
            messages.warning(request, f"{one.name}: {one.message}")
        messages.success(request, _("The quality control is on record."))
        return redirect(commission)

    form = RelianceForm(posted(request), test=test)
    return form_page(request, form, save, "laboratory/quality/rely.html", commission=commission)
