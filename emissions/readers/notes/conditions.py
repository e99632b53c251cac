"""The chamber conditions that a file states, in the units of `Conditions`."""

import re
from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from emissions.digits import settled
from emissions.measurements import CONDITION_RANGES, StatedCondition
from emissions.readers.language.labels import Label
from emissions.readers.language.vocabulary import Word, lowered
from emissions.readers.places import Place

# A condition in any other unit is not understood, and so not stated.
_FACTORS = {
    "temperature_c": {r"|[°º˚]c|degc|度": 1.0},
    "relative_humidity_pct": {"|%": 1.0},
    "loading_m2_m3": {"|m2/m3": 1.0},
    "air_change_per_h": {r"|(?:1|次|回|times)?/(?:hr?|hour|小時|小时)|hr?-1|perhour": 1.0},
    "flow_m_h": {r"|m3/m2.*|m/hr?": 1.0},
    "specimen_area_m2": {"m2": 1.0, "cm2": 1e-4, "mm2": 1e-6},
    "chamber_volume_m3": {"m3": 1.0, "l|lit(?:re|er)s?": 1e-3},
    "chamber_flow_m3_h": {"m3/hr?": 1.0, "l/hr?": 1e-3, "l/min|lpm": 0.06, "ml/min": 6e-5},
}
_RATIOS = (
    ("loading_m2_m3", "specimen_area_m2", "chamber_volume_m3"),
    ("air_change_per_h", "chamber_flow_m3_h", "chamber_volume_m3"),
)
# A temperature far from any chamber's, with no word for it, is an oven's or a freezer's.
_CHAMBER_LIKE_C = (10, 65)
_GUESSED = {
    "chamber_volume_m3": "chamber_volume_m3",
    "chamber_flow_m3_h": "some_flow_m3_h",
    "specimen_area_m2": "largest_area_m2",
}
_SMALLEST_CHAMBER_M3, _MOST_AIR_CHANGE, _LEAST_USUAL_LOADING = 0.02, 0.55, 0.3
_PUMPING = re.compile("sampl|pump|proben|prelev|[採采取]|捕集|吸引|ポンプ|泵")
_SIZE = re.compile(
    r"(\d{1,4}(?:\.\d{1,3})?) ?(?:mm|cm|m)? ?[×x*] ?(\d{1,4}(?:\.\d{1,3})?) ?(?:[×x*] ?[\d.]{1,5} ?)?(mm|cm|m)"
)


class Observed(NamedTuple):
    """Those of one `series` are readings of one log, of which only the typical and the deciding ones count."""

    name: str
    value: float
    place: Place
    series: object = None
    time_h: float | None = None


def condition_value(label: Label, number: float) -> tuple[str, float] | None:
    name, unit = label.condition, label.other_unit
    if not name or label.says(Word.ELSEWHERE, Word.SPREAD, Word.PASS_MARK) or number <= 0:
        return None
    if name == "temperature_c" and (unit in ("°f", "degf", "k") or (not unit and label.says(Word.HUMIDITY))):
        return (name, number - 273.15 if unit == "k" else (number - 32) / 1.8) if unit else None
    if name == "temperature_c" and (
        label.says(Word.APPARATUS) or not _CHAMBER_LIKE_C[0] <= number <= _CHAMBER_LIKE_C[1]
    ):
        return None
    if name == "relative_humidity_pct" and not unit and number <= 1:
        number *= 100
    factor = next((factor for units, factor in _FACTORS[name].items() if re.fullmatch(units, unit)), None)
    return (name, number * factor) if factor else None


def guessed_condition(label: Label, number: float) -> tuple[str, float] | None:
    """What a volume, a flow or an area with no sure name would be, if it were the chamber's."""
    if label.says(Word.TUBE, Word.SPECIMEN, Word.TECHNIQUE) or any(
        _PUMPING.search(token.text) for token in label.tokens
    ):
        return None
    for name, guess in _GUESSED.items():
        for units, factor in _FACTORS[name].items():
            if re.fullmatch(units, label.other_unit) and (guess != name or number * factor >= _SMALLEST_CHAMBER_M3):
                return guess, number * factor
    return None


def largest_area(label: Label) -> float | None:
    """From `15 × 15 cm`, for any count of pieces, and with both faces open unless it says one."""
    text = lowered(label.text)
    size = _SIZE.search(text)
    if not size or label.says(Word.CHAMBER_VOLUME) or re.search("chamber|[艙舱箱]", text):
        return None
    metres = {"mm": 1e-3, "cm": 1e-2, "m": 1.0}[size[3]]
    pieces = re.search(r"(\d{1,2}) ?(?:pieces|pcs|specimens|[片塊块枚])", text)
    faces = 1 if re.search("single|one (?:face|side)|單面|单面|片面", text) else 2
    return float(size[1]) * float(size[2]) * metres**2 * faces * (int(pieces[1]) if pieces else 1)


def stated_conditions(observed: list[Observed]) -> tuple[StatedCondition, ...]:
    logs = defaultdict(list)
    for index, one in enumerate(observed):
        logs[one.name, one.series or index].append(one)
    kept = [one for log in logs.values() for one in _telling(log)]
    first = {one.name: one for one in reversed(kept)}
    for name, top, bottom in _RATIOS:
        if top in first and bottom in first and name not in first:
            kept.append(Observed(name, first[top].value / first[bottom].value, first[top].place))
    kept += _guesses(first, {one.name for one in kept})
    places: dict[tuple[str, float], Place] = {}
    for one in kept:
        if one.name in (*CONDITION_RANGES, "flow_m_h"):
            places.setdefault((one.name, settled(one.value)), one.place)
    return tuple(StatedCondition(name, value, str(place)) for (name, value), place in places.items())[:100]


def _guesses(first: dict[str, Observed], stated: set[str]) -> Iterator[Observed]:
    """A guess is stated only where it would mean more air over the specimen than the method gives."""
    volume, flow, area = (first.get(name) for name in ("chamber_volume_m3", "some_flow_m3_h", "largest_area_m2"))
    if volume and flow and "air_change_per_h" not in stated and flow.value / volume.value > _MOST_AIR_CHANGE:
        yield Observed("air_change_per_h", flow.value / volume.value, flow.place)
    if volume and area and "loading_m2_m3" not in stated and 0 < area.value / volume.value < _LEAST_USUAL_LOADING:
        yield Observed("loading_m2_m3", area.value / volume.value, area.place)
    flow, area = first.get("chamber_flow_m3_h", flow), first.get("specimen_area_m2", area)
    is_alone = not volume and stated.isdisjoint(("flow_m_h", "loading_m2_m3"))
    if flow and area and is_alone and flow.value > area.value * _MOST_AIR_CHANGE / _LEAST_USUAL_LOADING > 0:
        yield Observed("flow_m_h", flow.value / area.value, flow.place)


def _telling(log: list[Observed]) -> list[Observed]:
    """The median, and the readings at the deciding hours. A chamber may still be settling in its first minutes."""
    middle = median(one.value for one in log)
    telling = [min(log, key=lambda one: abs(one.value - middle))]
    if any(one.time_h is not None for one in log):
        return telling + [min(log, key=lambda one: abs((one.time_h or 0) - hour)) for hour in (48, 72)]
    return [*telling, log[-1]]
