"""Questions to the public emission database."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import Any

from django.db.models import Avg, Case, Count, F, Max, Min, Q, QuerySet, When

from emissions.compounds import ANALYTES, TVOC
from emissions.listing_search import search_listings
from emissions.model_names import MODEL_NAMES
from emissions.models import Category, ListedRate, Listing
from emissions.models.materials import MATERIAL_CLASSES

SAMPLE = 300  # the most tests that one chart or table of parameters draws on

_OPEN_DATA = {
    "code": "listing__code",
    "is_reference": "listing__is_reference",
    "name_zh": "listing__material__name_zh",
    "name_en": "listing__material__name_en",
    "category": "listing__material__category",
    "material_class": "listing__material__material_class",
    "verdict": "listing__analysis__verdict",
    "compound": "compound",
    "rate_mg_m2_h": "rate",
    "is_detected": "is_detected",
    "model": "model",
    "parameters": "parameters",
    "source": "listing__material__source",
}


def find_listings(
    q: str = "", origin: str = "", category: str = "", material_class: str = "", verdict: str = ""
) -> QuerySet[Listing]:
    """The best match first, and then reference specimens."""
    chosen = {"material__category": category, "material__material_class": material_class, "analysis__verdict": verdict}
    listings = Listing.objects.filter(**{name: value for name, value in chosen.items() if value})
    if origin:
        listings = listings.filter(is_reference=origin == "reference")
    listings = listings.select_related("material", "analysis").defer("analysis__stored_result")
    return search_listings(listings, q) if q.strip() else listings.order_by("-is_reference", "code")


def rates_in(listings: QuerySet[Listing]) -> QuerySet[ListedRate]:
    return ListedRate.objects.filter(listing__in=listings.order_by().values("pk"))


def open_data_rows(listings: QuerySet[Listing]) -> Iterator[list[Any]]:
    yield list(_OPEN_DATA)
    for row in rates_in(listings).order_by("listing", "pk").values_list(*_OPEN_DATA.values()).iterator(2000):
        yield ["; ".join(f"{k}={v!r}" for k, v in cell.items()) if isinstance(cell, dict) else cell for cell in row]


def by_category(rates: QuerySet[ListedRate]) -> list[dict[str, Any]]:
    """A non-detect counts as half its limit."""
    value = Case(When(is_detected=True, then=F("rate")), default=F("rate") / 2)
    rows = rates.values(category=F("listing__material__category")).annotate(
        tests=Count("pk"), lowest=Min(value), mean=Avg(value), highest=Max(value)
    )
    ordered = sorted(rows, key=lambda row: Category.values.index(row["category"]))
    return [{**row, "name": Category(row["category"]).label} for row in ordered]


def compounds_found(rates: QuerySet[ListedRate]) -> list[dict[str, Any]]:
    counted = (
        rates.exclude(compound=TVOC)
        .values("compound")
        .annotate(sought=Count("pk"), found=Count("pk", filter=Q(was_ever_detected=True)))
    )
    return [dict(row) for row in counted.order_by("-found", "compound")[:20]]


def parameters_by_class(rates: QuerySet[ListedRate]) -> list[dict[str, Any]]:
    """Of the fitted curves of formaldehyde and TVOC."""
    fitted = rates.filter(compound__in=ANALYTES).exclude(model="").order_by("pk")[: 2 * SAMPLE]
    groups: dict[tuple[str, str], list[dict[str, float]]] = defaultdict(list)
    for material_class, model, parameters in fitted.values_list(
        "listing__material__material_class", "model", "parameters"
    ):
        groups[material_class, model].append(parameters)
    return [
        {
            "material_class": material_class,
            "class_name": class_name,
            "model": model,
            "model_name": str(model_name),
            "series": len(many),
            "parameters": [
                {"name": name, "median": median(values), "lowest": min(values), "highest": max(values)}
                for name in sorted(many[0])
                for values in [[one[name] for one in many]]
            ],
        }
        for material_class, class_name in MATERIAL_CLASSES
        for model, model_name in MODEL_NAMES.items()
        if (many := groups.get((material_class, model)))
    ]
