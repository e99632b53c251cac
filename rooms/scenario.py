"""A room given as JSON, with explicit decay models. It needs no database."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from emissions.compounds import HCHO, TVOC
from emissions.messages import Message, say
from emissions.readers.errors import excerpt
from emissions.readers.names import compound_key
from emissions.stored import to_stored
from emissions.toxicity import TOXICITY_SETS, family_of
from fitting.climate import cautious_climate_factor
from fitting.decay import DEFAULT_HOLD_H, PARAMETERS, emission_factor
from fitting.risk import EXPOSURE_RANGES, Exposure
from fitting.room import Airing, Room, Source
from rooms.air import Air, Emitter
from rooms.health import assess

MAX_SCENARIO_BYTES = 1_000_000
MOST_SOURCES, MOST_THRESHOLDS = 200, 10
_LONGEST_H = 876_000
_TESTED_AT_H = 48
_PARAMETER_RANGES = {"b": (0, 10), "k": (0, 1e6)}
_OPTIONAL = "thresholds airing outdoor temperature_c relative_humidity_pct wanted_h toxicity_set exposure"


class BadScenario(Exception):
    def __init__(self, field: str, message: Message) -> None:
        super().__init__(field)
        self.field, self.message = field, message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"


class _Object:
    """One JSON object, read by key. A key that is not known is refused, since it is probably a misspelt one."""

    def __init__(self, value: Any, path: str, known: Any = None) -> None:
        if not isinstance(value, dict):
            raise BadScenario(path or "scenario", say("This must be a JSON object."))
        self.values, self.path = value, path
        for key in value:
            if known is not None and key not in known:
                raise self.bad(key, say("This key is not known. Use: %(keys)s.", keys=", ".join(known)))

    def bad(self, key: object, message: Message) -> BadScenario:
        return BadScenario(f"{self.path}.{excerpt(key)}".lstrip("."), message)

    def number(self, key: Any, low: float, high: float, default: float | None = None) -> float:
        value = self.values.get(key, default)
        if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
            raise self.bad(key, say("Enter a number from %(low)s to %(high)s.", low=f"{low:g}", high=f"{high:g}"))
        return float(value)

    def choice(self, key: str, choices: Any, default: str | None = None) -> str:
        value = self.values.get(key, default)
        if not isinstance(value, str) or value not in choices:
            raise self.bad(key, say("Use one of: %(choices)s.", choices=", ".join(choices)))
        return value

    def child(self, key: str, known: Any = None) -> "_Object":
        return _Object(self.values.get(key, {}), f"{self.path}.{key}".lstrip("."), known)

    def items(self, key: str, fewest: int, most: int) -> "_Object":
        value = self.values.get(key)
        if not isinstance(value, list) or not fewest <= len(value) <= most:
            raise self.bad(key, say("Give a list of %(fewest)s to %(most)s items.", fewest=fewest, most=most))
        return _Object(dict(enumerate(value)), f"{self.path}.{excerpt(key)}".lstrip("."))


@dataclass(frozen=True)
class Scenario:
    airs: dict[str, Air]
    thresholds: dict[str, list[float]]
    wanted_h: float | None
    toxicity_set: str
    exposure: Exposure


def read_scenario(given: Any) -> Scenario:
    top = _Object(given, "", ["volume_m3", "air_change_per_h", "duration_h", "sources", *_OPTIONAL.split()])
    duration_h = top.number("duration_h", 0.01, _LONGEST_H)
    room = Room(volume_m3=top.number("volume_m3", 1e-4, 1e7), air_change_per_h=_air_change(top), airing=_airing(top))
    climate = cautious_climate_factor(
        top.number("temperature_c", 0, 50, 25), top.number("relative_humidity_pct", 0, 100, 50)
    )
    emitters: dict[str, list[Emitter]] = {}
    spellings: dict[str, str] = {}  # a compound adds up however it is spelt, under its first name
    for index, source in top.items("sources", 1, MOST_SOURCES).values.items():
        compound, emitter = _emitter(source, index, duration_h, climate)
        emitters.setdefault(spellings.setdefault(compound_key(compound), compound), []).append(emitter)
    thresholds, outdoor = (_by_compound(top.child(key), spellings) for key in ("thresholds", "outdoor"))
    limits = {}
    for compound in thresholds.values:
        listed = thresholds.items(compound, 0, MOST_THRESHOLDS)
        limits[compound] = [listed.number(index, 1e-12, 1e9) for index in listed.values]
    return Scenario(
        {name: Air(room, many, duration_h, outdoor.number(name, 0, 1e6, 0)) for name, many in emitters.items()},
        limits,
        top.number("wanted_h", 0, duration_h) if "wanted_h" in top.values else None,
        top.choice("toxicity_set", TOXICITY_SETS, "lo-2013"),
        _exposure(top.child("exposure", EXPOSURE_RANGES)),
    )


def _by_compound(table: _Object, spellings: dict[str, str]) -> _Object:
    renamed = {}
    for compound, value in table.values.items():
        name = spellings.get(compound_key(compound))
        if name is None:
            raise table.bad(compound, say("No source emits this compound, so its concentration is unknown."))
        if name in renamed:
            raise table.bad(compound, say("This compound is given twice."))
        renamed[name] = value
    return _Object(renamed, table.path)


def _air_change(given: _Object) -> float:
    value = given.number("air_change_per_h", 0, 1000)
    return value if value > 1e-12 else 0.0


def _airing(top: _Object) -> Airing | None:
    if "airing" not in top.values:
        return None
    given = top.child("airing", ["start_h", "duration_h", "air_change_per_h"])
    return Airing(
        start_h=given.number("start_h", 0, _LONGEST_H, 0),
        duration_h=given.number("duration_h", 0, _LONGEST_H),
        air_change_per_h=_air_change(given),
    )


def _exposure(given: _Object) -> Exposure:
    exposure = Exposure(**{name: given.number(name, *EXPOSURE_RANGES[name]) for name in given.values})
    if exposure.years > exposure.lifetime_years:
        raise given.bad("years", say("The years in the room cannot be more than the lifetime."))
    return exposure


def _emitter(value: Any, index: int, duration_h: float, climate: float) -> tuple[str, Emitter]:
    given = _Object(
        value, f"sources.{index}", ["compound", "area_m2", "model", "parameters", "name", "installed_h", "hold_until_h"]
    )
    compound = given.values.get("compound")
    if not (isinstance(compound, str) and compound.strip() and compound.isprintable() and len(compound) <= 120):
        raise given.bad("compound", say("Name the compound."))
    model = given.choice("model", PARAMETERS)
    parameters = given.child("parameters", PARAMETERS[model])
    source = Source(
        area_m2=given.number("area_m2", 1e-9, 1e7),
        model=model,
        parameters={
            name: parameters.number(name, *_PARAMETER_RANGES.get(name[0], (0, 1e12))) for name in PARAMETERS[model]
        },
        installed_h=given.number("installed_h", 0, duration_h, 0),
        hold_until_h=given.number("hold_until_h", 0.01, 1000, DEFAULT_HOLD_H),
        factor=climate if compound_key(compound) == HCHO else 1,
    )
    tested = float(emission_factor(model, source.parameters, _TESTED_AT_H, hold_until_h=source.hold_until_h))
    return compound, Emitter(owner=index, source=source, tested_rate=tested * source.factor)


def run_scenario(scenario: Scenario) -> dict[str, Any]:
    families: dict[str, Air] = {}
    for compound, air in scenario.airs.items():
        family = family_of(compound_key(compound))
        if kin := families.get(family):
            air = replace(air, emitters=[*kin.emitters, *air.emitters], outdoor=kin.outdoor + air.outdoor)
        families[family] = air
    last_installed_h = max(one.source.installed_h for air in families.values() for one in air.emitters)
    from_h = last_installed_h if scenario.wanted_h is None else scenario.wanted_h
    return {
        "compounds": {
            compound: _outcome(air, scenario.thresholds.get(compound, []), scenario.wanted_h)
            for compound, air in scenario.airs.items()
        },
        "notes": [str(note) for note in _notes(scenario, families)],
        "risk": to_stored(assess(families, from_h, TOXICITY_SETS[scenario.toxicity_set], scenario.exposure)),
    }


def _notes(scenario: Scenario, families: dict[str, Air]) -> Iterator[Message]:
    for compound, air in scenario.airs.items():
        before, last = air.at(air.duration_h * np.array([0.99, 1]), "likely")
        airing = air.room.airing
        if last > before * 1.0001 or (airing and airing.start_h + airing.duration_h >= air.duration_h):
            yield say("%(compound)s may go higher after the end of the duration.", compound=compound)
    if TVOC in families and families.keys() - {TVOC, HCHO}:
        yield say("TVOC is only what its own sources give. The other compounds are not added to it.")
    if any(air.held_for_life is None for air in families.values()):
        yield say("A room with no ventilation has no long-term level, so no health risk is given.")


def _outcome(air: Air, thresholds: list[float], wanted_h: float | None) -> dict[str, Any]:
    times, values = air.likely
    hours = [air.under_from_h(threshold, "likely") for threshold in thresholds]
    exposures = {owner: float(np.trapezoid(part, times)) for owner, part in air.by_owner(times).items()}
    outcome = {
        "time_h": times.tolist(),
        "concentration": values.tolist(),
        "peak": float(values.max()),
        "days_to": [None if hour is None else hour / 24 for hour in hours],
        "shares": [
            {"source": owner, "share": part / (sum(exposures.values()) or 1)} for owner, part in exposures.items()
        ],
    }
    if wanted_h is not None:
        areas = {emitter.owner: emitter.source.area_m2 for emitter in air.emitters}
        outcome["air_change_needed"] = [air.air_change_needed(threshold, wanted_h) for threshold in thresholds]
        outcome["largest_area_m2"] = [
            [_finite(areas[owner] * factor) for owner, factor in air.largest_factors(threshold, wanted_h).items()]
            for threshold in thresholds
        ]
    return outcome


def _finite(area_m2: float) -> float | None:
    return area_m2 if math.isfinite(area_m2) and area_m2 < 1e12 else None
