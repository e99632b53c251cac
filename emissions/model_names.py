"""The decay models and their notes, in words."""

from emissions.digits import significant
from emissions.messages import say
from fitting.decay import PARAMETERS
from fitting.published import FitNote

MODEL_NAMES = {
    "constant": say("Constant"),
    "power_law": say("Power law"),
    "first_order": say("First order"),
    "double_exponential": say("Double exponential"),
}
FIT_NOTES = {
    FitNote.TOO_FEW_POINTS: say("Too few detected samples to fit."),
    FitNote.NO_VARIATION: say("The values do not change, so there is no curve to fit."),
    FitNote.NO_POSITIVE_FIT: say("No curve of positive terms fits these values."),
    FitNote.SINGLE_EXPONENTIAL: say("Really one exponential."),
}


def parameters_text(model: str, parameters: dict[str, float]) -> str:
    return ", ".join(f"{name} = {significant(parameters[name], 4)}" for name in PARAMETERS[model] if name in parameters)
