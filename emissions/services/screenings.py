from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import NotAllowed, Refusal
from emissions.compounds import HCHO
from emissions.models import Material, Screening


@transaction.atomic
def keep_screening(
    *,
    actor: User,
    material: Material,
    method: str,
    value: float,
    compound: str = HCHO,
    maximum_mg_l: float | None = None,
    alpha_m_h: float | None = None,
) -> Screening:
    if material.owner not in actor.organisations:
        raise NotAllowed("not_your_organisation", _("Only the organisation's own people can do that."))
    if method == Screening.Method.DESICCATOR and (maximum_mg_l is None or maximum_mg_l < value):
        raise Refusal("bad_maximum", _("Give the highest value, which cannot be under the mean."), field="maximum_mg_l")
    screening, created = (
        Material.objects.select_for_update(no_key=True)
        .get(pk=material.pk)
        .screenings.get_or_create(
            method=method,
            compound=compound,
            value=value,
            maximum_mg_l=maximum_mg_l,
            alpha_m_h=alpha_m_h,
            created_by=actor,
        )
    )
    if created:
        audit.record(actor=actor, action="keep_screening", subject=material)
    return screening
