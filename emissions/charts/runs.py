"""The charts of a chamber run."""

from collections.abc import Iterable
from itertools import compress

import numpy as np
from django.utils.translation import gettext as _

from emissions.analysis.result import AnalysisResult, SeriesResult
from emissions.charts.description import Chart, Style, Trace
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import significant
from emissions.measurements import Conditions
from emissions.model_names import MODEL_NAMES
from emissions.schemes import Scheme
from fitting.decay import emission_factor
from fitting.published import MODELS, FitNote

MAX_OVERLAID = 8


def time_label() -> str:
    return _("Time (h)")


def rate_label() -> str:
    return _("Emission rate (mg/m²·h)")


def _samples(series: SeriesResult, values: list[float]) -> list[Trace]:
    def those(wanted: Iterable[bool]) -> tuple[list[float], list[float]]:
        wanted = list(wanted)
        return list(compress(series.time_h, wanted)), list(compress(values, wanted))

    return [
        Trace(_("Measured"), *those(series.detected)),
        Trace(_("Not detected (at its limit)"), *those(not found for found in series.detected), Style.HOLLOW),
    ]


def limit_lines(scheme: Scheme, analyte: str) -> list[tuple[str, float]]:
    if analyte not in ANALYTES:
        return []
    return [(f"{g.name or _('Limit')} {g.limits[analyte]}", g.limits[analyte].value) for g in scheme.grades]


def _curve_traces(series: SeriesResult, conditions: Conditions, end_h: float, scale: float = 1) -> list[Trace]:
    """The prediction as the chamber would show it, so that it can be compared with the samples."""
    if (curve := series.prediction.curve) is None:
        return []
    times = np.geomspace(curve.first_h, end_h, 90)
    shown = rates = np.maximum(curve.rate(times), 1e-200)
    if series.concentration is not None:
        air_change = conditions.air_change_per_h
        shown = curve.concentration(times, loading_m2_m3=air_change, air_change_per_h=air_change)
    low, high = (scale * np.maximum(shown, 1e-200) / rates * bound for bound in curve.band(times))
    x = times.tolist()
    return [
        Trace(_("90 % band"), x, low.tolist(), Style.BAND, 1, y_high=high.tolist(), secondary=True),
        Trace(_("Prediction curve"), x, (scale * shown).tolist(), Style.LINE, 1, secondary=True),
    ]


def rate_chart(series: SeriesResult, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> Chart:
    last_h, ahead = series.time_h[-1], series.forecast
    traces = _curve_traces(series, conditions, last_h if ahead else 2 * last_h) + _samples(series, series.rate)
    if ahead:
        traces += [
            Trace(_("Forecast"), [ahead.time_h], [ahead.rate], Style.CROSSES, 3),
            Trace(_("90 % interval"), [ahead.time_h] * 2, [ahead.low, ahead.high], Style.LINE, 3, secondary=True),
        ]
    analyte = result.analytes.get(series.compound)
    if analyte and analyte.time_h is not None and analyte.rate is not None and not ahead:
        traces.append(Trace(_("Judged sample"), [analyte.time_h], [analyte.rate], Style.RING, 2, secondary=True))
    return Chart(
        title=_("%(compound)s: emission rate") % {"compound": compound_name(series.compound)},
        x_label=time_label(),
        y_label=rate_label(),
        traces=traces,
        limits=limit_lines(scheme, series.compound),
        shaded_from=(_("Extrapolated"), last_h) if ahead or series.prediction.curve else None,
    )


def published_fits_chart(series: SeriesResult, scheme: Scheme) -> Chart:
    traces = [Trace(_("Emission factor"), series.time_h, series.emission_factor)]
    positive = [time for time in series.time_h if time > 0]
    for colour, model in enumerate(MODELS, 1):
        fit = series.fits[model]
        if fit.parameters and fit.note != FitNote.SINGLE_EXPONENTIAL:
            times = np.geomspace(positive[0], positive[-1], 80)
            curve = emission_factor(model, fit.parameters, times).tolist()
            traces.append(Trace(str(MODEL_NAMES[model]), times.tolist(), curve, Style.LINE, colour, secondary=True))
    return Chart(
        title=_("%(compound)s: emission factor and published fits") % {"compound": compound_name(series.compound)},
        x_label=time_label(),
        y_label=_("Emission factor (mg/m²·h)"),
        traces=traces,
        limits=limit_lines(scheme, series.compound)[-1:],
    )


def concentration_chart(series: SeriesResult, conditions: Conditions, scheme: Scheme) -> Chart | None:
    if series.concentration is None:
        return None
    at_limit = [limit / conditions.flow_m_h for _name, limit in limit_lines(scheme, series.compound)[-1:]]
    return Chart(
        title=_("%(compound)s: concentration in the chamber") % {"compound": compound_name(series.compound)},
        x_label=time_label(),
        y_label=_("Concentration (mg/m³)"),
        traces=_curve_traces(series, conditions, series.time_h[-1], 1 / conditions.flow_m_h)
        + _samples(series, series.concentration),
        limits=[(_("At the limit: %(value)s") % {"value": significant(value)}, value) for value in at_limit],
    )


def compounds_chart(many: Iterable[SeriesResult], scheme: Scheme) -> Chart | None:
    """The strongest compounds together, detected samples only."""
    found = [series for series in many if any(series.detected)]
    strongest = sorted(found, key=lambda series: (series.compound not in ANALYTES, -max(series.rate)))[:MAX_OVERLAID]
    traces = [
        Trace(str(compound_name(series.compound)), measured.x, measured.y, colour=colour)
        for colour, series in enumerate(strongest)
        for measured in _samples(series, series.rate)[:1]
    ]
    limits = [
        (f"{series.compound} {scheme.limit(series.compound)}", scheme.limit(series.compound).value)
        for series in strongest
        if series.compound in ANALYTES
    ]
    if not traces:
        return None
    return Chart(
        title=_("Emission rates by compound"), x_label=time_label(), y_label=rate_label(), traces=traces, limits=limits
    )
