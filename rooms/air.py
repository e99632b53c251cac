"""One compound in one room: its curves, when it comes under a limit, and what would bring that sooner."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fitting.arrays import Floats
from fitting.room import Room, Source, concentration, contribution, last_over_h, least_air_change, time_grid, with_peaks


@dataclass(frozen=True, kw_only=True)
class Emitter:
    """One material's emission of one compound. Without bounds it is taken as exact."""

    owner: int  # which material, or which source of a scenario
    likely: Source
    lowest: Source | None = None
    highest: Source | None = None
    tested_rate: float  # what the health risk holds for life

    def parts(self, room: Room, times: Floats, bound: str) -> Floats:
        likely = contribution(room, self.likely, times)
        if bound == "likely" or (source := getattr(self, bound)) is None:
            return likely
        return (np.maximum if bound == "highest" else np.minimum)(likely, contribution(room, source, times))


@dataclass(frozen=True)
class Air:
    room: Room
    emitters: Sequence[Emitter]
    duration_h: float
    outdoor: float = 0.0

    def at(self, times: Floats, bound: str = "highest") -> Floats:
        """`bound` is lowest, likely or highest."""
        if bound == "likely":
            return self.outdoor + concentration(self.room, [emitter.likely for emitter in self.emitters], times)
        return self.outdoor + sum(
            (emitter.parts(self.room, times, bound) for emitter in self.emitters), np.zeros_like(times)
        )

    def by_owner(self, times: Floats, bound: str = "highest") -> dict[int, Floats]:
        parts: dict[int, Floats] = {}
        for emitter in self.emitters:
            parts[emitter.owner] = parts.get(emitter.owner, 0) + emitter.parts(self.room, times, bound)
        return parts

    @cached_property
    def grid(self) -> Floats:
        return time_grid(self.room, [emitter.likely for emitter in self.emitters], self.duration_h)

    @cached_property
    def likely(self) -> tuple[Floats, Floats]:
        return with_peaks(lambda times: self.at(times, "likely"), self.grid)

    @cached_property
    def highest(self) -> tuple[Floats, Floats]:
        return with_peaks(self.at, self.grid)

    def under_from_h(self, limit: float, bound: str = "highest") -> float | None:
        times, values = getattr(self, bound)
        return last_over_h(lambda moments: self.at(moments, bound), times, values, limit)

    def ventilated(self, air_change_per_h: float) -> "Air":
        return replace(self, room=replace(self.room, air_change_per_h=air_change_per_h))

    def _from(self, wanted_h: float) -> Floats:
        times = self.highest[0]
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

    def mean(self, from_h: float, span_h: float) -> float:
        sources = [emitter.likely for emitter in self.emitters]
        times = np.union1d(
            time_grid(self.room, sources, from_h + span_h), from_h + np.append(0, np.geomspace(0.01, span_h, 400))
        )
        times = times[times >= from_h]
        return float(np.trapezoid(self.at(times), times)) / span_h

    @property
    def held_for_life(self) -> float | None:
        """The steady concentration if every rate stayed as tested. A sealed room has none."""
        flow = self.room.air_change_per_h * self.room.volume_m3
        emitted = sum(one.tested_rate * one.likely.area_m2 for one in self.emitters)
        return self.outdoor + emitted / flow if flow else None
