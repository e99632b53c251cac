"""The qualitative GC/MS step: compounds that were identified, and not quantified."""

from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from emissions.analysis.parts import is_part
from emissions.compounds import HCHO, NAMED_COMPOUNDS, compound_name
from emissions.models import ChamberTest, Commission
from emissions.readers import ReadError
from emissions.services.commissions import check_may_change, lock_commission
from emissions.toxicity import family_of
from emissions.typography import filled
from laboratory.cas import is_cas_number
from laboratory.exports import read_export
from laboratory.exports.amounts import Hit
from laboratory.exports.peaks import compound_of
from laboratory.models import IdentifiedCompound

MOST_IDENTIFIED = 300
_BY_CAS = {compound.cas: key for key, compound in NAMED_COMPOUNDS.items()}
_OTHER_NUMBERS = {"68515-48-0": "DINP", "68515-49-1": "DIDP"}  # of the commercial mixtures


def _checked(hit: Hit) -> Hit:
    """A known name brings its number, and a known number its name. They must agree."""
    name, cas = compound_of(hit.name) if hit.name else "", hit.cas
    numbered = _BY_CAS.get(cas) or _OTHER_NUMBERS.get(cas)
    if cas and not is_cas_number(cas):
        problem = _("%(cas)s is not a CAS number: its form or its check digit is wrong.")
    elif not (name or numbered):
        problem = _("%(cas)s needs the compound's name.")
    elif cas and name in NAMED_COMPOUNDS and name != numbered:
        problem = _("%(cas)s is not the CAS number of %(name)s.")
    else:
        name = numbered or name
        return Hit(name, cas or (NAMED_COMPOUNDS[name].cas if name in NAMED_COMPOUNDS else "") or "")
    raise Refusal("bad_compound", filled(problem, cas=cas, name=compound_name(name)), field="compounds")


@transaction.atomic
def record_identified(*, actor: User, commission: Commission, compounds: Iterable[Hit]) -> list[IdentifiedCompound]:
    """Replaces the list. The audit trail keeps each one that there has been."""
    commission = lock_commission(commission)
    check_may_change(actor, commission)
    numbers: dict[str, str] = {}
    for hit in map(_checked, compounds):
        if (known := numbers.get(hit.name)) and hit.cas and known != hit.cas:
            message = _("%(name)s is listed with two CAS numbers.") % {"name": hit.name}
            raise Refusal("bad_compound", message, field="compounds")
        numbers[hit.name] = known or hit.cas
    if len(numbers) > MOST_IDENTIFIED:
        raise Refusal("too_many_compounds", _("List up to 300 compounds."), field="compounds")
    if list(commission.identified.values_list("name", "cas")) != list(numbers.items()):
        commission.identified.all().delete()
        rows = (IdentifiedCompound(commission=commission, name=name, cas=cas) for name, cas in numbers.items())
        IdentifiedCompound.objects.bulk_create(rows)
        audit.record(actor=actor, action="identify_compounds", subject=commission, compounds=numbers)
    return list(commission.identified.all())


def hits_in(content: bytes) -> tuple[Hit, ...]:
    """The best match of each peak in a library search, for an analyst to confirm."""
    try:
        hits = read_export(content).hits
    except ReadError as error:
        raise Refusal(error.code, error, field="file") from None
    if not hits:
        raise Refusal("no_hits", _("This export holds no results of a similarity search."), field="file")
    return hits


def counted_but_not_quantified(commission: Commission) -> list[str]:
    """Identified compounds that the scheme counts, and of which the run has no values of their own."""
    test = commission.current_test
    return _lacking(test) if test else []


def identified_warnings(test: ChamberTest) -> dict[str, str]:
    """For an approval to acknowledge, by code."""
    message = _("%(name)s was identified, and the scheme counts it, but the run has no values of it.")
    said = " ".join(filled(message, name=compound_name(name)) for name in _lacking(test))
    return {"identified_not_quantified": said} if said else {}


def _lacking(test: ChamberTest) -> list[str]:
    commission = test.commission
    run, definition = test.measurements, commission.scheme_version.scheme.tvoc_definition
    quantified = {family_of(one.compound) for one in run.series} | {family_of(one.compound) for one in run.reported}
    names = commission.identified.values_list("name", flat=True)
    return [name for name in names if (name == HCHO or is_part(name, definition)) and family_of(name) not in quantified]
