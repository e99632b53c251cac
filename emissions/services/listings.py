from dataclasses import replace

from emissions.models import Analysis, ListedRate, Listing, Material
from emissions.sources import emissions_of
from emissions.summary.listed import comparable_fields


def publish(material: Material, analysis: Analysis | None, code: str) -> Listing:
    """Put a test in the public database, in place of any earlier one of this material."""
    listing, _created = Listing.objects.update_or_create(
        material=material, defaults={"analysis": analysis, "code": code, "is_reference": material.owner_id is None}
    )
    listing.rates.all().delete()
    emissions = emissions_of(analysis) if analysis else {}
    for name, judged in analysis.result.analytes.items() if analysis and analysis.result else ():
        if judged.rate is not None:
            emissions[name] = replace(emissions[name], rate=judged.rate, is_detected=judged.qualifier != "<")
    ListedRate.objects.bulk_create(
        ListedRate(
            listing=listing,
            compound=compound[:200],
            rate=emission.rate,
            is_detected=emission.is_detected,
            was_ever_detected=emission.was_ever_detected,
            model=emission.curve.model if emission.curve else "",
            parameters=emission.curve.parameters if emission.curve else {},
            **(comparable_fields(analysis, compound) if analysis else {}),
        )
        for compound, emission in emissions.items()
    )
    return listing
