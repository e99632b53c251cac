"""What would help."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.digits import significant
from rooms.readings import UNLISTED
from rooms.remedies import Remedies

_PRACTICAL_PER_H = 3  # open windows or a strong fan


def _keep_it_up(ways: Remedies) -> str:
    if until := day_text(ways.found.cautious_on):
        return _("It does not use up the source, so keep it up until %(day)s.") % {"day": until}
    return _("It does not use up the source, so it may be needed for years.")


def _ventilate(ways: Remedies) -> str:
    text = _("To be under the guideline from %(day)s, ventilate at %(rate)s air changes an hour.")
    facts = {"day": day_text(ways.plan.target), "rate": significant(ways.air_change_needed or 0, 4)}
    return f"{text % facts} {_keep_it_up(ways)}"


def _air(ways: Remedies) -> str:
    text = _("Airing at %(rate)s air changes an hour brings the air under the guideline from %(day)s.")
    return f"{text % {'rate': significant(ways.plan.airing_per_h), 'day': day_text(ways.aired_on)}} {_keep_it_up(ways)}"


def _replace(ways: Remedies, owner: int) -> str:
    if owner == UNLISTED:
        return _("Look for the source that is not in this plan, such as furniture, glue or a cleaning product.")
    return _("Replace %(material)s with a product that emits less, or use less of it.") % {
        "material": ways.plan.items[owner]
    }


def _for_the_guideline(ways: Remedies) -> Iterator[str]:
    plan, found, day = ways.plan, ways.found, {"day": day_text(ways.plan.target)}
    owner = found.worst.owner if found.worst else None
    if plan.lacks_an_analyte:
        if found.danger and found.danger.owner is not None:
            yield _replace(ways, found.danger.owner)
        if any(item.product.is_unmeasured for item in plan.items):
            yield _("For a date, put a tested product or a typical material in place of each unmeasured label.")
        else:
            yield _(
                "Choose materials that were tested for both formaldehyde and TVOC, or have a laboratory measure the "
                "room."
            )
    elif ways.is_on_time:
        if ways.aired_on:
            yield _air(ways)
        elif ways.risk.excess <= 1:
            yield _("Keep the windows open until %(day)s, and ventilate as planned after that.") % {
                "day": day_text(found.cautious_on)
            }
    elif found.known_on > plan.target:
        text = _("No ventilation can promise %(day)s, since no test speaks for the time before %(known)s.")
        yield text % {**day, "known": day_text(found.known_on)}
    elif owner != UNLISTED and (ways.air_change_needed or math.inf) <= _PRACTICAL_PER_H:
        yield _ventilate(ways)
    elif owner is not None:
        if (ways.air_change_needed or math.inf) > _PRACTICAL_PER_H:
            yield _("Ordinary ventilation is not enough to move in on %(day)s.") % day
        yield _replace(ways, owner)
        if owner != UNLISTED and (area_m2 := ways.largest_area_m2(owner) or 0) >= 1:
            text = _("Up to %(area)s m² of it would be under the guideline from %(day)s.")
            yield text % {**day, "area": math.floor(area_m2)}


def _for_the_long_term(ways: Remedies) -> Iterator[str]:
    if source := ways.lasting_source:
        yield _replace(ways, source[1])
        if (needed := ways.long_term_air_change) and needed <= _PRACTICAL_PER_H:
            text = _("Ventilating at %(rate)s air changes an hour, for good, would make the long-term risk tolerable.")
            yield text % {"rate": significant(needed)}


def best_remedy(ways: Remedies) -> list[str]:
    said = list(_for_the_guideline(ways))
    lasting = [sentence for sentence in _for_the_long_term(ways) if sentence not in said]
    if said and lasting and ways.lasting_source and lasting[0] == _replace(ways, ways.lasting_source[1]):
        lasting[0] = _("For the long term: %(advice)s") % {"advice": lasting[0]}
    return said + lasting


def other_remedies(ways: Remedies) -> list[str]:
    said = [_ventilate(ways)] if not ways.is_on_time and ways.air_change_needed else []
    said += [_air(ways)] if ways.aired_on else []
    return [sentence for sentence in said if sentence not in best_remedy(ways)]
