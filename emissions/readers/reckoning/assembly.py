"""The entries that were kept, as `Measurements`, with a note of all that was passed over or assumed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from emissions.compounds import COMPOUNDS, TVOC, compound_name
from emissions.findings import TVOC_IS_BTEX, Finding, Severity
from emissions.measurements import Measurements, Quantity, ReportedResult, Sample, Series, Stated, TvocDefinition
from emissions.messages import say
from emissions.phthalates import phthalate_named
from emissions.readers.entries import DECIDING_FROM_H, Entry
from emissions.readers.errors import listed
from emissions.readers.language.labels import narrowest
from emissions.readers.ledger import Ledger
from emissions.readers.marks import Mark, Role
from emissions.readers.names import resembled_compound
from emissions.readers.places import Place
from emissions.readers.reckoning.blocks import Key

_OWN_RATE = Mark(Role.SUMMARY, say("The laboratory's own rate, which is checked against ours"))


def assemble(
    samples: list[Entry], finals: list[Entry], stated: Stated, ledger: Ledger
) -> tuple[Measurements, list[Entry]]:
    """And the entries that the verdict may rest on."""
    grouped: dict[Key, list[Entry]] = defaultdict(list)
    for entry in sorted(samples, key=lambda entry: list(ledger.sheets).index(entry.block.place.sheet)):
        grouped[entry.compound, entry.quantity].append(entry)
    series, rates, used, reordered, repeated = [], [], [], [], []
    for (compound, quantity), entries in grouped.items():
        assert quantity
        found = [Sample(entry.time_h or 0.0, entry.value, entry.is_detected) for entry in entries]
        ordered = sorted(found, key=lambda sample: sample.time_h)
        if quantity == Quantity.EMISSION_FACTOR and (compound, Quantity.CONCENTRATION) in grouped:
            rates.append(Series(compound, quantity, tuple(ordered)))
            for entry in entries:
                ledger.mark(entry.block.place.sheet, *entry.cell, replace(_OWN_RATE, author=entry.author))
            continue
        series.append(Series(compound, quantity, tuple(ordered)))
        used += entries
        reordered += [compound] * (ordered != found)
        repeated += [compound] * any(a.time_h == b.time_h for a, b in pairwise(ordered))
    reported: dict[str, Entry] = {}
    for entry in sorted(finals, key=lambda entry: (entry.is_detected, entry.value or 0)):
        reported[entry.compound] = entry
        if any(one.compound == entry.compound for one in series):
            ledger.mark(entry.block.place.sheet, *entry.cell, replace(_OWN_RATE, author=entry.author))
    in_order = dict.fromkeys(entry.compound for entry in finals)
    results = tuple(ReportedResult(name, reported[name].value, reported[name].is_detected) for name in in_order)
    if reordered:
        ledger.note(
            "reordered", Severity.INFO, say("Samples were put in order of time: %(names)s.", names=listed(reordered))
        )
    if repeated:
        message = say(
            "Some times have more than one sample, and the highest is used: %(names)s.", names=listed(repeated)
        )
        ledger.note("duplicate_samples", Severity.INFO, message)
    if rates:
        message = say(
            "Both concentrations and emission factors are given. The concentrations are judged, and the emission "
            "factors are checked against them: %(names)s.",
            names=listed([one.compound for one in rates]),
        )
        ledger.note("both_quantities", Severity.INFO, message)
    used += reported.values()
    bases = (entry.label.basis for entry in used if entry.compound == TVOC)
    definition = narrowest(filter(None, (*bases, stated.tvoc_definition)))
    ledger.findings += _about_compounds(series, used, definition)
    return Measurements(tuple(series), results, replace(stated, rates=tuple(rates), tvoc_definition=definition)), used


def _about_compounds(series: list[Series], used: list[Entry], definition: TvocDefinition | None) -> Iterator[Finding]:
    totals = [entry for entry in used if entry.compound == TVOC]
    if totals and definition == TvocDefinition.BTEX:
        yield Finding(
            TVOC_IS_BTEX, Severity.INFO, say("The file says that its TVOC is the BTEX sum, so it is taken as that.")
        )
    if any(entry.unit and entry.unit.by_volume for entry in totals):
        yield Finding("tvoc_as_toluene", Severity.WARNING, say("TVOC in ppm or ppb was converted as toluene."))
    unknown = [one.compound for one in series if one.compound not in COMPOUNDS]
    unknown = [name for name in unknown if not phthalate_named(name)]
    if unknown:
        message = say("Kept under the names given, as they are not known here: %(names)s.", names=listed(unknown))
        yield Finding("unknown_compounds", Severity.INFO, message)
    for name in unknown:
        if known := resembled_compound(name):
            message = say(
                "“%(name)s” resembles %(known)s but was not judged as that. Correct the name if it is the same.",
                name=name,
                known=compound_name(known),
            )
            yield Finding("similar_name", Severity.WARNING, message)


def last_failures(failures: list[tuple[float | None, str, Place]], samples: list[Entry]) -> tuple[str, ...]:
    """A "fail" beside an early sample, or beside one that a later sample overtakes, is not the conclusion."""
    last: dict[str, float] = defaultdict(float)
    for entry in samples:
        for compound in (entry.compound, ""):
            last[compound] = max(last[compound], entry.time_h or 0)
    final = (
        place
        for time_h, compound, place in failures
        if time_h is None or time_h >= min(last[compound], max(last[compound] - 2, DECIDING_FROM_H))
    )
    return tuple(map(str, final))[:20]
