"""What the prediction fit found, in words."""

from typing import Any

from django.utils.translation import gettext as _

from emissions.analysis.result import SeriesResult
from emissions.digits import significant
from emissions.measurements import MaterialClass
from emissions.messages import say
from emissions.model_names import MODEL_NAMES
from emissions.schemes import Scheme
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
        return _("No model passed the checks, so no curve is used for prediction.")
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


def outlook(series: SeriesResult, scheme: Scheme) -> list[str]:
    """When the run became steady, and when the rate reaches the limit."""
    sentences = []
    if series.steady_from_h is not None:
        sentences.append(
            _("From %(time)s h the rate was steady, within 15 %% of one level.")
            % {"time": significant(series.steady_from_h)}
        )
    elif any(series.detected):
        sentences.append(_("The rate had not become steady by the last sample."))
    reaches_h = series.forecast.reaches_limit_h if series.forecast else series.reaches_limit_h
    is_over = series.detected[-1] and not scheme.limit(series.compound).admits(series.rate[-1])
    if is_over and reaches_h:
        at = significant(max(reaches_h, series.time_h[-1]), 2)
        sentences.append(_("If the trend holds, it falls to the limit at about %(time)s h.") % {"time": at})
    elif is_over:
        sentences.append(_("Nothing shows that it will fall to the limit within a year."))
    return sentences
