"""The evidence behind a verdict, the same for the laboratory, the reviewer and the public."""

from typing import Any

from django import template

from emissions.analysis.result import AnalysisResult, SeriesResult
from emissions.charts import runs
from emissions.charts.calibration import calibration_chart
from emissions.charts.outlook import outlook_chart
from emissions.compounds import ANALYTES
from emissions.findings import Severity
from emissions.foreign_labels import compare_abroad
from emissions.measurements import Conditions
from emissions.model_names import FIT_NOTES, MODEL_NAMES, parameters_text
from emissions.models import Analysis
from emissions.prediction_words import candidate_rows, choice_text, outlook_text, steadiness_text
from emissions.schemes import Scheme
from fitting.published import MODELS

register = template.Library()
register.filter(calibration_chart)
register.filter(candidate_rows)
register.filter(choice_text)


@register.filter
def fit_rows(series: SeriesResult) -> list[dict[str, Any]]:
    return [
        {
            "model": MODEL_NAMES[model],
            "parameters": parameters_text(model, fit.parameters),
            "r_squared": fit.r_squared,
            "note": FIT_NOTES[fit.note] if fit.note else "",
        }
        for model in MODELS
        for fit in [series.fits[model]]
    ]


@register.inclusion_tag("emissions/dashboard/summary.html")
def result_summary(result: AnalysisResult) -> dict[str, Any]:
    return {
        "result": result,
        "analytes": [(name, result.analytes[name]) for name in ANALYTES],
        "forecasts": [series for series in result.series if series.forecast],
        "concerns": [finding for finding in result.findings if finding.severity != Severity.INFO],
        "notes": [finding for finding in result.findings if finding.severity == Severity.INFO],
    }


def _section(compound: str, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> dict[str, Any]:
    section: dict[str, Any] = {}
    if series := result.series_of(compound):
        section |= {
            "series": series,
            "steadiness": steadiness_text(series),
            "rate": runs.rate_chart(series, result, conditions, scheme),
            "concentration": runs.concentration_chart(series, conditions, scheme),
            "published": runs.published_fits_chart(series, scheme),
        }
    if outlook := outlook_chart(compound, result, conditions, scheme):
        section |= {"outlook": outlook, "outlook_text": outlook_text(compound, result)}
    return section


@register.inclusion_tag("emissions/dashboard/charts.html")
def result_charts(
    result: AnalysisResult, conditions: Conditions, scheme: Scheme, *, is_folded: bool = False
) -> dict[str, Any]:
    """Folded, only the measured rates are in view."""
    others = [series for series in result.series if series.compound not in ANALYTES]
    return {
        "sections": [(name, section) for name in ANALYTES if (section := _section(name, result, conditions, scheme))],
        "is_folded": is_folded,
        "others": others,
        "material_class": conditions.material_class,
        "others_chart": runs.compounds_chart(others, conditions, scheme),
    }


@register.inclusion_tag("emissions/dashboard/analysis.html")
def analysis_dashboard(analysis: Analysis, *, is_private: bool = False) -> dict[str, Any]:
    result = analysis.result if is_private else analysis.public_result
    return {"analysis": analysis, "result": result, "test": analysis.test, "scheme": analysis.scheme_version.scheme}


@register.inclusion_tag("emissions/dashboard/foreign_labels.html")
def foreign_labels(analysis: Analysis) -> dict[str, Any]:
    return {"comparisons": compare_abroad(analysis)}
