"""Plain names for the fields of a scheme, and what differs between two schemes."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from emissions.compounds import ANALYTES, compound_name
from emissions.digits import significant
from emissions.schemes import Scheme
from emissions.typography import in_a_list


@dataclass(frozen=True)
class RuleWords:
    name: StrOrPromise
    unit: StrOrPromise
    help: StrOrPromise

    @property
    def label(self) -> StrOrPromise:
        return format_lazy("{} ({})", self.name, self.unit) if self.unit else self.name


_HOURS = _("hours")
RULE_GROUPS: dict[StrOrPromise, dict[str, RuleWords]] = {
    _("When the verdict is made"): {
        "deciding_h": RuleWords(
            _("Time of the deciding sample"), _HOURS, _("The sample nearest this time passes if it is under the limit.")
        ),
        "extended_h": RuleWords(
            _("Time of the extended sample"),
            _HOURS,
            _("If the deciding sample is over the limit but falling, the sample at this time decides."),
        ),
        "window_h": RuleWords(
            _("How early or late a sample may be"), _HOURS, _("A sample this near either time counts as taken then.")
        ),
    },
    _("Following a trend"): {
        "trend_span_h": RuleWords(
            _("Length of the trend"),
            _HOURS,
            _("The samples in this span, up to the deciding one, show whether the rate will stay over the limit."),
        ),
        "trend_samples": RuleWords(_("Fewest samples in a trend"), "", _("With fewer, no trend is followed.")),
    },
    _("Passing early"): {
        "early_pass_from_h": RuleWords(
            _("Earliest time for a pass"), _HOURS, _("A run that stops before this time cannot pass.")
        ),
        "early_pass_samples": RuleWords(
            _("Samples needed for an early pass"),
            "",
            _("This many of the last samples must be under the limit, and not rising."),
        ),
    },
    _("Conditions in the chamber"): {
        "temperature_c": RuleWords(_("Required temperature"), "°C", _("As the test method sets it.")),
        "temperature_tolerance_c": RuleWords(
            _("Tolerance of the temperature"), "± °C", _("A test beyond this cannot pass.")
        ),
        "relative_humidity_pct": RuleWords(_("Required relative humidity"), "%", _("As the test method sets it.")),
        "relative_humidity_tolerance_pct": RuleWords(
            _("Tolerance of the humidity"), _("± percentage points"), _("A test beyond this cannot pass.")
        ),
        "air_change_per_h": RuleWords(_("Required air change rate"), _("per hour"), _("As the test method sets it.")),
        "air_change_tolerance_pct": RuleWords(
            _("Tolerance of the air change rate"), _("± % of that rate"), _("A test beyond this cannot pass.")
        ),
    },
    _("Doubtful values"): {
        "assumed_limit_mg_m3": RuleWords(
            _("Assumed detection limit of one compound"),
            "mg/m³",
            _("Used where a file says “not detected” and gives no limit."),
        ),
        "assumed_tvoc_limit_mg_m3": RuleWords(
            _("Assumed detection limit of TVOC"),
            "mg/m³",
            _("Used where a file says “not detected” and gives no limit."),
        ),
        "tvoc_shortfall_pct": RuleWords(
            _("How far TVOC may fall short of its parts"),
            "%",
            _("If a reported total is further under the sum of its compounds, the sum is judged."),
        ),
        "unfit_times_limit": RuleWords(
            _("Unfit for indoor use above"),
            _("times the limit"),
            _("Such a result gets a warning. It does not change the verdict."),
        ),
    },
}
RULES = {name: words for group in RULE_GROUPS.values() for name, words in group.items()}
TEXTS = {
    "name_zh": _("Name in Chinese"),
    "name_en": _("Name in English"),
    "source": _("Source"),
    "note_zh": _("Note in Chinese (optional)"),
    "note_en": _("Note in English (optional)"),
}


def rule_rows(scheme: Scheme) -> list[tuple[StrOrPromise, str]]:
    return [(words.label, significant(getattr(scheme.rules, name), 12)) for name, words in RULES.items()]


def _facts(scheme: Scheme) -> Iterator[tuple[StrOrPromise, str]]:
    yield gettext("Grades"), in_a_list(grade.name for grade in scheme.grades)
    for grade in scheme.grades:
        for analyte in ANALYTES:
            yield f"{grade.name} {compound_name(analyte)} (mg/m²·h)".strip(), str(grade.limits[analyte])
    yield gettext("TVOC is the sum of"), str(scheme.tvoc_definition.label)
    yield gettext("Guarded acceptance (ILAC G8)"), gettext("Yes") if scheme.guarded_acceptance else gettext("No")
    yield from rule_rows(scheme)
    yield from ((label, getattr(scheme, name)) for name, label in TEXTS.items())


def differences(before: Scheme, after: Scheme) -> list[dict[str, str]]:
    old, new = ({str(name): value for name, value in _facts(scheme)} for scheme in (before, after))
    rows = ({"name": name, "before": old.get(name, ""), "after": new.get(name, "")} for name in new | old)
    return [row for row in rows if row["before"] != row["after"]]
