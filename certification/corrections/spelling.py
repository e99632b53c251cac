"""The words that a correction may change, and changing them wherever they stand."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.resemblance import check_name_is_free
from certification.corrections.listed import listed_fields, with_plain_dates
from certification.corrections.words import FIELD_NAMES
from certification.families.coverage import models_of, proposed_models
from certification.families.lists import LONGEST_NAME, not_in, without_doubles
from certification.families.review import failed_before
from certification.models import Application, Certificate, Correction, Family, Kind
from certification.models.applications import OPEN_STATES
from certification.refusals import no_reason
from emissions.models import Material

COMPANY_FIELDS = ("company_name_zh", "company_name_en")
_PRODUCT_FIELDS = ("name_zh", "name_en", "description")


@dataclass(frozen=True)
class Wording:
    """Nothing that bears on a test or a verdict is here, such as the kind of material or the scheme."""

    fields: dict[str, str]
    models: list[str]


def _company_names(company: Organisation) -> dict[str, str]:
    return {name: getattr(company, name.removeprefix("company_")) for name in COMPANY_FIELDS}


def wording_of(subject: Application | Certificate) -> Wording:
    """What a label already shows is corrected through the label, and never through a case."""
    product = subject.product
    described = {name: getattr(product, name) for name in _PRODUCT_FIELDS}
    if isinstance(subject, Certificate):
        return Wording(described | _company_names(subject.holder), product.model_list)
    if subject.kind == Kind.ADDITION:
        return Wording({}, models_of(subject))
    if subject.kind == Kind.CHANGE:
        return Wording({name: subject.proposal[name] for name in FIELD_NAMES if name in subject.proposal}, [])
    if product.certificates.exists():
        return Wording({}, not_in(proposed_models(subject), product.model_list))
    company = {} if subject.applicant.certificates.exists() else _company_names(subject.applicant)
    return Wording(described | company, product.model_list)


def wording_for(user: User, subject: Application | Certificate) -> Wording:
    """With what a list said of an imported label, if this person may correct that."""
    wording = wording_of(subject)
    listed = listed_fields(user, subject) if isinstance(subject, Certificate) else {}
    return Wording(wording.fields | listed, wording.models)


def draft_correction(
    actor: User, subject: Application | Certificate, reason: str, models: Mapping[str, str], values: Mapping[str, str]
) -> Correction:
    """Checked against the wording of today, and not saved. The caller holds the company's lock."""
    wording = wording_for(actor, subject)
    for name in values.keys() - wording.fields.keys():
        raise Refusal("not_correctable", _("This cannot be changed as a typing mistake."), field=name)
    after = wording.fields | {
        name: value.replace("\r\n", "\n").strip() for name, value in with_plain_dates(values).items()
    }
    changes = {
        name: [before, after[name]]
        for name, before in wording.fields.items()
        if after[name] != before.replace("\r\n", "\n")
    }
    respelt = {old: " ".join(new.split()) for old, new in models.items() if new != old}
    if not (changes or respelt):
        raise Refusal("nothing_changed", _("Nothing differs from what is on record."))
    _check_names(subject, after, changes)
    _check_models(subject.product, wording.models, respelt)
    if not reason.strip():
        raise no_reason()
    return Correction(changes=changes, respelt_models=respelt, reason=reason, asked_by=actor)


def _check_names(subject: Application | Certificate, after: dict[str, str], changes: Mapping[str, object]) -> None:
    is_proposal = isinstance(subject, Application) and subject.kind == Kind.CHANGE
    for name in changes:
        pair = COMPANY_FIELDS if name in COMPANY_FIELDS else ("name_zh", "name_en")
        if is_proposal and not after[name]:
            raise Refusal("not_correctable", _("This cannot be changed as a typing mistake."), field=name)
        if not is_proposal and not any(map(after.get, pair)):
            raise Refusal("no_name", _("Enter a name in Chinese, in English or in both."), field=name)
        if name in COMPANY_FIELDS:
            company = subject.holder if isinstance(subject, Certificate) else subject.applicant
            check_name_is_free(after[name], company.kind, field=name, besides=company)


def _check_models(product: Material, listed: list[str], respelt: dict[str, str]) -> None:
    """One name for one name, so the list never grows."""
    others, new = [name for name in (*listed, *product.model_list) if name not in respelt], list(respelt.values())
    for old, name in respelt.items():
        if old not in listed:
            message = _("“%(model)s” is not a model that can be named here.") % {"model": old}
            raise Refusal("unknown_model", message, field="models")
        if not 0 < len(name) <= LONGEST_NAME:
            message = _("A model's name needs 1 to %(most)s characters.") % {"most": LONGEST_NAME}
            raise Refusal("bad_model", message, field="models")
    if len(not_in(without_doubles(new), others)) < len(new) or set(new) & set(respelt):
        raise Refusal("model_listed", _("A corrected name cannot be that of another model."), field="models")
    for refusal in failed_before(product, not_in(new, respelt)):
        raise Refusal(refusal.code, refusal.message, field="models")


def respell_case(case: Application, respelt: Mapping[str, str]) -> None:
    case.tested_model = respelt.get(case.tested_model, case.tested_model)
    case.equivalents = {respelt.get(new, new): respelt.get(old, old) for new, old in case.equivalents.items()}
    if respelt and "model_names" in case.proposal:
        case.proposal["model_names"] = "\n".join(respelt.get(name, name) for name in proposed_models(case))
    case.save(update_fields=["tested_model", "equivalents", "proposal"])


def respell_product(actor: User, product: Material, correction: Correction) -> None:
    """The product, its company, and whatever else names its models."""
    company, respelt = product.owner, correction.respelt_models
    assert company
    for name, (_before, after) in correction.changes.items():
        if name in FIELD_NAMES:
            setattr(company if name in COMPANY_FIELDS else product, name.removeprefix("company_"), after)
    if respelt:
        product.model_names = "\n".join(respelt.get(name, name) for name in product.model_list)
    product.save(update_fields=[*_PRODUCT_FIELDS, "model_names"])
    if renamed := {name: change for name, change in correction.changes.items() if name in COMPANY_FIELDS}:
        company.save(update_fields=["name_zh", "name_en"])
        audit.record(actor=actor, action="correct_name", subject=company, reason=correction.reason, changes=renamed)
    for case in product.applications.filter(state__in=OPEN_STATES):
        respell_case(case, respelt)
    for family in Family.objects.filter(label__product=product):
        family.tested_model = respelt.get(family.tested_model, family.tested_model)
        family.tested_additions = [respelt.get(name, name) for name in family.tested_additions]
        family.equivalents = {respelt.get(new, new): respelt.get(old, old) for new, old in family.equivalents.items()}
        family.save()


def cases_touched(subject: Application | Certificate, correction: Correction) -> list[Application]:
    """The open cases that show the corrected words, read afresh."""
    cases = Application.objects.filter(state__in=OPEN_STATES)
    if isinstance(subject, Application) and subject.kind != Kind.NEW:
        return list(cases.filter(pk=subject.pk))
    if correction.changes.keys() & set(COMPANY_FIELDS):
        return list(cases.filter(applicant=subject.product.owner))
    return list(cases.filter(product=subject.product))
