from functools import partial
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, public, requires
from accounts.editing import edit_page
from accounts.models import Role, User
from accounts.pictures import picture_response
from accounts.submission import form_page, posted
from certification.families.lists import as_typed
from certification.forms.applying import PictureForm, ProductForm
from certification.models import Application, Kind, State
from certification.services import products
from certification.services.applications import start_application
from emissions.models import Material


def _own(user: User, pk: int) -> Material:
    return get_object_or_404(Material, pk=pk, owner__in=user.organisations_as(Role.MANUFACTURER))


def _keep_picture(user: User, product: Material, picture: UploadedFile | None) -> None:
    if picture:
        products.set_picture(actor=user, product=product, content=picture.read(products.MAX_PICTURE_BYTES + 1))


@requires(Role.MANUFACTURER)
def new_product(request: SignedInRequest) -> HttpResponse:
    @transaction.atomic
    def save(picture: UploadedFile | None, **described: Any) -> HttpResponse:
        product = products.create_product(actor=request.user, **described)
        _keep_picture(request.user, product, picture)
        return redirect("certification:details", start_application(actor=request.user, product=product).pk)

    form = ProductForm(posted(request), request.FILES or None, owners=request.user.organisations_as(Role.MANUFACTURER))
    return form_page(request, form, save, "certification/step.html", title=_("Describe your product"), step=1)


@requires(Role.MANUFACTURER)
def edit_product(request: SignedInRequest, pk: int) -> HttpResponse:
    product = _own(request.user, pk)
    owner = product.owner
    assert owner
    draft = product.applications.filter(kind=Kind.NEW, state=State.DRAFT).first()

    @transaction.atomic
    def save(picture: UploadedFile | None, **described: Any) -> HttpResponse:
        _keep_picture(request.user, products.update_product(actor=request.user, product=product, **described), picture)
        return redirect("certification:details", draft.pk) if draft else redirect("workspace")

    def form_for(*sent: Any) -> ProductForm:
        initial = {name: getattr(product, name) for name in products.PRODUCT_FIELDS}
        return ProductForm(*sent, owners=[owner], initial=initial | {"model_names": as_typed(product.model_list)})

    edit = partial(edit_page, locking=[owner, product], files=lambda: {"picture": product.picture.name or ""})
    # A page opened before the application was sent is refused by the service, which keeps what was typed.
    if not (products.is_editable(product) or "category" in request.POST):
        intro = _("The rest is on record. Change it through its label or, if that has ended, describe a new product.")
        return edit(request, PictureForm, save, title=_("Change the picture"), caption=product, intro=intro)
    page: dict[str, Any] = {"title": _("Describe your product"), "step": 1, "application": draft}
    return edit(request, form_for, save, "certification/step.html", **page)


@requires(Role.MANUFACTURER)
@require_POST
def apply(request: SignedInRequest, pk: int) -> HttpResponse:
    case = start_application(actor=request.user, product=_own(request.user, pk))
    return redirect("certification:details", case.pk) if case.state == State.DRAFT else redirect(case)


@public
def picture(request: HttpRequest, pk: int) -> FileResponse:
    """Public once the product has a label."""
    product, user = get_object_or_404(Material.objects.exclude(picture=""), pk=pk), request.user
    if not product.certificates.exists() and not (
        isinstance(user, User)
        and (
            product.owner in user.organisations or Application.objects.visible_to(user).filter(product=product).exists()
        )
    ):
        raise Http404
    return picture_response(product.picture)
