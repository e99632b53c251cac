"""When the room can be lived in."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.compounds import ANALYTES, TVOC, compound_name
from emissions.digits import significant
from emissions.measurements import TvocDefinition
from emissions.sources import tvoc_covered
from rooms.plan import Item, Plan

_VALIDATED_AIR_CHANGES = (0.25, 1.5)


@dataclass(frozen=True)
class Wait:
    """For one compound. A date is None if it does not come within the horizon."""

    compound: str
    limit: float
    likely_on: date | None
    cautious_on: date | None
    peak: float
    blame: Item | None
    blame_share: float


@dataclass(frozen=True)
class Answer:
    outcome: str  # clear, wait, doubtful, never or unknown
    likely_on: date | None
    cautious_on: date | None
    waits: list[Wait]
    worst: Wait | None


def _wait(plan: Plan, compound: str, limit: float) -> Wait:
    air = plan.airs[compound]
    likely_h, cautious_h = air.under_from_h(limit, "likely"), air.under_from_h(limit)
    blame, share = None, 0.0
    if cautious_h != 0:
        parts = air.by_owner(np.array([air.duration_h if cautious_h is None else cautious_h]))
        owner = max(parts, key=lambda key: parts[key][0])
        blame, share = plan.items[owner], float(parts[owner][0] / sum(parts.values())[0])  # type: ignore[index]
    return Wait(
        compound, limit, plan.day_after(likely_h), plan.day_after(cautious_h), float(air.likely[1].max()), blame, share
    )


def _latest(days: list[date | None]) -> date | None:
    return None if None in days or not days else max(filter(None, days))


def answer(plan: Plan) -> Answer:
    """The date rests on the top of the band. A missing formaldehyde or TVOC result never gives one."""
    waits = [_wait(plan, name, limit) for name, limit in plan.guideline.limits.items() if name in plan.airs]
    likely_on, cautious_on = (_latest([getattr(wait, name) for wait in waits]) for name in ("likely_on", "cautious_on"))
    over = [wait for wait in waits if wait.blame]
    worst = max(over, key=lambda wait: (wait.cautious_on or date.max, wait.likely_on or date.max), default=None)
    if waits and likely_on is None:
        outcome = "never"
    elif plan.lacks_an_analyte:
        outcome, likely_on, cautious_on = "unknown", None, None
    else:
        outcome = "doubtful" if cautious_on is None else "wait" if worst else "clear"
    return Answer(outcome, likely_on, cautious_on, waits, worst)


def headline(plan: Plan, found: Answer) -> str:
    said = {
        "clear": _("The air should be under the guideline from the start"),
        "wait": _("The air should stay under the guideline from %(day)s") % {"day": day_text(found.cautious_on)},
        "doubtful": _("The air may stay over the guideline"),
        "never": _("The air does not come under the guideline, even in three years"),
        "unknown": _("We cannot tell when this room is safe"),
    }[found.outcome]
    if found.cautious_on and plan.unknown.keys() & plan.guideline.limits.keys():
        return _("%(answer)s, for the compounds that were measured") % {"answer": said}
    return said


def _gaps(plan: Plan) -> Iterator[str]:
    for name in ANALYTES:
        for item in plan.unknown.get(name, []):
            if name in item.emissions and item.emissions[name].is_rising:
                text = _("%(compound)s from %(material)s was still rising when its test ended.")
            else:
                text = _("%(compound)s was not measured, or only in part, for %(material)s. Unknown is not zero.")
            yield text % {"compound": compound_name(name), "material": item}
    for item in plan.items:
        if item.label and item.label.status != item.label.Status.VALID:
            yield _("The label of %(material)s is not valid now, so its test may not describe it.") % {"material": item}


def explanation(plan: Plan, found: Answer) -> list[str]:
    said = list(dict.fromkeys(_gaps(plan)))
    if found.outcome == "doubtful" and found.likely_on == plan.finished_on:
        said.append(_("The best estimate is under the guideline, but the tests are too uncertain to show that."))
    elif found.outcome == "doubtful":
        text = _("The best estimate is %(day)s, but the tests cannot rule out that it stays over for years.")
        said.append(text % {"day": day_text(found.likely_on)})
    elif found.outcome == "wait" and found.likely_on != found.cautious_on:
        said.append(_("That date is cautious. The best estimate is %(day)s.") % {"day": day_text(found.likely_on)})
    if worst := found.worst:
        facts = {
            "compound": compound_name(worst.compound),
            "material": worst.blame,
            "share": round(100 * worst.blame_share),
        }
        said.append(_("%(compound)s is the main concern, and %(share)s %% of it comes from %(material)s.") % facts)
    if found.outcome == "never":
        said.append(
            _("A short test shows little or no further decline, so none is assumed. A longer test might show one.")
        )
    return said


def caveats(plan: Plan, found: Answer) -> list[str]:
    tested_h = min(emission.tested_until_h for item in plan.items for emission in item.emissions.values())
    said = [
        _("The shortest test ran for %(hours)s h. Everything after that is extrapolated.")
        % {"hours": significant(tested_h)}
    ]
    if found.cautious_on and (wait_h := 24 * (found.cautious_on - plan.finished_on).days) > tested_h:
        said[0] += " " + _("That is %(share)s %% of the wait.") % {"share": int(100 * (1 - tested_h / wait_h))}
    for item in plan.items:
        steady = [name for name in ANALYTES if name in item.emissions and not item.emissions[name].curve]
        if steady:
            text = _("%(material)s has no usable curve for %(compounds)s, so it counts as a constant source.")
            said.append(text % {"material": item, "compounds": ", ".join(steady)})
    if others := [str(compound_name(name)) for name in plan.unknown if name not in ANALYTES]:
        said.append(_("Not measured for every material, so unknown: %(compounds)s.") % {"compounds": ", ".join(others)})
    analyses = [item.listing.analysis for item in plan.items if item.listing.analysis and TVOC in item.emissions]
    if any(tvoc_covered(analysis) != TvocDefinition.C6_C16 for analysis in analyses):
        said.append(_("TVOC here is only the compounds that each test summed. The room's full TVOC will be higher."))
    if plan.climate_factor > 1:
        text = _(
            "For heat and humidity, formaldehyde from boards is multiplied by %(factor)s, as for urea-formaldehyde "
            "resin."
        )
        said.append(text % {"factor": significant(plan.climate_factor)})
        if abs(plan.temperature_c - 25) > 5:
            said.append(_("This is more than 5 °C from the test, so that is only a rough estimate."))
    if not _VALIDATED_AIR_CHANGES[0] <= plan.air_change_per_h <= _VALIDATED_AIR_CHANGES[1]:
        said.append(_("The model was validated only from 0.25 to 1.5 air changes an hour."))
    said.append(
        _(
            "Furniture, outdoor air and surfaces that soak up and release gases are not counted. Only a measurement "
            "in the room is proof."
        )
    )
    return said + ([str(plan.guideline.note)] if plan.guideline.note else [])
