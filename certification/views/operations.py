from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, requires
from accounts.models import Role
from certification.models import Recheck
from certification.rechecks import labels_not_rechecked
from certification.schemes.standing import unconfirmed_versions
from certification.statistics import overview


@requires(Role.OPERATOR)
def dashboard(request: SignedInRequest) -> HttpResponse:
    waiting = {
        "not_rechecked": labels_not_rechecked(),
        "open_rechecks": Recheck.objects.open_for(request.user).count(),
        "unconfirmed": unconfirmed_versions(),
    }
    return render(request, "certification/operations.html", overview() | waiting)
