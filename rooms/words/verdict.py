"""The one message: known danger first, then the dates, what is unknown, and the long term."""

import math
from collections.abc import Iterator
from datetime import timedelta

from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.compounds import ANALYTES, HCHO, compound_name
from emissions.digits import beside_limits, significant
from emissions.measurements import MaterialClass
from emissions.typography import filled, in_a_list
from rooms.answer import Answer
from rooms.health import Risk
from rooms.plan import Plan
from rooms.readings import UNLISTED

_FAR_OVER = 10


def owner_name(plan: Plan, owner: int) -> str:
    return _("a source that only the measurement shows") if owner == UNLISTED else str(plan.items[owner])


def per_million(risk: float | None) -> str:
    """Two digits, or more where two would put it on the other side of a line."""
    if risk is None:
        return "–"
    text = significant(1e6 * risk, 2)
    return beside_limits(1e6 * risk, [1, 100]) if text in ("1", "100") else text


def long_term(plan: Plan, risks: dict[str, Risk]) -> str:
    """too_high, may_be_too_high, unknown, tolerable or negligible."""
    likely, cautious = risks["likely"], risks["decaying"]
    if likely.excess > 1:
        return "too_high"
    if cautious.excess > 1:
        return "may_be_too_high"
    return "unknown" if HCHO in plan.unknown else cautious.cancer_band


def tone(plan: Plan, found: Answer, risks: dict[str, Risk]) -> str:
    danger = found.danger
    if found.outcome == "never" or (danger and (found.outcome == "unknown" or danger.peak > _FAR_OVER * danger.limit)):
        return "fail"
    if found.outcome in ("doubtful", "unknown") or risks["decaying"].excess > 1 or any(_gaps(plan)):
        return "inconclusive"
    return "info"


def _is_unexplained(found: Answer) -> bool:
    return found.worst is not None and found.worst.owner == UNLISTED


def _dates(found: Answer) -> str:
    days = {"likely": day_text(found.likely_on), "cautious": day_text(found.cautious_on)}
    if found.outcome == "never" and _is_unexplained(found):
        return _("The air may stay over the guideline until the source that your measurement shows is removed")
    if found.outcome == "never":
        return _("The air is likely to stay over the guideline for more than three years")
    if found.outcome == "unknown":
        if not (over := [wait for wait in found.waits if wait.is_likely_over]):
            return _("We cannot tell when this room is safe")
        last = max(over, key=lambda wait: wait.likely_on or found.known_on)
        text = _("Do not move in: %(compound)s is likely to be over the guideline until at least %(day)s")
        return filled(text, compound=compound_name(last.compound), day=day_text(last.likely_on))
    if found.outcome == "doubtful":
        return _("Likely under the guideline from %(likely)s, but it could take over three years") % days
    if found.likely_on == found.cautious_on:
        return _("The air should be under the guideline from %(cautious)s") % days
    return _("The air should come under the guideline between %(likely)s and %(cautious)s") % days


def headline(plan: Plan, found: Answer, risks: dict[str, Risk]) -> str:
    said = _dates(found)
    hot = plan.last_over(HCHO)
    if found.likely_on and hot and hot.corrected(plan.climate_factor) <= plan.guideline.limits[HCHO]:
        return _("Over the guideline in the heat and damp of your measurement. In the plan's climate: %(answer)s") % {
            "answer": said
        }
    if found.outcome == "doubtful" and long_term(plan, risks) == "too_high":
        return _("%(answer)s, and the long-term risk is too high") % {"answer": said}
    if not found.cautious_on:
        return said
    if plan.unknown.keys() & plan.guideline.limits.keys():
        said = _("%(answer)s, for the compounds that were measured") % {"answer": said}
    endings = {
        "too_high": _("%(answer)s, but the long-term risk is too high"),
        "may_be_too_high": _("%(answer)s, but the long-term risk may be too high"),
    }
    return endings.get(long_term(plan, risks), "%(answer)s") % {"answer": said}


def _danger(plan: Plan, found: Answer) -> Iterator[str]:
    for name in ANALYTES:
        limit = plan.guideline.limits[name]
        if last := plan.last_over(name):
            yield filled(
                _("%(compound)s was measured at %(value)s mg/m³ on %(day)s, which is over the guideline."),
                compound=compound_name(name),
                value=beside_limits(last.mg_m3, [limit]),
                day=day_text(last.measured_on),
            )
    if danger := found.danger:
        ratio = danger.peak / danger.limit
        yield filled(
            _("%(compound)s is likely to reach %(peak)s mg/m³ or more, which is %(times)s times the guideline."),
            compound=compound_name(danger.compound),
            peak=significant(danger.peak, 2) if ratio > 1.1 else beside_limits(danger.peak, [danger.limit]),
            times=significant(ratio, 2) if ratio > 1.1 else beside_limits(ratio, [1]),
        )
        if ratio > _FAR_OVER:
            yield _("Keep people out while it is that high, and keep the windows open.")


def _reasons(plan: Plan, found: Answer) -> Iterator[str]:
    is_plain = len(plan.items) == 1 and not plan.readings and found.worst == found.danger
    if (worst := found.worst) and worst.owner is not None and not is_plain:
        yield filled(
            _("%(compound)s takes longest, and %(share)s %% of it comes from %(material)s."),
            compound=compound_name(worst.compound),
            material=owner_name(plan, worst.owner),
            share=round(100 * worst.share),
        )
    if _is_unexplained(found):
        yield _("Nothing is known of how that source fades, so it is taken to fade slowly.")
    elif found.outcome == "never":
        yield _("It is expected to fade, but too slowly for this much of it in this much fresh air.")
    elif found.outcome == "doubtful":
        yield _("The later date is open because a higher or slower source cannot be ruled out.")
        if not any(reading.method == "laboratory" for reading in plan.readings):
            yield _("A laboratory's measurement of the room would narrow the range.")
    elif found.likely_on != found.cautious_on:
        yield _("The first date is the best estimate. Plan for the second, which is cautious.")


