"""What only the laboratory can say about its exports."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from emissions.messages import say
from laboratory.exports.amounts import Export
from laboratory.exports.units import AmountUnit

AS_STATED = "stated"  # in place of a unit, for an export that gives each amount's own
IGNORE = "ignore"
MULTIPLIER_CHOICES = (
    ("keep", say("Keep it: the result is the amount on the tube or in the extract")),
    ("remove", say("Take it out: it stands for the air's volume, the extract's or the DNPH factor")),
)
DILUTION_CHOICES = (
    ("included", say("The instrument has already multiplied its results by it")),
    ("apply", say("Multiply the results by it")),
)


@dataclass(frozen=True)
class Batch:
    """An export, and how its amounts are meant."""

    name: str
    export: Export
    unit: AmountUnit | None  # None where the export's own units hold
    limits: Mapping[str, tuple[float, AmountUnit]] = field(default_factory=dict)  # of detection, by compound


@dataclass(frozen=True, kw_only=True)
class Choices:
    as_derivative: bool = False  # the aldehydes' standards are stated as their DNPH derivatives
    subtract_blank: bool = False
    multiplier: str = ""  # of `MULTIPLIER_CHOICES`
    dilution: str = ""  # of `DILUTION_CHOICES`, where an export does not show it
    unquantified_not_found: bool = False  # a peak that has an area and no amount is a non-detect
    peaks: Mapping[str, str] = field(default_factory=dict)  # a peak's name → its compound, or `IGNORE`
    leave_out: tuple[str, ...] = ()  # tubes, or the data files of single injections
    encoding: str = ""
    decimal_mark: str = ""
