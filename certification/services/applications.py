"""Describing a product and applying for its label."""

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.services.organisations import lock_member_of
from certification.models import Application
from certification.models.applications import OPEN_STATES
from emissions.models import Commission, Material
from emissions.services.commissions import describe_material
from emissions.services.schemes import current_scheme_version


@transaction.atomic
def create_product(*, actor: User, owner: Organisation, **described: str) -> Material:
    product, created = describe_material(lock_member_of(actor, owner, Organisation.Kind.MANUFACTURER), **described)
    if created:
        audit.record(actor=actor, action="create_product", subject=product)
    return product


@transaction.atomic
def apply(*, actor: User, product: Material, laboratory: Organisation, scheme: str = "") -> Application:
    """File under today's version of the scheme. The same application sent twice gives the same case."""
    applicant = lock_member_of(actor, product.owner, Organisation.Kind.MANUFACTURER)
    scheme_version = current_scheme_version(scheme or settings.EMICERT_DEFAULT_SCHEME)
    if laboratory.kind != Organisation.Kind.LABORATORY or not laboratory.is_approved:
        raise Refusal("laboratory_not_approved", _("Choose an approved laboratory."), field="laboratory")
    if existing := product.applications.filter(state__in=OPEN_STATES).first():
        commission = existing.commission
        if (commission.laboratory, commission.scheme_version.key) == (laboratory, scheme_version.key):
            return existing
        raise Refusal(
            "already_applied",
            _("This product already has an open application, %(reference)s.") % {"reference": existing},
        )
    labels = product.certificates.filter(analysis__scheme_version__key=scheme_version.key)
    if label := labels.filter(valid_until__gte=timezone.localdate()).first():
        raise Refusal("already_labelled", _("This product already holds label %(number)s.") % {"number": label})
    commission = Commission.objects.create(
        material=product, laboratory=laboratory, scheme_version=scheme_version, for_certification=True
    )
    application = Application.objects.create(
        applicant=applicant, product=product, commission=commission, created_by=actor
    )
    audit.record(actor=actor, action="apply", subject=application)
    return application
