from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, public, signed_in
from accounts.models import User
from accounts.submission import form_page, posted
from accounts.throttling import limit_rate
from emissions.desiccator import SCALES
from emissions.forms.screening import BagForm, DesiccatorForm
from emissions.messages import Message
from emissions.models import Material, Screening
from emissions.screening import estimate_from_bag
from emissions.services.screenings import keep_screening

_UG = 1000


def _grades(row: Screening) -> list[tuple[Message, str | None]]:
    if row.method != Screening.Method.DESICCATOR or row.maximum_mg_l is None:
        return []
    return [(scale.name, scale.grade_of(row.value, row.maximum_mg_l)) for scale in SCALES.values()]


@public
@limit_rate("POST")
def bag(request: HttpRequest) -> HttpResponse:
    user = request.user if isinstance(request.user, User) else None
    form = BagForm(posted(request), owners=user.organisations if user else [])
    kept = Screening.objects.filter(material__owner__in=user.organisations) if user else Screening.objects.none()

    def page_context() -> dict[str, Any]:
        rows = kept.select_related("material").order_by("-pk")[:100]
        return {"kept": [(row, _grades(row)) for row in rows], "scales": SCALES.values()}

    def estimate(
        bag_value: float | None,
        second_bag_value: float | None,
        points: list[list[float]],
        material: Material | None = None,
        **given: Any,
    ) -> HttpResponse:
        found = estimate_from_bag(
            bag_values=[value / _UG for value in (bag_value, second_bag_value) if value],
            points=[[flow, value / _UG] for flow, value in points],
            **given,
        )
        if user and material:
            keep_screening(
                actor=user,
                material=material,
                method=Screening.Method.BAG,
                compound=found.compound,
                value=found.equilibrium,
                alpha_m_h=found.alpha_m_h,
            )
        return render(request, "emissions/bag.html", {"form": form, "estimate": found, **page_context()})

    return form_page(request, form, estimate, "emissions/bag.html", **page_context())


@signed_in
def desiccator(request: SignedInRequest) -> HttpResponse:
    def save(**values: Any) -> HttpResponse:
        keep_screening(actor=request.user, method=Screening.Method.DESICCATOR, **values)
        messages.success(request, _("The result is kept, marked as screening."))
        return redirect("emissions:bag")

    return form_page(
        request,
        DesiccatorForm(posted(request), owners=request.user.organisations),
        save,
        title=_("Keep a desiccator result"),
        intro=_("A desiccator result does not convert to an emission rate, and never counts towards a label."),
    )
