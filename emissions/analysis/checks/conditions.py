"""Was the chamber run as the method says, and as it was typed?"""

import math
from collections.abc import Iterator
from dataclasses import replace

from emissions.analysis.checks.agreement import is_rounded
from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.judgement import judge_run
from emissions.digits import settled, significant
from emissions.findings import Finding, Severity
from emissions.measurements import CONDITION_RANGES, StatedCondition
from emissions.messages import Message, say
from emissions.schemes import Rules

_NAMES = {
    "temperature_c": (say("Temperature"), "°C"),
    "relative_humidity_pct": (say("Relative humidity"), "%"),
    "air_change_per_h": (say("Air change"), "/h"),
    "loading_m2_m3": (say("Loading"), "m²/m³"),
    "flow_m_h": (say("Air flow for each square metre"), "m³/m²·h"),
    "specimen_area_m2": (say("Specimen area"), "m²"),
    "specimen_mass_g": (say("Specimen mass"), "g"),
}
_MULTIPLYING = ("air_change_per_h", "flow_m_h")
_DIVIDING = ("loading_m2_m3", "specimen_area_m2")
_SAME_WITHIN = 0.05  # for the conditions to which the method gives no tolerance
_USUAL_LOADING = 0.4
_HIGHEST_LOADING = 3  # the small chambers of other methods go up to 2.2 m²/m³


def _targets(rules: Rules) -> dict[str, tuple[float, float]]:
    """What the method asks for, and its tolerance."""
    return {
        "temperature_c": (rules.temperature_c, rules.temperature_tolerance_c),
        "relative_humidity_pct": (rules.relative_humidity_pct, rules.relative_humidity_tolerance_pct),
        "air_change_per_h": (rules.air_change_per_h, rules.air_change_per_h * rules.air_change_tolerance_pct / 100),
    }


def _is_beyond(value: float, target: float, tolerance: float) -> bool:
    return settled(abs(value - target)) > settled(tolerance)


def _off_method(name: str, value: float, target: float, tolerance: float) -> Message:
    label, unit = _NAMES[name]
    return say(
        "%(name)s was %(value)s. The method requires %(target)s.",
        name=label,
        value=f"{significant(value, 9)} {unit}",
        target=f"{significant(target)} ± {significant(tolerance)} {unit}",
    )


def off_method(evidence: Evidence) -> Iterator[Finding]:
    for name, allowed in _targets(evidence.scheme.rules).items():
        typed = getattr(evidence.conditions, name)
        if typed is not None and _is_beyond(typed, *allowed):
            yield Finding("off_method", Severity.ERROR, _off_method(name, typed, *allowed))
        elif off := next((one for one in _stated(evidence, name) if _is_beyond(one.value, *allowed)), None):
            why = _off_method(name, off.value, *allowed)
            yield Finding(
                "off_method", Severity.ERROR, say("In the file, at %(place)s: %(why)s", place=off.place, why=why)
            )


def _stated(evidence: Evidence, name: str) -> list[StatedCondition]:
    return [one for one in evidence.measurements.stated.conditions if one.name == name]


def _is_worse_at(evidence: Evidence, flow_m_h: float) -> bool:
    """Whether that flow over the specimen would lose a pass, or the grade."""
    if flow_m_h <= evidence.conditions.flow_m_h:
        return False
    lowest, _ = CONDITION_RANGES["loading_m2_m3"]
    conditions = replace(
        evidence.conditions, loading_m2_m3=max(evidence.conditions.air_change_per_h / flow_m_h, lowest)
    )
    passed = judge_run(evidence.measurements, conditions, evidence.scheme).passed
    return not all(evidence.awarded[name].admits(passed.get(name, math.inf)) for name in evidence.passed)


def _differs(evidence: Evidence, stated: StatedCondition) -> bool:
    typed, targets = getattr(evidence.conditions, stated.name), _targets(evidence.scheme.rules)
    if typed is None:
        return False
    if stated.name in targets:
        _, tolerance = targets[stated.name]
        return _is_beyond(stated.value, typed, tolerance)
    is_rounding = is_rounded(stated.value, typed) or is_rounded(typed, stated.value)
    return _is_beyond(stated.value, typed, _SAME_WITHIN * typed) and not is_rounding


def _beside_typed(evidence: Evidence, stated: StatedCondition) -> Message:
    label, unit = _NAMES[stated.name]
    return say(
        "%(name)s is %(stated)s in the file, at %(place)s, but %(typed)s as typed.",
        name=label,
        stated=f"{significant(stated.value, 6)} {unit}",
        place=stated.place,
        typed=f"{significant(getattr(evidence.conditions, stated.name), 6)} {unit}",
    )


def _times_typed(evidence: Evidence, stated: StatedCondition) -> float:
    """How many times higher this condition would make the rates."""
    ratio: float = stated.value / getattr(evidence.conditions, stated.name)
    return 1 / ratio if stated.name in _DIVIDING else ratio


def _worst_stated(evidence: Evidence) -> dict[str, StatedCondition]:
    """Of each condition that the rates depend on. Scatter in a log does not count."""
    worst = {}
    for name in (*_MULTIPLYING, *_DIVIDING):
        stated = [one for one in _stated(evidence, name) if one.value > 0]
        if stated and getattr(evidence.conditions, name):
            counted = [stated[0], *(one for one in stated if _differs(evidence, one))]
            worst[name] = max(counted, key=lambda one: _times_typed(evidence, one))
    return worst


def stated_conditions(evidence: Evidence) -> Iterator[Finding]:
    worst = _worst_stated(evidence)
    ratios = dict.fromkeys(_NAMES, 1.0) | {name: _times_typed(evidence, one) for name, one in worst.items()}
    air, flow, loading, area = (ratios[name] for name in (*_MULTIPLYING, *_DIVIDING))
    is_worse = _is_worse_at(evidence, max(flow, air * loading, area) * evidence.conditions.flow_m_h)
    for name in _NAMES:
        if is_worse and ratios[name] > 1:
            message = say(
                "%(difference)s The file's conditions give a worse result. Correct whichever is wrong.",
                difference=_beside_typed(evidence, worst[name]),
            )
            yield Finding("conditions_disagree", Severity.ERROR, message)
            continue
        # The other readings of a log are held to the method's tolerance, not to what was typed.
        stated = _stated(evidence, name)[: 1 if name in _targets(evidence.scheme.rules) else None]
        if other := next((one for one in stated if _differs(evidence, one)), None):
            yield Finding("conditions_disagree", Severity.WARNING, _beside_typed(evidence, other))


def unusual_loading(evidence: Evidence) -> Iterator[Finding]:
    """The rate is divided by the loading, so one that is typed too high passes anything."""
    given = evidence.conditions
    if given.loading_m2_m3 <= _USUAL_LOADING * (1 + _SAME_WITHIN):
        return
    is_too_high = given.loading_m2_m3 > _HIGHEST_LOADING
    message = say(
        "The loading is %(loading)s m²/m³, where the method usually has %(usual)s. Check it, and its decimal point.",
        loading=significant(given.loading_m2_m3, 6),
        usual=significant(_USUAL_LOADING),
    )
    if _is_worse_at(evidence, given.air_change_per_h / _USUAL_LOADING):
        message = say("%(doubt)s The usual loading gives a worse result.", doubt=message)
        yield Finding("unusual_loading", Severity.ERROR if is_too_high else Severity.WARNING, message)
    elif is_too_high:
        yield Finding("unusual_loading", Severity.WARNING, message)
