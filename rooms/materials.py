"""What can go into a room, and how it is found."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Case, F, Q, When

from certification.matching import answering, rank
from certification.models import Certificate
from emissions.listing_search import reference_shelf
from emissions.models import Listing
from emissions.searching.queries import BEST_WORDS_RANK, Query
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


def find_materials(query: Query, categories: tuple[str, ...] = ()) -> list[Match]:
    """Valid labels and reference specimens. One more than is shown tells of more.

    What was named exactly comes first, then what has measurements, then these categories, and then the best match.
    """
    most = MOST_MATCHES + 1
    labels = answering(Certificate.objects.valid(), query).annotate(rank=rank(query))
    first = (Q(rank__lt=BEST_WORDS_RANK), Q(analysis__isnull=False), Q(category__in=categories))
    labels = labels.order_by(*(Case(When(one, then=0), default=1) for one in first), "rank", "-pk")
    best = dict(labels.values_list("pk", "rank")[:most])
    found = [
        (best[one.pk], one.category, Match(one.number, one.product.name, one.holder.name, one.is_measured))
        for one in Certificate.objects.filter(pk__in=best).select_related("product", "holder").order_by("-pk")
    ]
    ranks = dict(reference_shelf().ranked(query))
    references = Listing.objects.filter(code__in=ranks).exclude(analysis=None).select_related("material")
    found += [
        (ranks[one.code], one.material.category, Match(one.code, one.material.name, ""))
        for one in references.order_by("code")
    ]
    found.sort(key=lambda one: (one[0] >= BEST_WORDS_RANK, not one[2].is_measured, one[1] not in categories, one[0]))
    return [match for _rank, _category, match in found[:most]]
