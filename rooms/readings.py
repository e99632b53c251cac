"""Measurements of the room itself, and how the curves follow them. The factors here are ours, and not validated."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from emissions.analysis.outlooks import decline_of
from emissions.compounds import HCHO
from emissions.digits import significant
from emissions.measurements import MaterialClass
from emissions.messages import say
from emissions.readers.units import UNITS, factor_for
from fitting.arrays import Floats
from fitting.climate import berge_factor
from fitting.outlook import look_ahead
from fitting.tabulated import TabulatedSource
from rooms.air import Air, Emitter, Step

MOST_READINGS = 12
UNLISTED = -1  # the owner of what a reading shows and no material explains
READING_UNITS = {"mg/m3": "mg/m³", "ug/m3": "µg/m³", "ppm": "ppm", "ppb": "ppb"}
METHODS = {"sensor": say("A home sensor or test kit"), "laboratory": say("A laboratory")}
NOON_H = 12
_ERRORS = {"sensor": 1.5, "laboratory": 1.25}  # as factors either way
_MOST_CREDIT = 3  # one reading lowers the top by no more: a window may have been open
_MOST_LIKELY_CREDIT = 10
_EXPLAINED = 2  # the listed materials can account for this many times the top of their band
_UNLISTED_AGE_H = 8760
_TRACE = 1e-12


@dataclass(frozen=True, kw_only=True)
class Reading:
    compound: str
    value: float
    unit: str
    measured_on: date
    temperature_c: float
    relative_humidity_pct: float
    method: str

    @property
    def amount(self) -> str:
        return f"{significant(self.value, 4)} {READING_UNITS[self.unit]}"

    @property
    def mg_m3(self) -> float:
        return self.value * float(factor_for(UNITS[READING_UNITS[self.unit]], self.compound))

    def corrected(self, climate_factor: float) -> float:
        """In a climate with this factor on formaldehyde."""
        if self.compound != HCHO:
            return self.mg_m3
        return self.mg_m3 * climate_factor / berge_factor(self.temperature_c, self.relative_humidity_pct)

    def band(self, climate_factor: float) -> Floats:
        """The top is never corrected downwards: a room that was measured hot does get that hot."""
        likely, error = self.corrected(climate_factor), _ERRORS[self.method]
        return np.array([likely / error, likely, max(likely, self.mg_m3) * error])


class Moment(NamedTuple):
    """The plan's state on the day of a reading."""

    day_h: float
    is_first: bool
    is_fresh: bool  # a material is younger than its first measurement
    has_gap: bool  # a material in the room was not tested for this compound


class Followed(NamedTuple):
    reading: Reading
    effect: str  # followed, raised_only, limited, fresh, unlisted, background, gap or unused
    expected: float  # the likely concentration before it


def _wanted(reading: Reading, seen: Floats, model: Floats, moment: Moment) -> tuple[Floats, str]:
    """Where each bound should be at the time of the reading."""
    if moment.is_fresh:
        return (model * seen[2] / model[2] if seen[1] > model[2] else model), "fresh"
    if reading.method == "sensor":
        likely = max(seen[1], (seen[1] * model[1]) ** 0.5, model[1] / _MOST_CREDIT)
        wanted = np.array([min(seen[0], model[0]), likely, max(seen[2], model[2])])
        return wanted, "raised_only" if seen[2] < model[2] else "followed"
    wanted = np.maximum(seen, [0, model[1] / _MOST_LIKELY_CREDIT, model[2] / _MOST_CREDIT])
    return wanted, "limited" if wanted[2] > seen[2] else "followed"


def _unlisted(air: Air, compound: str, amount: Floats, moment: Moment) -> Emitter:
    """It may be old furniture, so it fades as slowly as a board that is a year old."""
    course = look_ahead([_UNLISTED_AGE_H], [1], [True], decline_of(compound, MaterialClass.DRY))
    time_h = moment.day_h + NOON_H
    source = TabulatedSource(area_m2=1, course=course, installed_h=time_h - _UNLISTED_AGE_H)
    emitter = Emitter(owner=UNLISTED, source=source, tested_rate=1)
    factors = amount / emitter.band(air.room, np.array([time_h]))[:, 0]
    return replace(emitter, steps=(Step(moment.day_h, factors * moment.is_first, factors),))


def follow(air: Air, reading: Reading, climate_factor: float, moment: Moment) -> tuple[Air, Followed]:
    """The air, scaled from the day of the reading on. The first reading raises the days before it too."""
    present = [one for one in air.emitters if one.source.installed_h <= moment.day_h]
    later = [one for one in air.emitters if one.source.installed_h > moment.day_h]
    noon = np.array([moment.day_h + NOON_H])
    model = np.maximum(replace(air, emitters=present).band(noon)[:, 0], _TRACE)
    seen = reading.band(climate_factor)
    if moment.has_gap and moment.is_fresh:
        kept, rest, effect = model, np.zeros(3), "unused"
    elif moment.has_gap:
        # The less the tested materials give, the more is left for the one that was not tested.
        found = replace(air, emitters=[one for one in present if one.owner == UNLISTED]).band(noon)[:, 0]
        kept, rest, effect = model, np.maximum(seen - (model - found)[::-1] - found, 0), "gap"
    else:
        wanted, effect = _wanted(reading, seen, model, moment)
        share = min(_EXPLAINED * model[2] / max(wanted[1], _TRACE), 1)
        kept, rest = wanted * share, wanted * (1 - share)
        if share < 1:
            effect = "unlisted" if any(one.owner != UNLISTED for one in present) else "background"
    factors = kept / model
    step = Step(moment.day_h, np.maximum(factors, 1) if moment.is_first else np.ones(3), factors)
    # What the room shows to be there is no longer a mere detection limit.
    emitters = [
        replace(one, steps=(*one.steps, step), was_detected=one.was_detected or bool(factors[1] > 1)) for one in present
    ]
    if rest.any() or not air.emitters:
        emitters.append(_unlisted(air, reading.compound, rest, moment))
    return replace(air, emitters=[*emitters, *later]), Followed(reading, effect, float(model[1]))
