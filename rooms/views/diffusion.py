from dataclasses import asdict
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from accounts.submission import form_page, posted
from accounts.throttling import limit_rate
from emissions.models import Listing
from emissions.readers import ReadError, read_run
from emissions.services.chamber_tests import unreadable
from fitting.slab_estimate import NAMES, POOR_MISFIT
from fitting.three_phase import Setting
from rooms.diffusion import Study, estimate_from_run
from rooms.forms.diffusion import LABELS, SlabForm, ThreePhaseForm


@public
@limit_rate("GET")
def three_phase(request: HttpRequest) -> HttpResponse:
    form = ThreePhaseForm(request.GET)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        study = Study(Setting(**form.cleaned_data))
        context |= {"study": study, "sensitivity": [(LABELS[row["parameter"]], row) for row in study.sensitivity()]}
    return render(request, "rooms/three_phase.html", context, status=400 if form.errors else 200)


@public
@limit_rate("POST")
def slab(request: HttpRequest) -> HttpResponse:
    form = SlabForm(posted(request), request.FILES or None)

    def estimate(test: Listing | None, compound: str, **given: Any) -> HttpResponse:
        if test and test.analysis:
            run, given = test.analysis.test.measurements, given | vars(test.analysis.test)
        else:
            try:
                run = read_run(form.content()).measurements
            except ReadError as error:
                raise unreadable(error) from None
        names = ("loading_m2_m3", "air_change_per_h", "thickness_m", "transfer_m_s")
        found, chart = estimate_from_run(run, compound, **{name: given[name] for name in names})
        context = {
            "form": form,
            "estimate": found,
            "fit_chart": chart,
            "is_poor": found.misfit > POOR_MISFIT,
            "rows": [(LABELS[name], getattr(found.slab, name), name in found.undetermined) for name in NAMES],
            "query": urlencode({name: f"{value:.4g}" for name, value in asdict(found.slab).items()}),
        }
        return render(request, "rooms/slab.html", context)

    return form_page(request, form, estimate, "rooms/slab.html")
