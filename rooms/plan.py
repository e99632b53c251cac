"""A room with tested materials in it."""

import math
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from emissions.compounds import ANALYTES, HCHO, TVOC
from emissions.guidelines import GUIDELINES, Guideline
from emissions.measurements import MaterialClass
from emissions.toxicity import family_of
from fitting.climate import cautious_climate_factor
from fitting.course import Course
from fitting.risk import Exposure
from fitting.room import Airing, Room
from fitting.tabulated import TabulatedSource, with_fresh_start
from rooms.air import Air, Emitter
from rooms.evidence import Tested
from rooms.materials import Product
from rooms.readings import NOON_H, Followed, Moment, Reading, follow
from rooms.surfaces import Size

MOST_MATERIALS = 20
HORIZON_DAYS = 3 * 365
USUAL_WAIT_DAYS = 28
SUMMER_C, SUMMER_PCT = 30, 75
_MOST_COMPOUNDS = 16
_PARTS_OF_ANY_TVOC = ("toluene", "ethylbenzene", "xylenes")
_DRY_BURST, _WET_BURST = 23, 445  # the most that the first hours' TVOC was of the last, in ABRI's runs
_SETTLED_DAYS = 2  # before a laboratory's measurement of the room can stand in for a test


@dataclass(frozen=True)
class Item:
    product: Product
    area_m2: float
    installed_on: date

    def __str__(self) -> str:
        return str(self.product)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Time runs from the start of the day on which the first material goes in."""

    dimensions_m: Size
    is_dwelling: bool = True
    air_change_per_h: float = 0.5
    items: list[Item]
    readings: list[Reading] = field(default_factory=list)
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

    @cached_property
    def start(self) -> date:
        return min(item.installed_on for item in self.items)

    @cached_property
    def finished_on(self) -> date:
        return max(item.installed_on for item in self.items)

    @property
    def target(self) -> date:
        after_readings = (reading.measured_on + timedelta(days=1) for reading in self.readings)
        return self.wanted_on or max([self.finished_on + timedelta(days=USUAL_WAIT_DAYS), *after_readings])

    def hours_to(self, day: date) -> float:
        return 24.0 * (day - self.start).days

    def day_after(self, hours: float) -> date:
        """The first whole day from then on."""
        return self.start + timedelta(days=math.ceil(hours / 24))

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
    def _emissions(self) -> dict[str, list[tuple[int, Tested, bool]]]:
        """By compound: the owner, its emission, and whether that is only its TVOC, of which the part could be all."""
        found: dict[str, list[tuple[int, Tested, bool]]] = {}
        for owner, item in enumerate(self.items):
            emissions = item.product.emissions
            for compound, emission in emissions.items():
                found.setdefault(family_of(compound), []).append((owner, emission, False))
            for part in _PARTS_OF_ANY_TVOC:
                if part in self.guideline.limits and item.product.lacks(part) and TVOC in emissions:
                    found.setdefault(part, []).append((owner, emissions[TVOC], True))
        return {reading.compound: [] for reading in self.readings} | found

    def unmeasured(self, compound: str) -> list[tuple[float, float]]:
        """From each installation to that material's first measurement."""
        return sorted(
            (installed_h, installed_h + emission.course.from_h)
            for owner, emission, _is_whole in self._emissions.get(compound, [])
            for installed_h in [self.hours_to(self.items[owner].installed_on)]
        )

    def known_from_h(self, compound: str) -> float:
        """Nothing is promised before this."""
        ends = [end_h for _start_h, end_h in self.unmeasured(compound)]
        if measured_on := self._stood_in_for.get(compound):
            ends.append(self.hours_to(measured_on))
        return max([self.hours_to(self.finished_on), *ends])

    def last_over(self, compound: str) -> Reading | None:
        """The latest measurement over the guideline, as it was read."""
        over = (
            one for one in self.readings if one.compound == compound and one.mg_m3 > self.guideline.limits[compound]
        )
        return max(over, key=lambda one: (one.measured_on, one.mg_m3), default=None)

    @cached_property
    def _calibrated(self) -> tuple[dict[str, Air], list[Followed]]:
        last = max([self.finished_on, *(reading.measured_on for reading in self.readings)])
        duration_h, found = self.hours_to(last) + 24 * HORIZON_DAYS, self._emissions
        first = [HCHO, TVOC, *self.guideline.limits, "benzene", "toluene", "ethylbenzene", "xylenes"]
        rest = sorted(found, key=lambda name: -max((one.rate for _, one, _ in found[name]), default=0))
        names = [name for name in dict.fromkeys([*first, *rest]) if name in found][:_MOST_COMPOUNDS]
        airs = {name: Air(self.room, [self._emitter(name, *one) for one in found[name]], duration_h) for name in names}
        followed: list[Followed] = []
        for reading in self._counted_readings():
            name, is_first = reading.compound, all(one.reading.compound != reading.compound for one in followed)
            airs[name], effect = follow(airs[name], reading, self.climate_factor, self._moment(reading, is_first))
            followed.append(effect)
        return airs, followed

    @property
    def airs(self) -> dict[str, Air]:
        """Those with a guideline first, and then the strongest."""
        return self._calibrated[0]

    @property
    def followed(self) -> list[Followed]:
        return self._calibrated[1]

    def _counted_readings(self) -> list[Reading]:
        """In order of time. Of one day's, the highest by each method counts, and the highest of all comes last."""
        ordered = sorted(self.readings, key=lambda one: (one.measured_on, one.band(self.climate_factor)[2]))
        kept = {(one.compound, one.measured_on, one.method): one for one in ordered}
        return sorted(kept.values(), key=ordered.index)

    def _moment(self, reading: Reading, is_first: bool) -> Moment:
        day_h = self.hours_to(reading.measured_on)
        present = [item for item in self.items if item.installed_on <= reading.measured_on]
        ages = [
            (reading.measured_on - item.installed_on).days for item in present if item.product.lacks(reading.compound)
        ]
        # The hour of the work is not known, so its whole day counts as fresh.
        is_fresh = any(
            start_h <= day_h < max(end_h - NOON_H, start_h + 24) for start_h, end_h in self.unmeasured(reading.compound)
        )
        return Moment(day_h, is_first, is_fresh or any(age < _SETTLED_DAYS for age in ages), has_gap=bool(ages))

    def _emitter(self, compound: str, owner: int, emission: Tested, is_whole: bool) -> Emitter:
        item = self.items[owner]
        material_class = item.product.material_class
        factor = self.climate_factor if compound == HCHO and material_class != MaterialClass.WET else 1
        course = with_fresh_start(emission.course, _DRY_BURST if material_class == MaterialClass.DRY else _WET_BURST)
        if is_whole:
            course = Course(course.age_h, course.band._replace(low=0 * course.age_h, rate=0 * course.age_h))
        installed_h = self.hours_to(item.installed_on)
        return Emitter(
            owner=owner,
            source=TabulatedSource(area_m2=item.area_m2, course=course, installed_h=installed_h, factor=factor),
            tested_rate=0 if is_whole else factor * emission.rate * (1 if emission.is_detected else 0.5),
            was_detected=emission.was_ever_detected,
            applied_mg_m2=item.product.evidence.applied_mg_m2,
        )

    @cached_property
    def _stood_in_for(self) -> dict[str, date]:
        """When a laboratory first measured, in the finished room, a compound that some test lacks."""
        found: dict[str, date] = {}
        for reading in sorted(self.readings, key=lambda one: one.measured_on):
            products, name = [item.product for item in self.items], reading.compound
            is_sound = reading.method == "laboratory" and (reading.measured_on - self.finished_on).days >= _SETTLED_DAYS
            if (
                is_sound
                and any(one.lacks(name) for one in products)
                and not any(one.is_rising(name) or one.is_unmeasured for one in products)
            ):
                found.setdefault(name, reading.measured_on)
        return found

    @cached_property
    def unknown(self) -> dict[str, list[Item]]:
        """For each compound that matters here, the materials whose tests did not measure it."""
        wanted = dict.fromkeys([*ANALYTES, *self.guideline.limits, *self.airs])
        return {
            name: lacking
            for name in wanted
            if name not in self._stood_in_for and (lacking := [item for item in self.items if item.product.lacks(name)])
        }

    @property
    def lacks_an_analyte(self) -> bool:
        return any(name in self.unknown for name in ANALYTES)
