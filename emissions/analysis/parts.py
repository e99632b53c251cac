"""The named compounds that a TVOC holds, and what they add up to."""

import math

import numpy as np

from emissions.analysis.rates import Moment, Rate, Rates, moments
from emissions.compounds import TVOC_PARTS, WITHIN_C6_C16
from emissions.measurements import TvocDefinition
from fitting.arrays import Floats

_ISOMERS = {"m,p-xylene": ("m-xylene", "p-xylene"), "xylenes": ("m,p-xylene", "o-xylene")}
_XYLENES = {"xylenes", "m,p-xylene", "m-xylene", "p-xylene", "o-xylene"}


def _listed(definition: TvocDefinition) -> tuple[str, ...]:
    return TVOC_PARTS.get(definition, WITHIN_C6_C16)


def is_part(compound: str, definition: TvocDefinition) -> bool:
    return compound in _XYLENES or compound in _listed(definition)


def parts_in(rates: Rates, definition: TvocDefinition) -> Rates:
    return {name: series for name, series in rates.items() if is_part(name, definition)}


def total_of(curves: dict[str, Floats]) -> Floats:
    """Xylenes count once, at the higher of their total and their isomers."""

    def once(compound: str) -> Floats:
        return np.maximum(curves.get(compound, 0.0), sum(map(once, _ISOMERS.get(compound, ()))))

    return once("xylenes") + sum(curve for name, curve in curves.items() if name not in _XYLENES)


def sum_at(moment: Moment, definition: TvocDefinition) -> tuple[float, float]:
    """The lower and the upper bound. There is no upper one if a part is missing, nor ever for a retention window."""
    parts = [part for part in _listed(definition) if part not in _XYLENES] + ["xylenes"]
    lows, highs = zip(*(_bounds(part, moment) for part in parts), strict=True)
    return sum(lows), sum(highs) if definition in TVOC_PARTS else math.inf


def least_sum(moment: Moment, definition: TvocDefinition) -> float:
    low, _ = sum_at(moment, definition)
    return low


def sums_of_parts(rates: Rates, definition: TvocDefinition) -> list[Rate]:
    """At every time when any part was sampled."""
    by_time = moments(parts_in(rates, definition))
    return [Rate(time_h, *sum_at(moment, definition)) for time_h, moment in by_time.items()]


def _bounds(compound: str, moment: Moment) -> tuple[float, float]:
    """Xylenes may come as a total, as isomers, or as both; they count once, at the higher."""
    low, high = 0.0, math.inf
    if compound in _ISOMERS:
        low, high = map(sum, zip(*(_bounds(isomer, moment) for isomer in _ISOMERS[compound]), strict=True))
    # A negative emission factor is noise in a slope, and must not cancel another compound.
    if (own := moment.get(compound)) and own.high >= 0:
        low = max(low, own.low)
        high = max(low, own.high, high if high < math.inf else 0)
    return low, high
