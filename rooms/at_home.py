"""What one material alone would do to a bedroom: the plan that a label's page links to, in days and not dates."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np
from django.utils.translation import gettext as _

from certification.label_page.summary import AtHome
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import beside_limits, significant
from emissions.models import Analysis, Material
from rooms.answer import Answer, answer
from rooms.evidence import evidence_of
from rooms.materials import Product
from rooms.plan import SUMMER_C, SUMMER_PCT, USUAL_WAIT_DAYS, Item, Plan
from rooms.report import Report
from rooms.surfaces import PRESETS, usual_area_m2, usual_surface
from rooms.words.verdict import long_term

_ANY_DAY = date(2001, 1, 1)


def _headline(found: Answer) -> str:
    if found.cautious_on:
        days = (found.cautious_on - _ANY_DAY).days
        return _("The air should be under the guideline from day %(days)s after the work.") % {"days": days}
    if found.likely_on:
        text = _(
            "The air could stay over the guideline for more than three years, though the best estimate is until day "
            "%(days)s."
        )
        return text % {"days": (found.likely_on - _ANY_DAY).days}
    if found.outcome == "never":
        return _("The air is likely to stay over the guideline for more than three years.")
    return _("This test cannot tell when the air would be under the guideline.")


def _after_four_weeks(plan: Plan) -> Iterator[str]:
    for name in (name for name in ANALYTES if name not in plan.unknown):
        top, limit = float(plan.airs[name].at(np.array([24.0 * USUAL_WAIT_DAYS]))[0]), plan.guideline.limits[name]
        shown = significant(top, 2)
        yield _("%(compound)s after four weeks: up to %(top)s mg/m³, against a guideline of %(limit)s.") % {
            "compound": compound_name(name),
            "top": beside_limits(top, [limit]) if shown == significant(limit) else shown,
            "limit": significant(limit),
        }


def _in_summer(plan: Plan, found: Answer) -> str:
    """Only if it is worse."""
    hot = answer(replace(plan, temperature_c=SUMMER_C, relative_humidity_pct=SUMMER_PCT))
    if hot.cautious_on == found.cautious_on:
        return ""
    if not hot.cautious_on:
        return _("In summer heat and damp, it could stay over the guideline for more than three years.")
    text = _("In summer heat and damp, it could be over the guideline until day %(days)s.")
    return text % {"days": (hot.cautious_on - _ANY_DAY).days}


def _years(report: Report) -> Iterator[str]:
    risk = long_term(report.plan, report.risks)
    if risk == "too_high":
        yield _("Over years of living there, the health risk is too high. More fresh air or less material lowers it.")
    elif risk == "may_be_too_high":
        yield _("Over years of living there, the health risk may be too high. More fresh air lowers it.")


def at_home(analysis: Analysis, material: Material) -> AtHome:
    size = PRESETS["bedroom"].dimensions_m
    area_m2 = usual_area_m2(usual_surface(material.category), size, material.category)
    product = Product(
        code="",
        name=material.name,
        category=material.category,
        material_class=material.material_class,
        evidence=evidence_of(analysis.pk, analysis.finished_at),
    )
    plan = Plan(dimensions_m=size, items=[Item(product, area_m2, _ANY_DAY)])
    report = Report(plan)
    summer = _in_summer(plan, report.answer)
    setting = _("With %(area)s m² of it in a bedroom of %(floor)s m², at 25 °C with ordinary ventilation:")
    caveat = [
        _(
            "This is the room planner's cautious estimate, which has not been checked against a measured room. Fresh "
            "material emits far more, and other materials and furniture add their own."
        )
    ]
    if report.answer.cautious_on == report.answer.known_on:
        caveat.append(_("The clock starts as the day of the work begins. If the work ends late, wait one day more."))
    if product.evidence.is_tvoc_narrow:
        caveat.append(_("TVOC here is only the compounds that each test summed. The room's full TVOC will be higher."))
    return AtHome(
        headline=_headline(report.answer),
        in_summer=summer,
        tone="inconclusive" if summer and report.tone == "info" else report.tone,
        setting=setting % {"area": significant(area_m2), "floor": significant(size[0] * size[1])},
        sentences=[*_years(report), *_after_four_weeks(plan)],
        caveat=" ".join(caveat),
    )
