"""One well-mixed room: dC/dt = Σ (area/V)·EF(t − installed) − N·C, in closed form. Units are mg, m and h.

ABRI offers this formula for air changes from 0.25 to 1.5 an hour. It measured no room.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fitting.arrays import Floats
from fitting.decay import DEFAULT_HOLD_H, chamber_concentration, emission_factor, power_law_response
from fitting.tabulated import TabulatedSource

_SETTLED_AIR_CHANGES = 80  # after these, a power law's convolution is a short series
_SERIES_TERMS = 12
_MOST_GRID_POINTS = 1500
MOST_AIR_CHANGE_PER_H = 20.0


@dataclass(frozen=True, kw_only=True)
class Source:
    area_m2: float
    model: str
    parameters: Mapping[str, float]
    installed_h: float = 0.0
    hold_until_h: float = DEFAULT_HOLD_H
    factor: float = 1.0  # on the emission factor
    tail: tuple[float, float] | None = None  # from this age on, the rate falls as a power law with this exponent


@dataclass(frozen=True, kw_only=True)
class Airing:
    start_h: float = 0.0
    duration_h: float
    air_change_per_h: float


@dataclass(frozen=True, kw_only=True)
class Room:
    volume_m3: float
    air_change_per_h: float
    airing: Airing | None = None

    def phases(self) -> list[tuple[float, float]]:
        """When each rate of ventilation starts."""
        if not (airing := self.airing):
            return [(0.0, self.air_change_per_h)]
        end_h = airing.start_h + airing.duration_h
        return [(0.0, self.air_change_per_h), (airing.start_h, airing.air_change_per_h), (end_h, self.air_change_per_h)]


def _power_law(b: float, ages: Floats, air_change: float, hold_until_h: float) -> Floats:
    late = air_change * (ages - hold_until_h) > _SETTLED_AIR_CHANGES
    response = np.zeros_like(ages)
    early = ~late & (ages > 0)
    response[early] = power_law_response(b, ages[early], air_change, hold_until_h)
    if late.any():
        # Integration by parts: t^(−b)/N · (1 + b/(Nt) + b(b + 1)/(Nt)² + …)
        rising = np.cumprod(np.append(1, b + np.arange(_SERIES_TERMS)))
        response[late] = ages[late] ** -b / air_change * np.polyval(rising[::-1], 1 / (air_change * ages[late]))
    return response


def _response(source: Source | TabulatedSource, ages: Floats, air_change: float) -> Floats:
    """The concentration at a loading of 1 m²/m³ and a steady air change."""
    if isinstance(source, TabulatedSource):
        return source.response(ages, air_change)
    if source.tail:
        from_h, power = source.tail
        since = np.exp(-air_change * np.maximum(ages - from_h, 0))
        until = np.minimum(ages, from_h)
        rate = float(emission_factor(source.model, source.parameters, from_h, hold_until_h=source.hold_until_h))
        tail = _power_law(power, ages, air_change, from_h) - _power_law(power, until, air_change, from_h) * since
        return _response(replace(source, tail=None), until, air_change) * since + rate * from_h**power * tail
    if source.model == "power_law":
        return source.parameters["a"] * _power_law(source.parameters["b"], ages, air_change, source.hold_until_h)
    return chamber_concentration(source.model, source.parameters, ages, loading_m2_m3=1, air_change_per_h=air_change)


def contribution(room: Room, source: Source | TabulatedSource, time_h: ArrayLike) -> Floats:
    """One source's part of the concentration, in a room that is clean until then. A table gives a row a bound."""
    times, phases = np.asarray(time_h, dtype=float), room.phases()
    scale = source.factor * source.area_m2 / room.volume_m3
    result = _response(source, np.maximum(times - source.installed_h, 0), room.air_change_per_h)
    if not room.airing:
        return scale * result
    result = np.array(result)
    carried = _response(source, np.maximum([phases[1][0] - source.installed_h], 0.0), room.air_change_per_h)
    for (start_h, air_change), end_h in zip(phases[1:], [phases[2][0], None], strict=True):
        inside = (times >= start_h) & (times < end_h if end_h is not None else True)
        moments = np.concatenate([[start_h], times[inside], [start_h if end_h is None else end_h]])
        values = _response(source, np.maximum(moments - source.installed_h, 0), air_change)
        # What the room really held at the start differs from this phase's own history, and that washes out.
        values += (carried - values[..., :1]) * np.exp(-air_change * (moments - start_h))
        result[..., inside], carried = values[..., 1:-1], values[..., -1:]
    return scale * np.maximum(result, 0)


def concentration(room: Room, sources: Sequence[Source], time_h: ArrayLike) -> Floats:
    total = np.zeros(np.shape(time_h))
    for source in sources:
        total += contribution(room, source, time_h)
    return total


def time_grid(room: Room, sources: Sequence[Source | TabulatedSource], duration_h: float) -> Floats:
    """Dense after each installation and each change of ventilation, where the air changes fastest."""
    starts = {source.installed_h for source in sources} | {start_h for start_h, _ in room.phases()}
    steps = np.geomspace(min(0.01, duration_h / 100), duration_h, min(max(_MOST_GRID_POINTS // len(starts), 16), 90))
    times = np.concatenate([np.linspace(0, duration_h, 61), *(start + np.append(0, steps) for start in starts)])
    return np.unique(times[(times >= 0) & (times <= duration_h)])


def with_peaks(curve: Callable[[Floats], Floats], times: Floats) -> tuple[Floats, Floats]:
    """The grid with each local maximum added, so that a threshold just under one is not missed."""
    values = curve(times)
    tops = np.flatnonzero((values[1:-1] > values[:-2] * (1 + 1e-9)) & (values[1:-1] >= values[2:])) + 1
    left, right = times[tops - 1], times[tops + 1]
    for _ in range(4):
        trials = np.linspace(left, right, 13, axis=1)
        best = trials[np.arange(tops.size), curve(trials.ravel()).reshape(trials.shape).argmax(axis=1)]
        left, right = np.maximum(best - (right - left) / 12, left), np.minimum(best + (right - left) / 12, right)
    times = np.union1d(times, best)
    return times, curve(times)


def last_over_h(curve: Callable[[Floats], Floats], times: Floats, values: Floats, threshold: float) -> float | None:
    """The last time that the curve falls through the threshold: 0 if it is never over, None if it ends over."""
    over = np.flatnonzero(values > threshold)
    if not over.size:
        return 0.0
    if over[-1] == times.size - 1:
        return None
    left, right = times[over[-1]], times[over[-1] + 1]
    for _ in range(4):
        trials = np.linspace(left, right, 33)
        last = int(np.flatnonzero(curve(trials)[:-1] > threshold).max(initial=0))
        left, right = trials[last], trials[last + 1]
    return float(right)


def least_air_change(is_enough: Callable[[float], bool], at_least: float) -> float | None:
    """To 0.5 %, from above. None if even the most is not enough."""
    if is_enough(at_least):
        return at_least
    low, high = max(at_least, 1e-3), MOST_AIR_CHANGE_PER_H
    if not is_enough(high):
        return None
    while high > 1.005 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
