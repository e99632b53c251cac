"""The sentences that answer the database's questions. Each says no more than its medians do."""

import math

from django.utils.translation import gettext as _

from emissions.compounds import compound_name
from emissions.digits import significant
from emissions.measurements import MaterialClass, TvocDefinition
from emissions.models import Category
from emissions.summary.fading import DAY_H
from emissions.summary.figures import FEWEST_TESTS, Fading, Level, Median, Summary


def title_of(summary: Summary) -> str:
    if summary.tvoc_definition:
        return _("TVOC, counting %(compounds)s") % {"compounds": TvocDefinition(summary.tvoc_definition).label}
    return str(compound_name(summary.compound))


def origin_name(is_reference: bool) -> str:
    return _("Reference specimens") if is_reference else _("Labelled products")


def class_name(material_class: str) -> str:
    return {
        MaterialClass.DRY: _("Dry materials"),
        MaterialClass.WET: _("Wet materials"),
        MaterialClass.COMPOSITE: _("Composite materials"),
    }[MaterialClass(material_class)]


def median_text(median: Median, scale: float = 1) -> str:
    low, high = (significant(scale * (value or 0), 2) for value in (median.low, median.high))
    if median.high is None:
        return f"≥\N{NO-BREAK SPACE}{low}" if median.low else _("unknown")
    if median.is_exact or low == high:
        return low
    return f"{low}–{high}" if median.low else f"<\N{NO-BREAK SPACE}{high}"


def _level_values(level: Level) -> dict[str, object]:
    return {"name": Category(level.category).label, "rate": median_text(level.median), "tests": level.median.tests}


def _ranking(levels: list[Level]) -> str:
    ranked = sorted((one for one in levels if one.median.tests >= FEWEST_TESTS), key=lambda one: -one.median.low)
    if not ranked:
        return _("No category has the %(fewest)s tests that a comparison needs.") % {"fewest": FEWEST_TESTS}
    top, *others = ranked
    if not others:
        alone = _("Only one category has enough tests: %(name)s, with a median of %(rate)s mg/m²·h in %(tests)s tests.")
        return alone % _level_values(top)
    ceiling = max(math.inf if one.median.high is None else one.median.high for one in others)
    if float(significant(top.median.low, 2)) <= (ceiling if math.isinf(ceiling) else float(significant(ceiling, 2))):
        return _("No category clearly emits most.")
    first = _("The %(name)s category emits most, with a median of %(rate)s mg/m²·h in %(tests)s tests.")
    second = _("Next is %(name)s, with %(rate)s in %(tests)s tests.")
    return f"{first % _level_values(top)} {second % _level_values(others[0])}"


def _extreme(levels: list[Level]) -> str:
    """A median hides the one specimen that is far worse than the rest."""
    top = max(levels, key=lambda one: one.highest_detected or 0)
    if not top.highest_detected:
        return ""
    values = {"rate": significant(top.highest_detected, 2), "name": Category(top.category).label}
    return _("The highest single result was %(rate)s mg/m²·h (%(name)s).") % values


def which_emit_most(summary: Summary) -> list[tuple[str, str]]:
    """A sentence for research and one for labelled products, each after its name."""
    return [
        (origin_name(is_reference), f"{_ranking(levels)} {_extreme(levels)}".strip())
        for is_reference in (True, False)
        if (levels := [one for one in summary.levels if one.is_reference == is_reference])
    ]


def _pace(fading: list[Fading]) -> str:
    enough = [one for one in fading if one.age_h == DAY_H and one.median.tests >= FEWEST_TESTS]
    if not enough:
        return _("Too few tests were sampled through their first day to tell.")
    sentence = _("%(name)s gave off %(share)s %% as much at 24 hours as at 6 hours (median of %(tests)s tests).")
    return " ".join(
        sentence
        % {"name": class_name(one.material_class), "share": median_text(one.median, 100), "tests": one.median.tests}
        for one in sorted(enough, key=lambda one: one.median.low)
    )


def how_fast_they_fade(summary: Summary) -> list[tuple[str, str]]:
    return [
        (origin_name(is_reference), _pace([one for one in summary.fading if one.is_reference == is_reference]))
        for is_reference in (True, False)
        if any(one.is_reference == is_reference for one in summary.levels)
    ]
