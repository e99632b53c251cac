from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import public
from accounts.files import attachment
from accounts.refusals import Refusal
from accounts.submission import asked
from accounts.throttling import limit_rate
from certification.registry import Search
from emissions.compounds import ANALYTES
from emissions.database import find_listings
from emissions.exports.spreadsheets import CONTENT_TYPES, table_bytes
from rooms import charts
from rooms.forms.plan import PlanForm
from rooms.pdf import plan_pdf
from rooms.report import Report

_MOST_OFFERED = 60


def plan_link(form: PlanForm) -> str:
    return f"{settings.EMICERT_SITE_URL}{reverse('rooms:planner')}?{form.query()}"


def _results(form: PlanForm) -> dict[str, Any]:
    report = Report(form.plan())
    plan, worst = report.plan, report.answer.worst
    for row, item in enumerate(plan.items, 1):
        form.fields[f"area_{row}"].widget.attrs["placeholder"] = f"{item.area_m2:g}"
    main = [name for name in dict.fromkeys([*ANALYTES, worst and worst.compound]) if name and name in plan.airs]
    culprit = next((row for row, item in enumerate(plan.items, 1) if worst and item is worst.blame), 0)
    return {
        "report": report,
        "link": plan_link(form),
        "query": form.query(),
        "main_charts": [charts.concentration_chart(report, name) for name in main],
        "other_charts": [charts.concentration_chart(report, name) for name in plan.airs if name not in main],
        "share_charts": [charts.shares_chart(report, name) for name in main if len(plan.items) > 1],
        "ventilation_charts": [charts.ventilation_chart(report, name) for name in main],
        "swaps": [
            (label, form.query(**{f"material_{culprit}": label.number})) for label in report.remedies.alternatives
        ],
    }


@public
@limit_rate("GET")
def planner(request: HttpRequest) -> HttpResponse:
    form, find = PlanForm(request.GET), request.GET.get("find", "")[:200]
    labels = Search(q=find, status="valid")
    context = {
        "form": form,
        "find": find,
        "labels": labels[:_MOST_OFFERED],
        "has_more_labels": labels.count() > _MOST_OFFERED,
        "references": find_listings(q=find, origin="reference").exclude(analysis=None)[:_MOST_OFFERED],
    }
    if form.is_valid() and form.count:
        context |= _results(form)
    return render(request, "rooms/planner.html", context, status=400 if form.errors else 200)


@public
@limit_rate("GET")
def download(request: HttpRequest, kind: str) -> HttpResponse:
    if kind not in ("pdf", "csv"):
        raise Http404
    form = PlanForm(request.GET)
    if not form.count:
        raise Refusal("no_materials", _("Add a material first."), field="material_1")
    asked(form)
    if kind == "pdf":
        return attachment(plan_pdf(Report(form.plan()), plan_link(form)), "room-plan.pdf", "application/pdf")
    return attachment(table_bytes(Report(form.plan()).csv_rows(), "csv"), "room-plan.csv", CONTENT_TYPES["csv"])
