"""One compound in one room: its curves, when it comes under a limit, and what would bring that sooner."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fitting.arrays import Floats
from fitting.room import Room, Source, contribution, last_over_h, least_air_change, time_grid, with_peaks
from fitting.tabulated import TabulatedSource

_ROWS = {"lowest": 0, "likely": 1, "highest": 2}
_NEAR = 0.8  # a grid misses no peak by more


class Step(NamedTuple):
    """What a measurement of the room does to a source: a factor for each bound, before a time and from it on."""

    time_h: float
    before: Floats
    after: Floats


@dataclass(frozen=True, kw_only=True)
class Emitter:
    """One material's emission of one compound. A decay model has no band, so its three bounds are one."""

    owner: int  # which material, or which source of a scenario
    source: Source | TabulatedSource
    tested_rate: float  # what the health risk holds for life
    was_detected: bool = True
    applied_mg_m2: float | None = None
    steps: tuple[Step, ...] = ()

    def band(self, room: Room, times: Floats) -> Floats:
        parts = contribution(room, self.source, times)
        if parts.ndim == 1:
            return np.broadcast_to(parts, (3, parts.size))
        for step in self.steps:
            parts *= np.where(times < step.time_h, step.before[:, None], step.after[:, None])
            parts[0], parts[2] = parts[:2].min(0), parts[1:].max(0)
        return parts

    def means(self, room: Room, times: Floats) -> Floats:
        """The top bounds each age by itself, so its sum is held to what was applied."""
        span_h = times[-1] - times[0]
        means = np.asarray(np.trapezoid(self.band(room, times), times)) / span_h
        if self.applied_mg_m2:
            flow = room.volume_m3 * min(air_change for _, air_change in room.phases())
            most = self.applied_mg_m2 * self.source.area_m2 / (flow * span_h) * max(self.scale("highest"), 1)
            means[2] = max(min(means[2], most), means[1])
        return means

    def scale(self, bound: str) -> float:
        """After the last measurement."""
        return float(np.prod([step.after[_ROWS[bound]] for step in self.steps]))


@dataclass(frozen=True)
class Air:
    """A `bound` is lowest, likely or highest."""

    room: Room
    emitters: Sequence[Emitter]
    duration_h: float
    outdoor: float = 0.0

    def band(self, times: Floats) -> Floats:
        return sum((one.band(self.room, times) for one in self.emitters), np.full((3, times.size), self.outdoor))

    def at(self, times: Floats, bound: str = "highest") -> Floats:
        return self.band(times)[_ROWS[bound]]

    def by_owner(self, times: Floats, bound: str = "highest") -> dict[int, Floats]:
        parts: dict[int, Floats] = {}
        for emitter in self.emitters:
            parts[emitter.owner] = parts.get(emitter.owner, 0) + emitter.band(self.room, times)[_ROWS[bound]]
        return parts

    def _grid_to(self, end_h: float) -> Floats:
        """With the ages of every table, where a rate may turn, and both sides of every step."""
        sources = [emitter.source for emitter in self.emitters]
        turns = [one.installed_h + one.course.age_h for one in sources if isinstance(one, TabulatedSource)]
        steps = [step.time_h + np.array([-0.01, 0, 12]) for emitter in self.emitters for step in emitter.steps]
        times = np.unique(np.concatenate([time_grid(self.room, sources, end_h), *turns, *steps]))
        return times[(times >= 0) & (times <= end_h)]

    @cached_property
    def grid(self) -> Floats:
        return self._grid_to(self.duration_h)

    @cached_property
    def on_grid(self) -> Floats:
        return self.band(self.grid)

    @cached_property
    def likely(self) -> tuple[Floats, Floats]:
        return with_peaks(lambda times: self.at(times, "likely"), self.grid)

    @cached_property
    def highest(self) -> tuple[Floats, Floats]:
        return with_peaks(self.at, self.grid)

    def _around(self, limit: float, bound: str) -> tuple[Floats, Floats]:
        """The curve, with its peaks found exactly if one of them could be over the limit unseen."""
        values = self.on_grid[_ROWS[bound]]
        middle = values[1:-1]
        is_close = (middle > values[:-2]) & (middle >= values[2:]) & (middle > _NEAR * limit) & (middle <= limit)
        return getattr(self, bound) if is_close.any() else (self.grid, values)

    def under_from_h(self, limit: float, bound: str = "highest") -> float | None:
        return last_over_h(lambda moments: self.at(moments, bound), *self._around(limit, bound), limit)

    def ventilated(self, air_change_per_h: float) -> "Air":
        return replace(self, room=replace(self.room, air_change_per_h=air_change_per_h))

    def _from(self, wanted_h: float) -> Floats:
        """Where nothing rises after the wanted time, there is no peak to find."""
        rises = np.diff(self.on_grid[2])[self.grid[1:] > wanted_h] > 0
        times = self.highest[0] if rises.any() else self.grid
        return np.append(wanted_h, times[times > wanted_h])

    def air_change_needed(self, limit: float, wanted_h: float) -> float | None:
        times = self._from(wanted_h)
        return least_air_change(
            lambda trial: self.ventilated(trial).at(times).max() <= limit, self.room.air_change_per_h
        )

    def largest_factors(self, limit: float, wanted_h: float) -> dict[int, float]:
        """By how much each owner's area could be multiplied, with the others as they are."""
        parts = self.by_owner(self._from(wanted_h))
        total = self.outdoor + sum(parts.values())
        return {
            owner: max(float(((limit - total + part) / np.maximum(part, 1e-200)).min()), 0)
            for owner, part in parts.items()
        }

    def means(self, from_h: float, span_h: float) -> Floats:
        """A row for each emitter, and a column for each bound."""
        times = np.union1d(self._grid_to(from_h + span_h), from_h + np.append(0, np.geomspace(0.01, span_h, 400)))
        return np.array([emitter.means(self.room, times[times >= from_h]) for emitter in self.emitters])

    @property
    def held_for_life(self) -> Floats | None:
        """Each emitter's steady concentration if its rate stayed as tested. A sealed room has none."""
        flow = self.room.air_change_per_h * self.room.volume_m3
        emitted = [one.tested_rate * one.source.area_m2 * one.scale("likely") for one in self.emitters]
        return np.array(emitted) / flow if flow else None
