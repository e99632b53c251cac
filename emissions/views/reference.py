from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import public
from emissions.models import Material
from emissions.reference.mistakes import mistakes_in


@public
def reference_list(request: HttpRequest) -> HttpResponse:
    return render(
        request,
        "emissions/reference_list.html",
        {"materials": Material.objects.filter(owner=None).order_by("reference_code")},
    )


@public
def reference(request: HttpRequest, code: str) -> HttpResponse:
    material = get_object_or_404(Material, owner=None, reference_code=code)
    test = material.commissions.get().current_test
    context = {"material": material, "analysis": test and test.current_analysis, "mistakes": mistakes_in(code)}
    return render(request, "emissions/reference.html", context)
