"""How far to trust a plan, and what became of each measurement."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.compounds import ANALYTES, HCHO, compound_name
from emissions.digits import significant
from emissions.typography import filled, in_a_list
from rooms.answer import Answer
from rooms.plan import Plan

_OFFERED_AIR_CHANGES = (0.25, 1.5)


def _evidence(plan: Plan, found: Answer) -> Iterator[str]:
    products = [item.product for item in plan.items]
    tested_h = min((one.until_h for product in products for one in product.emissions.values()), default=0)
    said = _("The shortest test ran for %(hours)s h. Everything after that is extrapolated.")
    said %= {"hours": significant(tested_h)}
    if found.cautious_on and (wait_h := 24 * (found.cautious_on - plan.finished_on).days) > 2 * tested_h:
        said += " " + _("That is %(share)s %% of the wait.") % {"share": int(100 * (1 - tested_h / wait_h))}
    yield said if tested_h else _("No material in this plan has a test behind it.")
    yield _("The evidence on how materials fade is thin, and this model has not been checked against a measured room.")
    for product in products:
        if product.spreads:
            text = _("%(material)s follows the median of %(tests)s or more tests, and its band covers them all.")
            yield text % {"material": product, "tests": product.tests}
        elif single := [
            name for name in ANALYTES if name in product.emissions and product.emissions[name].is_single_result
        ]:
            text = _("%(material)s has a single result for %(compounds)s, so it fades as its kind usually does.")
            yield filled(text, material=product, compounds=in_a_list(map(compound_name, single)))


def _climate(plan: Plan) -> Iterator[str]:
    if plan.climate_factor > 1:
        text = _(
            "For heat and humidity, formaldehyde from boards is multiplied by %(factor)s, as for urea-formaldehyde "
            "resin."
        )
        yield text % {"factor": significant(plan.climate_factor)}
        yield _("Only formaldehyde is corrected. Other compounds rise with heat too, by an unknown amount.")
        if abs(plan.temperature_c - 25) > 5:
            yield _("This is more than 5 °C from the test, so that is only a rough estimate.")
    else:
        yield _("This is for 25 °C and 50 percent humidity. In a Taiwanese summer, boards give far more formaldehyde.")


def caveats(plan: Plan, found: Answer) -> list[str]:
    said = list(_evidence(plan, found))
    if others := [str(compound_name(name)) for name in plan.unknown if name not in ANALYTES]:
        said.append(
            filled(_("Not measured for every material, so unknown: %(compounds)s."), compounds=in_a_list(others))
        )
    if any(item.product.evidence.is_tvoc_narrow for item in plan.items):
        said.append(_("TVOC here is only the compounds that each test summed. The room's full TVOC will be higher."))
    said += _climate(plan)
    if not _OFFERED_AIR_CHANGES[0] <= plan.air_change_per_h <= _OFFERED_AIR_CHANGES[1]:
        said.append(_("The room formula was proposed only for 0.25 to 1.5 air changes an hour."))
    said.append(
        _(
            "Furniture, outdoor air and surfaces that soak up and release gases are not counted. Only a measurement "
            "in the room is proof."
        )
    )
    return list(dict.fromkeys(said + ([str(plan.guideline.note)] if plan.guideline.note else [])))


def reading_words(plan: Plan) -> list[str]:
    """For each compound: its last reading, and any that pointed to another source."""
    effects = {
        "followed": _("The curve follows it."),
        "raised_only": _("It moves the best estimate, but a sensor cannot lower the cautious curve."),
        "limited": _(
            "That is far under what the tests allow, so the cautious curve follows only part of the way. Measure again "
            "on another day, with the windows shut."
        ),
        "fresh": _("The materials were still fresh, so it can raise the curve but not lower it."),
        "unlisted": _(
            "That is far above what these materials explain. It points to a source that is not listed, or to less "
            "fresh air than planned."
        ),
        "background": _("That was before these materials went in, so it counts as a source that was already there."),
        "unused": _("It is not used, since the materials were fresh and one was not tested for this."),
        "gap": _("What the tests do not explain counts as a source that fades slowly."),
    }
    said = []
    for name in ANALYTES:
        own = [one for one in plan.followed if one.reading.compound == name]
        telling = [one for one in own[:-1] if one.effect in ("unlisted", "background")][-1:]
        for reading, effect, _expected in (*telling, *own[-1:]):
            corrected = significant(reading.corrected(plan.climate_factor), 2)
            if name == HCHO and corrected != significant(reading.mg_m3, 2):
                text = _("%(compound)s on %(day)s: %(value)s mg/m³, or %(corrected)s in this plan's climate.")
            else:
                text = _("%(compound)s on %(day)s: %(value)s mg/m³.")
            facts = {"compound": compound_name(name), "day": day_text(reading.measured_on), "corrected": corrected}
            said.append(f"{filled(text, **facts, value=significant(reading.mg_m3))} {effects[effect]}")
    if any(reading.method == "sensor" for reading in plan.readings):
        said.append(_("Cheap sensors are rough. They drift, and react to alcohol, cooking and damp."))
    return said
