"""A source whose rate is a table of ages, and the air that it gives at a steady air change."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import exprel

from fitting.arrays import Floats
from fitting.course import AGES_H, NOTHING, Band, Course

_FRESH_H, _TESTED_H = 1.0, 48.0
_WASHED_OUT = 80  # air changes


def with_fresh_start(course: Course, burst: float) -> Course:
    """Back to the first hour, with a top that is then `burst` times what it is at 48 h.

    This is no estimate of that time. It keeps a tight room from being taken as clean at the first measurement.
    """
    early = AGES_H[(AGES_H >= _FRESH_H) & (0.99 * course.from_h > AGES_H)]
    rise = (course.from_h / early) ** (math.log(burst) / math.log(_TESTED_H / _FRESH_H))
    shapes = (np.ones_like(early), np.ones_like(early), rise)
    bounds = (np.append(bound[0] * shape, bound) for bound, shape in zip(course.band, shapes, strict=True))
    return Course(np.append(early, course.age_h), Band(*bounds))


def _gained(rate: Floats, decay: Floats, hours: Floats, air_change: float) -> Floats:
    """rate·(e^(−kt) − e^(−Nt))/(N − k), in a form that holds where k is near N."""
    return rate * hours * np.exp(-np.minimum(decay, air_change) * hours) * exprel(-np.abs(air_change - decay) * hours)


@dataclass(frozen=True, kw_only=True, eq=False)
class TabulatedSource:
    """Each step is taken as an exponential, which lies just above the table's falling power law."""

    area_m2: float
    course: Course
    installed_h: float = 0.0
    factor: float = 1.0  # on the emission factor
    _at_knots: dict[float, Floats] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def _steps(self) -> tuple[Floats, Floats, Floats]:
        """When each starts, and each bound's rate and decay constant. The first and the last are level."""
        knots, rates = np.append(0, self.course.age_h), np.maximum(self.course.band, NOTHING)
        rates = np.hstack([rates[:, :1], rates])
        return knots, rates, np.hstack([-np.diff(np.log(rates)) / np.diff(knots), np.zeros((3, 1))])

    def _held(self, air_change: float) -> Floats:
        """At each knot: what every earlier step gave, less what has been washed out since."""
        if air_change not in self._at_knots:
            knots, rates, decays = self._steps
            gains = _gained(rates[:, :-1], decays[:, :-1], np.diff(knots), air_change)
            since = knots - knots[1:, None]
            is_left = (since >= 0) & (air_change * since < _WASHED_OUT)
            self._at_knots[air_change] = gains @ np.exp(-air_change * since, where=is_left, out=np.zeros_like(since))
        return self._at_knots[air_change]

    def response(self, ages: Floats, air_change: float) -> Floats:
        """The concentration at a loading of 1 m²/m³, in three rows: low, likely and high."""
        knots, rates, decays = self._steps
        step = knots.searchsorted(ages, "right") - 1
        hours = ages - knots[step]
        left = self._held(air_change).take(step, 1) * np.exp(-air_change * hours)
        return left + _gained(rates.take(step, 1), decays.take(step, 1), hours, air_change)
