"""What the prediction fit found, in words."""

import math
from typing import Any

from django.utils.translation import gettext as _

from emissions.analysis.result import AnalysisResult, SeriesResult, Verdict
from emissions.digits import significant
from emissions.findings import Severity
from emissions.measurements import MaterialClass
from emissions.messages import say
from emissions.model_names import MODEL_NAMES
from fitting.prediction import FitCheck

USUAL_MODELS = {
    MaterialClass.DRY: "power_law",
    MaterialClass.WET: "first_order",
    MaterialClass.COMPOSITE: "double_exponential",
}
_FAILED_CHECKS = {
    FitCheck.ENOUGH_POINTS: say("Too few detected samples to fit."),
    FitCheck.FOLLOWS_TAIL: say("It misses the last samples."),
    FitCheck.IDENTIFIABLE: say("The data cannot pin down its parameters."),
    FitCheck.RESIDUAL_PATTERN: say("Its misses form a pattern, so its intervals are widened."),
}


def choice_text(series: SeriesResult, material_class: MaterialClass) -> str:
    prediction = series.prediction
    if prediction.model is None:
        return _("No model passed the checks, so no curve describes this run.")
    if prediction.is_protective_choice:
        why = _("Chosen: %(model)s. Another model fits about as well, but this one predicts more at 28 days.")
    else:
        why = _("Chosen: %(model)s. Of the models that passed the checks, it fits best for its number of parameters.")
    text = why % {"model": MODEL_NAMES[prediction.model]}
    if prediction.model != (usual := USUAL_MODELS[material_class]):
        text += " " + _("That is not the usual model for this kind of material (%(model)s).") % {
            "model": MODEL_NAMES[usual]
        }
    return text


def candidate_rows(series: SeriesResult) -> list[dict[str, Any]]:
    rows = []
    for candidate in series.prediction.candidates:
        curve = candidate.curve if candidate.is_usable else None
        rows.append(
            {
                "model": MODEL_NAMES[candidate.model],
                "is_chosen": candidate.model == series.prediction.model,
                "bic": candidate.bic,
                "checks": " ".join(str(_FAILED_CHECKS[check]) for check in candidate.failed)
                or _("Passes every check."),
                "parameters": [
                    f"{name} = {significant(curve.parameters[name])} ({significant(low, 2)} – {significant(high, 2)})"
                    for name, (low, high) in curve.intervals().items()
                ]
                if curve
                else [],
            }
        )
    return rows


def steadiness_text(series: SeriesResult) -> str:
    if series.steady_from_h is not None:
        return _("From %(time)s h the rate was steady, within 15 %% of one level.") % {
            "time": significant(series.steady_from_h)
        }
    return _("The rate had not become steady by the last sample.") if any(series.detected) else ""


def outlook_text(compound: str, result: AnalysisResult) -> str:
    """When the rate reaches the limit, and what weakens this outlook."""
    series, analyte, said = result.series_of(compound), result.analytes[compound], []
    if series:
        is_over = series.detected[-1] and not analyte.limit.admits(series.rate[-1])
    else:
        is_over = analyte.rate is not None and analyte.qualifier != "<" and not analyte.limit.admits(analyte.rate)
    if analyte.qualifier == "≥":
        said.append(_("This sum lacks some of its compounds, so the real rate may be above the whole band."))
    elif is_over or analyte.verdict == Verdict.FAIL:
        said.append(_time_to_limit(*(result.reaches_limit_h(compound, bound) for bound in ("rate", "high"))))
    if series is None or len(series.time_h) == 1:
        said.append(_("One result shows no trend, so the outlook follows what is usual for this kind of material."))
    if any(finding.severity == Severity.ERROR for finding in result.findings):
        said.append(_("This test has an error, so its outlook may be wrong too."))
    return " ".join(said)


def _time_to_limit(likely_h: float | None, latest_h: float | None) -> str:
    if likely_h is None:
        return _("It will probably still be over the limit after a year.")
    days = {
        "likely": significant(math.ceil(likely_h / 24), 2),
        "latest": significant(math.ceil((latest_h or 0) / 24), 2),
    }
    if latest_h is None:
        return _("It probably falls to the limit by day %(likely)s, but it could take over a year.") % days
    return _("It probably falls to the limit by day %(likely)s, but it could take until day %(latest)s.") % days
