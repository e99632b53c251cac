"""What can go into a room, and how it is found."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import F

from certification.models import Certificate
from certification.search import matching
from emissions.database import find_listings
from emissions.models import Listing
from rooms.evidence import XYLENE_SETS, Evidence, Tested, evidence_of
from rooms.typical import KINDS, Spread, typical_emission, typical_spreads

MOST_MATCHES = 8


@dataclass(frozen=True, kw_only=True)
class Product:
    """A listed test, a typical material, which has `spreads` in its place, or a label with no measurements."""

    code: str
    name: str
    category: str
    material_class: str
    evidence: Evidence
    listing: Listing | None = None
    label: Certificate | None = None
    spreads: dict[str, Spread] | None = None

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.listing or self.label else self.name

    @property
    def is_unmeasured(self) -> bool:
        return self.label is not None and not self.label.is_measured

    @property
    def tests(self) -> int:
        return min(spread.tests for spread in self.spreads.values()) if self.spreads else 1

    @property
    def emissions(self) -> dict[str, Tested]:
        return self.evidence.compounds

    def is_rising(self, compound: str) -> bool:
        return compound in self.emissions and self.emissions[compound].is_rising

    def lacks(self, compound: str) -> bool:
        if compound == "xylenes":
            return not any(set(names) <= set(self.emissions) for names in XYLENE_SETS)
        return compound not in self.emissions or self.emissions[compound].is_partial or self.is_rising(compound)


def products_by_code(codes: Iterable[str]) -> dict[str, Product]:
    """A code with no usable test, or too few, is left out."""
    wanted = set(codes)
    usable = Listing.objects.filter(analysis__status="done", code__in=wanted - KINDS.keys())
    listings = list(usable.select_related("material").annotate(finished_at=F("analysis__finished_at")))
    labels = Certificate.objects.in_bulk([one.code for one in listings if not one.is_reference], field_name="number")
    found = {
        one.code: Product(
            code=one.code,
            name=one.material.name,
            category=one.material.category,
            material_class=one.material.material_class,
            evidence=evidence_of(one.analysis_id, one.finished_at),
            listing=one,
            label=labels.get(one.code),
        )
        for one in listings
    }
    for code, spreads in typical_spreads().items() if wanted & KINDS.keys() else ():
        kind = KINDS[code]
        evidence = Evidence({name: typical_emission(kind, name, one) for name, one in spreads.items()})
        found[code] = Product(
            code=code,
            name=str(kind.name),
            category=kind.category,
            material_class=kind.material_class,
            evidence=evidence,
            spreads=spreads,
        )
    for code in wanted - found.keys() - KINDS.keys() - {""}:
        if label := Certificate.objects.numbered(code).filter(analysis=None).select_related("product").first():
            found[code] = Product(
                code=label.number,
                name=label.product.name,
                category=label.category,
                material_class="",
                evidence=Evidence({}, is_tvoc_narrow=False),
                label=label,
            )
    return found


class Match(NamedTuple):
    code: str
    name: str
    maker: str  # empty for a reference specimen
    is_measured: bool = True


def find_materials(text: str, categories: tuple[str, ...] = ()) -> list[Match]:
    """Valid labels and reference specimens, those of these categories first. One more than is shown tells of more."""
    most = MOST_MATCHES + 1
    valid = matching(Certificate.objects.valid(), text).select_related("product", "holder").order_by("-pk")
    labels = valid.measured()
    fitting = list(labels.filter(category__in=categories)[:most])
    others = labels.exclude(category__in=categories)[: most - len(fitting)]
    found = [(one.category, Match(one.number, one.product.name, one.holder.name)) for one in (*fitting, *others)]
    references = find_listings(q=text, origin="reference").exclude(analysis=None)
    found += [(one.material.category, Match(one.code, one.material.name, "")) for one in references]
    usable = [match for _category, match in sorted(found, key=lambda one: one[0] not in categories)][:most]
    unmeasured = valid.filter(analysis=None)[: most - len(usable)]
    return usable + [Match(one.number, one.product.name, one.holder.name, is_measured=False) for one in unmeasured]
