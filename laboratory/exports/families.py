"""The two methods of a test. The aldehydes and the VOCs each have their own instrument and unit, in any one file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from emissions.compounds import COMPOUNDS
from emissions.messages import say
from laboratory.exports.amounts import Amount, Export
from laboratory.exports.choices import Batch, Choices
from laboratory.exports.peaks import DNPH_FACTORS, compound_of, names_a_derivative
from laboratory.exports.quantifying import Quantified, quantify
from laboratory.exports.sheet import SheetTube, sample_key
from laboratory.exports.units import AmountUnit

ALDEHYDES, VOCS = "aldehydes", "vocs"
FAMILY_NAMES = {ALDEHYDES: say("Formaldehyde and other aldehydes"), VOCS: say("Volatile organic compounds")}


@dataclass(frozen=True)
class Limit:
    amount: float
    unit: AmountUnit


@dataclass(frozen=True, kw_only=True)
class Method:
    unit: AmountUnit | None  # None where the export's own units hold
    instrument_id: int | None = None
    day: date | None = None  # of the analysis
    layouts: tuple[str, ...] = ()
    limits: Mapping[str, Limit] = field(default_factory=dict)  # of detection, from the instrument's records


@dataclass(frozen=True)
class Part:
    """What one file holds of one family."""

    file: int  # its place among the files
    name: str
    family: str
    export: Export


def parts_of(exports: Sequence[tuple[str, Export]], peaks: Mapping[str, str]) -> list[Part]:
    """A compound that is not known goes with the VOCs, unless its file holds only aldehydes."""
    renamed, parts = {sample_key(peak): compound_of(name) for peak, name in peaks.items()}, []

    def known_family(one: Amount) -> str:
        compound = renamed.get(sample_key(one.peak), one.compound)
        if compound in DNPH_FACTORS or names_a_derivative(one.peak):
            return ALDEHYDES
        return VOCS if compound in COMPOUNDS else ""

    for place, (name, export) in enumerate(exports):
        families = list(map(known_family, export.amounts))
        usual = ALDEHYDES if {*families} - {""} == {ALDEHYDES} else VOCS
        for family in FAMILY_NAMES:
            own = tuple(one for one, its in zip(export.amounts, families, strict=True) if (its or usual) == family)
            parts += [Part(place, name, family, replace(export, amounts=own))] if own else []
    return parts


def quantify_parts(
    parts: Sequence[Part], methods: Mapping[str, Method], tubes: Sequence[SheetTube], choices: Choices
) -> tuple[Quantified, list[str]]:
    """With each working's `export` counting the files, and the family of each. Raises `ReadError`."""
    batches = []
    for part in parts:
        method = methods[part.family]
        limits = {name: (limit.amount, limit.unit) for name, limit in method.limits.items()}
        batches.append(Batch(part.name, part.export, method.unit, limits))
    done = quantify(batches, tubes, choices)
    workings = tuple(replace(one, export=parts[one.export].file) for one in done.workings)
    return replace(done, workings=workings), [parts[one.export].family for one in done.workings]
