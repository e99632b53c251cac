"""A person's notices."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, signed_in
from accounts.services.notices import mark_read


@signed_in
def notices(request: SignedInRequest) -> HttpResponse:
    page = Paginator(request.user.notices.order_by("-pk"), 30).get_page(request.GET.get("page"))
    if len(page):
        mark_read(actor=request.user, up_to_id=page[0].pk)
    return render(request, "accounts/notices.html", {"page": page})
