"""When the room's air is under the guideline."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from rooms.air import Air
from rooms.plan import Plan


@dataclass(frozen=True)
class Wait:
    """For one compound. A date is None if it does not come within the horizon."""

    compound: str
    limit: float
    known_on: date  # neither date is earlier
    likely_on: date | None
    cautious_on: date | None
    peak: float  # of the likely curve
    owner: int | None  # who gives most of it; None if it is never over
    share: float

    @property
    def is_likely_over(self) -> bool:
        return self.peak > self.limit


@dataclass(frozen=True)
class Answer:
    outcome: str  # clear, wait, doubtful, never or unknown
    known_on: date
    likely_on: date | None
    cautious_on: date | None
    waits: list[Wait]
    worst: Wait | None

    @property
    def danger(self) -> Wait | None:
        """The compound that is likely to go furthest over its guideline, whatever else is unknown."""
        over = (wait for wait in self.waits if wait.is_likely_over)
        return max(over, key=lambda wait: wait.peak / wait.limit, default=None)


def _wait(plan: Plan, compound: str, air: Air) -> Wait:
    limit, known_h = plan.guideline.limits[compound], plan.known_from_h(compound)
    likely_h, cautious_h = air.under_from_h(limit, "likely"), air.under_from_h(limit)
    earliest_h = known_h
    if over := plan.last_over(compound):
        earliest_h = max(known_h, plan.hours_to(over.measured_on) + 24)
    likely_on, cautious_on = (None if h is None else plan.day_after(max(h, earliest_h)) for h in (likely_h, cautious_h))
    owner, share = None, 0.0
    if likely_h != 0 or cautious_h is None or cautious_h > known_h:
        parts = air.by_owner(np.array([air.duration_h if cautious_h is None else cautious_h - 0.01]))
        owner = max(parts, key=lambda key: parts[key][0])
        share = float(parts[owner][0] / sum(part[0] for part in parts.values()))
    peak = float(air.on_grid[1].max())
    return Wait(compound, limit, plan.day_after(known_h), likely_on, cautious_on, peak, owner, share)


def _latest(days: list[date | None]) -> date | None:
    return None if None in days or not days else max(filter(None, days))


def answer(plan: Plan, air_change_per_h: float | None = None) -> Answer:
    """A missing formaldehyde or TVOC result never gives a date. Another air change replaces the airing too."""
    airs = {name: plan.airs[name] for name in plan.guideline.limits if name in plan.airs}
    if air_change_per_h:
        room = replace(plan.room, air_change_per_h=air_change_per_h, airing=None)
        airs = {name: replace(air, room=room) for name, air in airs.items()}
    waits = [_wait(plan, name, air) for name, air in airs.items()]
    likely_on, cautious_on = (_latest([getattr(wait, name) for wait in waits]) for name in ("likely_on", "cautious_on"))
    over = [wait for wait in waits if wait.owner is not None]
    worst = max(over, key=lambda wait: (wait.cautious_on or date.max, wait.likely_on or date.max), default=None)
    if waits and likely_on is None:
        outcome = "never"
    elif plan.lacks_an_analyte:
        outcome, likely_on, cautious_on = "unknown", None, None
    else:
        outcome = "doubtful" if cautious_on is None else "wait" if worst else "clear"
    known_on = max((wait.known_on for wait in waits), default=plan.finished_on)
    return Answer(outcome, known_on, likely_on, cautious_on, waits, worst)
