"""Who runs an organisation, and leaving it or being removed."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, signed_in
from accounts.models import Membership
from accounts.removals.pages import removal_page
from accounts.services.administrators import set_administrator
from accounts.services.colleagues import check_may_remove, remove_colleague


def _colleague(request: SignedInRequest, pk: int) -> Membership:
    return get_object_or_404(Membership, pk=pk, is_approved=True, organisation__in=request.user.organisations)


@signed_in
def end(request: SignedInRequest, pk: int) -> HttpResponse:
    membership = _colleague(request, pk)
    check_may_remove(request.user, membership)
    is_leaving = membership.user == request.user

    def save(**given: Any) -> HttpResponse:
        remove_colleague(actor=request.user, membership=membership, **given)
        messages.success(request, _("Done. Those concerned have been told."))
        return redirect("accounts:account" if is_leaving else membership.organisation)

    return removal_page(
        request,
        membership,
        save,
        title=_("Leave the organisation") if is_leaving else _("Remove the colleague"),
        intro=_("Access to the organisation ends at once. Only a new invitation gives it back."),
        caption=membership,
        cancel=membership.organisation.get_absolute_url(),
    )


@signed_in
@require_POST
def administrator(request: SignedInRequest, pk: int) -> HttpResponse:
    membership, wanted = _colleague(request, pk), request.POST.get("is_administrator") == "yes"
    set_administrator(actor=request.user, membership=membership, is_administrator=wanted)
    return redirect(membership.organisation)
