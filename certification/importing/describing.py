"""Saying what an imported label's product is, so that it can be tested."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from certification.importing.gaps import asks_for_description
from certification.models import Application, Certificate, State
from certification.parties import Party
from certification.services.applications import lock_case
from certification.workflow import check_party
from emissions.models import Material


@transaction.atomic
def describe_for_case(
    *,
    actor: User,
    application: Application,
    category: str,
    material_class: str,
    is_plasticised: bool,
    model_names: str = "",
) -> Application:
    """The label covers the models, and the registry files it under the category, only once the case is approved."""
    case = lock_case(application)
    check_party(actor, case, Party.APPLICANT)
    if case.state != State.DRAFT:
        raise Refusal("not_a_draft", _("This application has been sent, so it cannot be edited."))
    if not asks_for_description(case):
        raise _already_described()
    changes = _describe(case.product, category=category, material_class=material_class, is_plasticised=is_plasticised)
    case.proposal = {"model_names": model_names} if model_names.strip() else {}
    case.save(update_fields=["proposal"])
    audit.record(actor=actor, action="describe_product", subject=case, changes=changes)
    return case


@transaction.atomic
def describe_for_retest(*, actor: User, label: Certificate, category: str, material_class: str) -> None:
    """By a reviewer, since a retest cannot wait for a holder to come forward."""
    Organisation.objects.select_for_update(no_key=True).get(pk=label.holder_id)
    label.refresh_from_db()
    check_party(actor, label, Party.REVIEWER)
    if label.is_measured:
        raise _already_described()
    changes = _describe(label.product, category=category, material_class=material_class)
    audit.record(actor=actor, action="describe_for_retest", subject=label, changes=changes)


def _already_described() -> Refusal:
    return Refusal("product_fixed", _("A product under review or with a label changes only through an application."))


def _describe(product: Material, **described: Any) -> dict[str, list[Any]]:
    changes = {name: [getattr(product, name), new] for name, new in described.items() if getattr(product, name) != new}
    # A retest may have gone before anyone was asked about plasticisers, so a yes can still come, but never go.
    fixed = {"category", "material_class", *(["is_plasticised"] if product.is_plasticised else [])}
    for name in fixed & changes.keys():
        if product.commissions.exists():
            raise Refusal(
                "already_tested", _("This cannot change once the product has gone to a laboratory."), field=name
            )
    vars(product).update(described)
    product.save(update_fields=list(changes))
    return changes
