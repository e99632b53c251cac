"""Describing a product."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit, pictures
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.services.organisations import lock_member_of
from certification.models import State
from emissions.models import Material
from emissions.services.commissions import describe_material

MAX_PICTURE_BYTES = pictures.MAX_PICTURE_BYTES
_PICTURE_SIDE = 480
PRODUCT_FIELDS = ("name_zh", "name_en", "category", "material_class", "description", "model_names", "is_plasticised")


@transaction.atomic
def create_product(*, actor: User, owner: Organisation, **described: Any) -> Material:
    product, created = describe_material(lock_member_of(actor, owner, Organisation.Kind.MANUFACTURER), **described)
    if created:
        audit.record(actor=actor, action="create_product", subject=product)
    return product


def is_editable(product: Material) -> bool:
    """What reviewers are looking at, or the public relies on, changes only through a case."""
    cases = product.applications.exclude(state__in=[State.DRAFT, State.WITHDRAWN, State.REJECTED])
    return not (cases.exists() or product.certificates.exists())


@transaction.atomic
def update_product(*, actor: User, product: Material, **described: Any) -> Material:
    lock_member_of(actor, product.owner, Organisation.Kind.MANUFACTURER)
    product = Material.objects.get(pk=product.pk)
    changes = {
        name: described[name]
        for name in PRODUCT_FIELDS
        if described.get(name, getattr(product, name)) != getattr(product, name)
    }
    if changes and not is_editable(product):
        raise Refusal("product_fixed", _("A product under review or with a label changes only through an application."))
    for name in {"category", "material_class", "is_plasticised"} & set(changes):
        if product.commissions.exists():
            raise Refusal(
                "already_tested", _("This cannot change once the product has gone to a laboratory."), field=name
            )
    vars(product).update(changes)
    if not (product.name_zh or product.name_en):
        raise Refusal("no_name", _("Enter a name in Chinese, in English or in both."), field="name_zh")
    if changes:
        product.save(update_fields=list(changes))
        audit.record(actor=actor, action="update_product", subject=product, **changes)
    return product


@transaction.atomic
def set_picture(*, actor: User, product: Material, content: bytes) -> None:
    lock_member_of(actor, product.owner, Organisation.Kind.MANUFACTURER)
    product.picture = pictures.redrawn(content, side=_PICTURE_SIDE, field="picture")
    product.save(update_fields=["picture"])
    audit.record(actor=actor, action="set_picture", subject=product)
