"""What a certificate prints, as it stood when it was issued."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from django.utils import translation

from accounts.models import Organisation
from body.models import Identity
from certification.applicants.standing import factory_of
from certification.families.coverage import family_of
from certification.models import Certificate, Decision, IssuedCertificate
from emissions.compounds import ANALYTES, compound_name
from emissions.stored import from_stored


@dataclass(frozen=True)
class Words:
    zh: str = ""
    en: str = ""

    def __str__(self) -> str:
        return self.zh if (translation.get_language() or "").startswith("zh") else self.en

    def __bool__(self) -> bool:
        return bool(self.zh or self.en)

    def joined(self, between: str = "\n") -> str:
        return between.join(dict.fromkeys(filter(None, (self.zh, self.en))))


def both(text: Callable[[], object]) -> Words:
    said = []
    for language in ("zh-hant", "en"):
        with translation.override(language):
            said.append(" ".join(str(text()).split()))
    return Words(*said)


@dataclass(frozen=True)
class Body:
    name: Words = Words()
    address: Words = Words()
    signatory_name: Words = Words()
    signatory_title: Words = Words()


@dataclass(frozen=True)
class Rate:
    substance: Words
    measured: str  # mg/m²·h, as the verdict showed it
    limit: str  # of the grade awarded


@dataclass(frozen=True, kw_only=True)
class Facts:
    number: str
    product: Words
    category: Words
    holder: Words
    holder_address: str
    factory: str = ""
    models: tuple[str, ...]
    tested_model: str = ""
    untested_models: tuple[str, ...] = ()  # let in as a new pack size or name
    scheme: Words
    scheme_version: int
    grade: str
    rates: tuple[Rate, ...]
    tvoc_counts: Words
    laboratory: Words
    granted_on: date
    is_imported: bool = False  # then `granted_on` is only the start of the period that its list gave
    valid_until: date
    # A new signatory or web address is a reason to reissue only if someone says so.
    body: Body = field(compare=False)
    verification_url: str = field(compare=False)


def facts_in(issue: IssuedCertificate) -> Facts:
    return from_stored(Facts, issue.stored_facts)


def facts_today(label: Certificate, identity: Identity) -> Facts:
    analysis = label.analysis
    assert analysis and analysis.result
    scheme, results = analysis.scheme_version.scheme, analysis.result.analytes
    grade = next((one for one in scheme.grades if one.name == label.grade), scheme.grades[-1])

    family = family_of(label)

    def rate(name: str) -> Rate:
        return Rate(both(lambda: compound_name(name)), results[name].rate_text, str(grade.limits[name]))

    return Facts(
        number=label.number,
        product=both(lambda: label.product.name),
        category=both(label.get_category_display),
        holder=both(lambda: label.holder.name),
        holder_address=" ".join(label.holder.address.split()),
        factory=factory_of(label),
        models=tuple(dict.fromkeys(label.product.model_list)),
        tested_model=family.tested_model,
        untested_models=tuple(family.equivalents),
        scheme=both(lambda: scheme.name),
        scheme_version=scheme.version,
        grade=label.grade,
        rates=tuple(map(rate, ANALYTES)),
        tvoc_counts=both(lambda: scheme.tvoc_definition.label),
        laboratory=both(lambda: analysis.test.commission.laboratory),
        granted_on=label.valid_from,
        is_imported=bool(label.listed_number),
        valid_until=label.valid_until,
        body=body_of(identity) if identity.is_set else _deciders_body(label),
        verification_url=label.verification_url,
    )


def body_of(identity: Identity) -> Body:
    return Body(
        name=both(lambda: identity.name),
        address=both(lambda: identity.address),
        signatory_name=both(lambda: identity.signatory_name),
        signatory_title=both(lambda: identity.signatory_title),
    )


def _deciders_body(label: Certificate) -> Body:
    """That of whoever last approved, as it was then: reviewers move."""
    decision = Decision.objects.filter(event__label=label).order_by("pk").last()
    if decision is None:
        return Body()
    if since := label.issues.filter(issued_at__gte=decision.created_at).order_by("serial").first():
        return facts_in(since).body
    memberships = decision.decided_by.memberships.filter(
        organisation__kind=Organisation.Kind.CERTIFICATION_BODY, created_at__lte=decision.created_at
    )
    membership = memberships.order_by("-is_approved", "-organisation__is_approved", "pk").first()
    if membership is None:
        return Body()
    return Body(name=both(lambda: membership.organisation.name), address=both(lambda: membership.organisation.address))
