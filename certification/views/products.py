from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, requires
from accounts.models import Role
from accounts.refusals import Refusal
from accounts.submission import show_refusal
from certification.forms import ApplyForm
from certification.services import applications
from emissions.forms.materials import MaterialForm
from emissions.models import Material


@requires(Role.MANUFACTURER)
def new_product(request: SignedInRequest) -> HttpResponse:
    form = MaterialForm(request.POST or None, owners=request.user.organisations_as(Role.MANUFACTURER))
    if form.is_valid():
        try:
            product = applications.create_product(actor=request.user, **form.cleaned_data)
        except Refusal as refusal:
            show_refusal(form, refusal)
        else:
            return redirect("certification:apply", product.pk)
    return render(request, "certification/product_new.html", {"form": form}, status=400 if form.errors else 200)


@requires(Role.MANUFACTURER)
def apply(request: SignedInRequest, pk: int) -> HttpResponse:
    product = get_object_or_404(Material, pk=pk, owner__in=request.user.organisations_as(Role.MANUFACTURER))
    form = ApplyForm(request.POST or None)
    if form.is_valid():
        try:
            application = applications.apply(actor=request.user, product=product, **form.cleaned_data)
        except Refusal as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("Your application has been sent."))
            return redirect(application)
    context = {"form": form, "product": product}
    return render(request, "certification/apply.html", context, status=400 if form.errors else 200)
