"""A room with tested materials in it."""

import math
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

from certification.models import Certificate
from emissions.compounds import ANALYTES, HCHO, TVOC
from emissions.guidelines import GUIDELINES, Guideline
from emissions.measurements import MaterialClass
from emissions.messages import Message, say
from emissions.models import Listing
from emissions.sources import Emission, emissions_of
from emissions.toxicity import family_of
from fitting.climate import cautious_climate_factor
from fitting.risk import Exposure
from fitting.room import Airing, Room, Source
from rooms.air import Air, Emitter

MOST_MATERIALS = 20
HORIZON_DAYS = 3 * 365
USUAL_WAIT_DAYS = 28
_XYLENE_SETS = (("m,p-xylene", "o-xylene"), ("m-xylene", "p-xylene", "o-xylene"), ("xylenes",))
_MOST_COMPOUNDS = 16
_PARTS_OF_ANY_TVOC = ("toluene", "ethylbenzene", "xylenes")


@dataclass(frozen=True)
class Preset:
    name: Message
    dimensions_m: tuple[float, float, float]
    is_dwelling: bool = True


PRESETS = {
    "bedroom": Preset(say("Bedroom"), (4, 3.5, 2.6)),
    "office": Preset(say("Office"), (6, 5, 2.7), False),
    "classroom": Preset(say("Classroom"), (9, 7.5, 3.2), False),
    "european": Preset(say("European reference room"), (4, 3, 2.5)),
    "lo-2013": Preset(say("The room of Lo 2013"), (3, 3, 2.5)),
}


def usual_area_m2(category: str, length_m: float, width_m: float, height_m: float) -> float:
    floor, walls = length_m * width_m, 0.9 * 2 * (length_m + width_m) * height_m
    small = {"door_window": 0.05, "sealant": 0.007}
    area = (
        small[category] * floor * height_m if category in small else walls if category in ("wall", "paint") else floor
    )
    return float(f"{area:.3g}")


@dataclass(frozen=True)
class Item:
    listing: Listing
    area_m2: float
    installed_on: date
    label: Certificate | None = None

    def __str__(self) -> str:
        return f"{self.listing.material.name} ({self.listing.code})"

    @cached_property
    def emissions(self) -> dict[str, Emission]:
        """Xylenes count once, whether the test gives their total, their isomers or both."""
        assert self.listing.analysis
        found = emissions_of(self.listing.analysis)
        whole = [names for names in _XYLENE_SETS if set(names) <= set(found)]
        kept = max(whole, key=lambda names: sum(found[name].rate for name in names), default=found)
        return {name: emission for name, emission in found.items() if family_of(name) != "xylenes" or name in kept}

    def lacks(self, compound: str) -> bool:
        if compound == "xylenes":
            return not any(set(names) <= set(self.emissions) for names in _XYLENE_SETS)
        return (
            compound not in self.emissions or self.emissions[compound].is_partial or self.emissions[compound].is_rising
        )


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Time runs from the start of the day on which the first material goes in."""

    dimensions_m: tuple[float, float, float]
    is_dwelling: bool = True
    air_change_per_h: float = 0.5
    items: list[Item]
    guideline_key: str = "protective"
    wanted_on: date | None = None
    airing_days: float = 0
    airing_per_h: float = 3
    temperature_c: float = 25
    relative_humidity_pct: float = 50
    toxicity_set: str = "lo-2013"
    exposure: Exposure = field(default_factory=Exposure)

    @property
    def guideline(self) -> Guideline:
        return GUIDELINES[self.guideline_key]

    @property
    def start(self) -> date:
        return min(item.installed_on for item in self.items)

    @property
    def finished_on(self) -> date:
        return max(item.installed_on for item in self.items)

    @property
    def target(self) -> date:
        return self.wanted_on or self.finished_on + timedelta(days=USUAL_WAIT_DAYS)

    def hours_to(self, day: date) -> float:
        return 24.0 * (day - self.start).days

    def day_after(self, hours: float | None) -> date | None:
        """The first whole day under the limit, and never before the work is finished."""
        return None if hours is None else max(self.start + timedelta(days=math.ceil(hours / 24)), self.finished_on)

    @property
    def climate_factor(self) -> float:
        return cautious_climate_factor(self.temperature_c, self.relative_humidity_pct)

    @cached_property
    def room(self) -> Room:
        airing = Airing(
            start_h=self.hours_to(self.finished_on),
            duration_h=24 * self.airing_days,
            air_change_per_h=self.airing_per_h,
        )
        return Room(
            volume_m3=math.prod(self.dimensions_m),
            air_change_per_h=self.air_change_per_h,
            airing=airing if self.airing_days else None,
        )

    @cached_property
    def airs(self) -> dict[str, Air]:
        """Those with a guideline first, and then the strongest."""
        emitters: dict[str, list[Emitter]] = {}
        for owner, item in enumerate(self.items):
            for compound, emission in item.emissions.items():
                emitters.setdefault(family_of(compound), []).append(self._emitter(owner, item, compound, emission))
            # A part of TVOC that was not measured by itself could be all of it.
            for part in (part for part in _PARTS_OF_ANY_TVOC if part in self.guideline.limits and item.lacks(part)):
                if TVOC in item.emissions:
                    whole = self._emitter(owner, item, TVOC, item.emissions[TVOC])
                    unseen = replace(whole, likely=replace(whole.likely, factor=0), lowest=None, tested_rate=0)
                    emitters.setdefault(part, []).append(unseen)
        duration_h = self.hours_to(self.finished_on) + 24 * HORIZON_DAYS
        first = [HCHO, TVOC, *self.guideline.limits, "benzene", "toluene", "ethylbenzene", "xylenes"]
        rest = sorted(emitters, key=lambda name: -max(one.tested_rate for one in emitters[name]))
        names = [name for name in dict.fromkeys([*first, *rest]) if name in emitters][:_MOST_COMPOUNDS]
        return {name: Air(self.room, emitters[name], duration_h) for name in names}

    def _emitter(self, owner: int, item: Item, compound: str, emission: Emission) -> Emitter:
        is_board = compound == HCHO and item.listing.material.material_class != MaterialClass.WET
        factor = self.climate_factor if is_board else 1
        likely = Source(
            area_m2=item.area_m2,
            model="constant",
            parameters={"ef": emission.rate if emission.is_detected else emission.rate / 2},
            installed_h=self.hours_to(item.installed_on),
            factor=factor,
        )
        if curve := emission.curve:
            likely = replace(likely, model=curve.model, parameters=curve.parameters, hold_until_h=curve.first_h)
        low, middle, high = emission.at(emission.tested_until_h)
        return Emitter(
            owner=owner,
            likely=likely,
            lowest=replace(likely, factor=factor * low / middle) if middle else None,
            highest=replace(
                likely, factor=factor * high / middle, tail=(curve.last_h, curve.tail_power) if curve else None
            )
            if middle
            else None,
            tested_rate=factor * emission.rate,
        )

    @cached_property
    def unknown(self) -> dict[str, list[Item]]:
        """For each compound that matters here, the materials whose tests did not measure it."""
        wanted = dict.fromkeys([*ANALYTES, *self.guideline.limits, *self.airs])
        return {name: lacking for name in wanted if (lacking := [item for item in self.items if item.lacks(name)])}

    @property
    def lacks_an_analyte(self) -> bool:
        return any(name in self.unknown for name in ANALYTES)
