from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, requires
from accounts.models import Admission, Membership, Organisation, Role
from accounts.services import organisations

LABORATORIES = Organisation.objects.filter(kind=Organisation.Kind.LABORATORY).order_by("exclusion", "is_approved", "pk")
REVIEWERS = (
    Membership.objects.filter(organisation__kind=Organisation.Kind.CERTIFICATION_BODY)
    .select_related("user", "organisation")
    .order_by("exclusion", "is_approved", "pk")
)
TURNED_AWAY = Q(exclusion__in=[Admission.DECLINED, Admission.ENDED])


@requires(Role.OPERATOR)
def approvals(request: SignedInRequest) -> HttpResponse:
    context = {
        "laboratories": LABORATORIES.exclude(TURNED_AWAY).prefetch_related("memberships__user"),
        "reviewers": REVIEWERS.exclude(TURNED_AWAY).filter(user__is_active=True),
    }
    return render(request, "accounts/approvals.html", context)


@requires(Role.OPERATOR)
@require_POST
def approve_laboratory(request: SignedInRequest, pk: int) -> HttpResponse:
    laboratory, approved = get_object_or_404(LABORATORIES, pk=pk), request.POST.get("approved") == "yes"
    organisations.set_laboratory_approval(actor=request.user, laboratory=laboratory, approved=approved)
    return redirect("accounts:approvals")


@requires(Role.OPERATOR)
@require_POST
def approve_reviewer(request: SignedInRequest, pk: int) -> HttpResponse:
    membership, approved = get_object_or_404(REVIEWERS, pk=pk), request.POST.get("approved") == "yes"
    organisations.set_reviewer_approval(actor=request.user, membership=membership, approved=approved)
    return redirect("accounts:approvals")
