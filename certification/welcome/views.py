from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, public, requires
from accounts.models import Role
from certification.welcome.applying import guide
from certification.welcome.first_day import first_day_steps


@public
def how_to_apply(request: HttpRequest) -> HttpResponse:
    found = guide()
    context = {
        "guide": found,
        "schedule": found.schedule,
        "new": found.kinds[0],
        "later": [one for one in found.kinds[1:] if one.documents],
        "has_fees": any(one.fee for one in found.kinds),
        "measured": [one for one in found.kinds if one.median_days is not None],
    }
    return render(request, "certification/welcome/how_to_apply.html", context)


@requires(Role.OPERATOR)
def first_day(request: SignedInRequest) -> HttpResponse:
    return render(request, "certification/welcome/first_day.html", {"steps": first_day_steps()})
