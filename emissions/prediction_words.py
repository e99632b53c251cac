"""What the prediction fit found, in words."""

import math
from typing import Any

from django.utils.translation import gettext as _

from emissions.analysis.result import AnalysisResult, SeriesResult
from emissions.digits import significant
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


def outlook(series: SeriesResult, result: AnalysisResult) -> list[str]:
    """When the run became steady, and when the rate reaches the limit."""
    sentences = []
    if series.steady_from_h is not None:
        sentences.append(
            _("From %(time)s h the rate was steady, within 15 %% of one level.")
            % {"time": significant(series.steady_from_h)}
        )
    elif any(series.detected):
        sentences.append(_("The rate had not become steady by the last sample."))
    analyte = result.analytes.get(series.compound)
    if analyte and series.detected[-1] and not analyte.limit.admits(series.rate[-1]):
        sentences.append(
            _time_to_limit(*(result.reaches_limit_h(series.compound, bound) for bound in ("rate", "high")))
        )
    return sentences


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
