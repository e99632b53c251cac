from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from certification.welcome.applying import guide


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
