"""A person's notices, and the operator's view of the audit trail."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, requires, signed_in
from accounts.audit import trail_for
from accounts.models import Role
from accounts.services.notices import mark_read


@signed_in
def notices(request: SignedInRequest) -> HttpResponse:
    page = Paginator(request.user.notices.order_by("-pk"), 30).get_page(request.GET.get("page"))
    if len(page):
        mark_read(actor=request.user, up_to_id=page[0].pk)
    return render(request, "accounts/notices.html", {"page": page})


@requires(Role.OPERATOR)
def audit_trail(request: SignedInRequest) -> HttpResponse:
    entries = trail_for(request.user).order_by("-pk")
    if query := request.GET.get("actor", "").strip():
        entries = entries.filter(actor__email__iexact=query)
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    return render(request, "accounts/audit_trail.html", {"page": page, "query": query})
