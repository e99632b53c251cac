from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, signed_in
from accounts.models import Role
from certification.models import Application, State
from emissions.models import Material


@signed_in
def workspace(request: SignedInRequest) -> HttpResponse:
    user = request.user
    cases = Application.objects.visible_to(user).with_parties()
    my_turn = Q(state=State.TESTING, commission__laboratory__in=user.organisations)
    if Role.REVIEWER in user.roles:
        ties = user.memberships.values("organisation")
        my_turn |= Q(state=State.IN_REVIEW) & ~Q(applicant__in=ties) & ~Q(commission__laboratory__in=ties)
    context = {
        "my_turn": cases.filter(my_turn).order_by("pk"),
        "page": Paginator(cases.exclude(my_turn).order_by("-pk"), 25).get_page(request.GET.get("page")),
        "unapplied": Material.objects.filter(owner__in=user.organisations_as(Role.MANUFACTURER)).exclude(
            applications__state__in=[State.TESTING, State.IN_REVIEW, State.APPROVED]
        ),
    }
    return render(request, "certification/workspace.html", context)