def _airing(plan: Plan, found: Answer) -> Iterator[str]:
    """A date inside the airing holds only while the airing goes on."""
    until = plan.finished_on + timedelta(days=math.ceil(plan.airing_days))
    if found.likely_on and found.likely_on < until and plan.airing_per_h > plan.air_change_per_h:
        text = _("This counts on airing at %(rate)s air changes an hour, day and night, until %(day)s.")
        yield text % {"rate": significant(plan.airing_per_h), "day": day_text(until)}


def _gaps(plan: Plan) -> Iterator[str]:
    for item in (item for item in plan.items if item.product.is_unmeasured):
        yield _("No measurements are held for %(material)s, so what it emits is unknown. Unknown is not zero.") % {
            "material": item
        }
        if plan.airs and not plan.readings:
            yield _("The figures leave it out, so the air may be worse than they show.")
    for name in ANALYTES:
        for item in (item for item in plan.unknown.get(name, []) if not item.product.is_unmeasured):
            if item.product.is_rising(name):
                text = _("%(compound)s from %(material)s was still rising when its test ended.")
            else:
                text = _("%(compound)s was not measured, or only in part, for %(material)s. Unknown is not zero.")
            yield filled(text, compound=compound_name(name), material=item)
    for item in plan.items:
        if (label := item.product.label) and label.status != label.Status.VALID:
            yield _("The label of %(material)s is not valid now, so its test may not describe it.") % {"material": item}
    if typical := list(dict.fromkeys(item.product.name for item in plan.items if item.product.spreads)):
        text = _("%(materials)s: no particular product, but the spread of listed tests. Yours may emit more.")
        yield text % {"materials": in_a_list(typical)}


def _fresh(plan: Plan, found: Answer) -> Iterator[str]:
    if found.likely_on and all(one.measured_on < found.known_on for one in plan.readings):
        if all(item.product.material_class == MaterialClass.DRY for item in plan.items):
            text = _(
                "No test speaks for the time before %(day)s. Fresh material emits far more: dry ones gave 1.7 to 23 "
                "times their later TVOC."
            )
        else:
            text = _(
                "No test speaks for the time before %(day)s. Fresh material emits far more: wet ones gave 20 to 445 "
                "times their later TVOC, and dry ones 1.7 to 23 times."
            )
        yield text % {"day": day_text(found.known_on)}
        if found.cautious_on == found.known_on:
            yield _("The clock starts as the day of the work begins. If the work ends late, wait one day more.")


def explanation(plan: Plan, found: Answer) -> list[str]:
    said = [*_danger(plan, found), *_reasons(plan, found), *_airing(plan, found), *_gaps(plan), *_fresh(plan, found)]
    return list(dict.fromkeys(said))


def _cancer(plan: Plan, likely: Risk, cautious: Risk) -> Iterator[str]:
    bands = {
        "negligible": _("negligible"),
        "tolerable": _("tolerable, but worth reducing"),
        "unacceptable": _("unacceptable"),
    }
    if HCHO in plan.unknown and cautious.cancer_band != "unacceptable":
        yield _("The long-term risk of cancer is unknown, since formaldehyde is.")
    elif cautious.cancer_risk:
        yield _(
            "Living here for %(years)s years adds about %(likely)s cancers in a million people (%(likely_band)s), or "
            "%(cautious)s on the cautious curve (%(cautious_band)s)."
        ) % {
            "years": significant(plan.exposure.years),
            "likely": per_million(likely.cancer_risk),
            "likely_band": bands[likely.cancer_band],
            "cautious": per_million(cautious.cancer_risk),
            "cautious_band": bands[cautious.cancer_band],
        }
    unseen = [name for name, one in cautious.compounds.items() if one.cancer_risk and one.undetected_share]
    if unseen and (cautious.undetected_cancer_risk >= 1e-6 or not cautious.cancer_risk):
        text = _("Not counted: %(compounds)s, where it was never detected, could add at most %(cases)s in a million.")
        names = in_a_list(map(compound_name, unseen))
        yield filled(text, compounds=names, cases=per_million(cautious.undetected_cancer_risk))


def hazard_words(risks: dict[str, Risk]) -> Iterator[str]:
    likely, cautious = risks["likely"].hazard_index, risks["decaying"].hazard_index
    if likely is None or cautious is None:
        return
    if cautious < 1:
        text = _(
            "The hazard index of the first year is %(likely)s, or %(cautious)s on the cautious curve. Under 1, no "
            "other harm is expected from the compounds counted."
        )
    else:
        text = _(
            "The hazard index of the first year is %(likely)s, or %(cautious)s on the cautious curve. From 1 up, "
            "other harm cannot be ruled out."
        )
    yield text % {"likely": beside_limits(likely, [1]), "cautious": beside_limits(cautious, [1])}


def long_term_words(plan: Plan, found: Answer, risks: dict[str, Risk]) -> list[str]:
    cautious = risks["decaying"]
    said = list(_cancer(plan, risks["likely"], cautious))
    if (cautious.hazard_index or 0) >= 1:
        said += hazard_words(risks)
    if found.likely_on and (cautious.cancer_band == "unacceptable" or risks["likely"].is_worth_reducing):
        said.append(
            _(
                "The two yardsticks differ. The guideline is for the air on any one day. The cancer scale is for a "
                "lifetime, and about a fifth of the formaldehyde guideline already passes its 100 in a million."
            )
        )
    return said
