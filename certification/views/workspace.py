from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, signed_in
from accounts.models import Role
from accounts.services.colleagues import invitations_for
from certification.desk.to_do import to_do_for
from certification.models import Application, Certificate, State
from certification.models.applications import OPEN_STATES
from certification.queue import review_queue
from emissions.models import Material

_MOST_LISTED = 50


@signed_in
def workspace(request: SignedInRequest) -> HttpResponse:
    user, companies = request.user, request.user.organisations_as(Role.MANUFACTURER)
    cases = Application.objects.visible_to(user).with_parties()
    my_turn = list(cases.filter(state=State.TESTING, laboratory__in=user.organisations).order_by("pk")[:_MOST_LISTED])
    if Role.REVIEWER in user.roles:
        my_turn += review_queue(user)[:10]
    others = cases.exclude(pk__in=[case.pk for case in my_turn]).order_by("-pk")
    labels = Certificate.objects.filter(holder__in=companies)
    context = {
        "invitations": invitations_for(user),
        "to_do": to_do_for(user),
        "my_turn": my_turn,
        "page": Paginator(others, 20).get_page(request.GET.get("page")),
        "labels": labels.select_related("product", "holder").order_by("valid_until")[:_MOST_LISTED],
        "unapplied": Material.objects.filter(owner__in=companies)
        .exclude(applications__state__in=OPEN_STATES)
        .exclude(pk__in=labels.current().values("product"))
        .order_by("-pk")[:_MOST_LISTED],
    }
    return render(request, "certification/workspace.html", context)
