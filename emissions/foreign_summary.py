"""The estimates under foreign labels in a few lines: what can be said first, and then why the rest cannot."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from emissions.compounds import HCHO
from emissions.foreign_labels import Comparison, Doubt, Guess
from emissions.typography import in_a_list


@dataclass(frozen=True, kw_only=True)
class ForeignSummary:
    """Each is a list of labels in words, or empty."""

    over: str
    within: str
    formaldehyde_within: str  # of those that are undecided as a whole
    undecided: str
    why_undecided: str


def _named(comparison: Comparison, grade: str = "") -> str:
    countries = {"Finland": _("Finland"), "Japan": _("Japan"), "France": _("France")}  # whose names go on to grades
    scopes = {
        "wood_panels": _("%(label)s (wood panels only)"),
        "floor_adhesives": _("%(label)s (floor adhesives only)"),
        "carpet": _("%(label)s (carpet only)"),
    }
    name = f"{countries.get(comparison.name.split()[0], comparison.name)} {grade}".strip()
    return scopes.get(comparison.scope, "%(label)s") % {"label": name}


def summarise(comparisons: list[Comparison]) -> ForeignSummary:
    reasons = {
        Doubt.NARROW: _("They count more compounds in TVOC than this test did."),
        Doubt.UNMEASURED: _("A compound that they limit was not measured."),
        Doubt.TOO_EARLY: _("Some test at an age before the first measurement here."),
        Doubt.RISING: _("The emission was still rising when the test ended."),
        Doubt.STRADDLES: _("For some, the estimated range lies on both sides of the limit."),
    }
    undecided = [one for one in comparisons if one.guess == Guess.CANNOT_TELL]
    estimates = [(one, estimate) for one in undecided for estimate in one.estimates]
    doubts = {estimate.doubt for _one, estimate in estimates if estimate.guess == Guess.CANNOT_TELL}
    return ForeignSummary(
        over=in_a_list(_named(one) for one in comparisons if one.guess == Guess.MISSES),
        within=in_a_list(_named(one, one.grade) for one in comparisons if one.guess == Guess.MEETS),
        formaldehyde_within=in_a_list(
            _named(one, estimate.grade)
            for one, estimate in estimates
            if estimate.analyte == HCHO and estimate.guess == Guess.MEETS
        ),
        undecided=in_a_list(map(_named, undecided)),
        why_undecided=" ".join(reason for doubt, reason in reasons.items() if doubt in doubts),
    )
