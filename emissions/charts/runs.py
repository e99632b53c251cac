"""The charts of a chamber run."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import compress

import numpy as np
from django.utils.translation import gettext as _

from emissions.analysis.result import AnalysisResult, AnalyteResult, SeriesResult
from emissions.analysis.series import TIME_SERIES_FROM_SAMPLES
from emissions.charts.description import GREY, INK, Chart, Style, Trace, compound_colour
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import significant
from emissions.measurements import Conditions
from emissions.model_names import MODEL_NAMES
from emissions.schemes import Scheme
from fitting.chamber import stepwise_emission_factor
from fitting.decay import emission_factor
from fitting.published import MODELS, FitNote

MAX_OVERLAID = 8
_CURVE_POINTS = 60
_CLOSEST_STEP = 0.2  # in air changes; the slope between closer samples is mostly noise
_MODEL_LINES = ((Style.LINE, INK), (Style.DASHED, INK), (Style.LINE, GREY))


def time_label() -> str:
    return _("Time (h)")


def rate_label() -> str:
    return _("Emission rate (mg/m²·h)")


def true_rates(series: SeriesResult, air_change_per_h: float) -> list[float]:
    """What the specimen emitted at each sample, which the chamber's air follows late. A non-detect is at its limit."""
    if series.concentration is None:
        return series.rate
    times, rates, found = np.array(series.time_h), np.array(series.rate), np.array(series.detected)
    if times.size >= TIME_SERIES_FROM_SAMPLES and np.median(np.diff(times)) * air_change_per_h >= _CLOSEST_STEP:
        worked_out = np.array(series.emission_factor)
    else:
        worked_out, late = rates.copy(), times > 0
        # `rate` is C·N/L, which is the concentration at a loading equal to the air change.
        worked_out[late] = stepwise_emission_factor(
            times[late],
            np.where(found, rates, rates / 2)[late],
            loading_m2_m3=air_change_per_h,
            air_change_per_h=air_change_per_h,
        )
    return np.where(found, worked_out, rates).tolist()


def _samples(series: SeriesResult, values: list[float], name: str, after_h: float = -1) -> list[Trace]:
    def those(detected: bool) -> tuple[list[float], list[float]]:
        wanted = [
            found == detected and time > after_h for time, found in zip(series.time_h, series.detected, strict=True)
        ]
        return list(compress(series.time_h, wanted)), list(compress(values, wanted))

    colour = compound_colour(series.compound)
    return [
        Trace(name, *those(True), colour=colour),
        Trace(_("Not detected (at its limit)"), *those(False), Style.HOLLOW, colour),
    ]


def rate_samples(series: SeriesResult, air_change_per_h: float) -> list[Trace]:
    """The detected samples, and the non-detects. A concentration at 0 h says nothing of the specimen."""
    if series.concentration is None:
        return _samples(series, series.rate, _("Measured"))
    return _samples(series, true_rates(series, air_change_per_h), _("From the samples"), after_h=0)


def judged_ring(analyte: AnalyteResult | None, hours_per_unit: float = 1) -> list[Trace]:
    if analyte is None or analyte.time_h is None or analyte.rate is None:
        return []
    name = _("Judged: %(rate)s") % {"rate": analyte.rate_text}
    return [Trace(name, [analyte.time_h / hours_per_unit], [analyte.rate], Style.RING, INK)]


def limit_lines(scheme: Scheme, analyte: str) -> list[tuple[str, float]]:
    if analyte not in ANALYTES:
        return []
    return [(f"{g.name or _('Limit')} {g.limits[analyte]}", g.limits[analyte].value) for g in scheme.grades]


def _curve_traces(series: SeriesResult, chamber: Conditions | None = None) -> list[Trace]:
    """Over the hours of the run only: the rate, or the concentration that it gives in this chamber."""
    if (curve := series.prediction.curve) is None:
        return []
    # From `last_h` on, the curve's band is that of a continuation.
    times = np.geomspace(curve.first_h, curve.last_h * (1 - 1e-9), _CURVE_POINTS)
    shown = rates = np.maximum(curve.rate(times), 1e-200)
    if chamber:
        shown = curve.concentration(
            times, loading_m2_m3=chamber.loading_m2_m3, air_change_per_h=chamber.air_change_per_h
        )
    low, high = (np.maximum(shown, 1e-200) / rates * bound for bound in curve.band(times))
    x, colour = times.tolist(), compound_colour(series.compound)
    return [
        Trace(_("90 % band of the curve"), x, low.tolist(), Style.BAND, colour, y_high=high.tolist(), secondary=True),
        Trace(_("Fitted curve"), x, shown.tolist(), Style.LINE, colour, secondary=True),
    ]


def _rate_note(series: SeriesResult, is_judged: bool) -> str:
    said = []
    if series.concentration is not None:
        said.append(_("The chamber's air lags behind the material, so these rates allow for the lag."))
        if is_judged:
            said.append(
                _(
                    "The ring is the value that was judged. The method takes concentration × air change ÷ loading "
                    "for that, with no such allowance, so it can lie off the points."
                )
            )
    elif is_judged:
        said.append(_("The ring is the value that was judged."))
    if series.prediction.curve:
        said.append(_("The band shows how well the curve is known, not how far single samples scatter."))
    return " ".join(said)


def rate_chart(series: SeriesResult, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> Chart:
    traces = _curve_traces(series) + rate_samples(series, conditions.air_change_per_h)
    ring = judged_ring(result.analytes.get(series.compound)) if not series.forecast else []
    if ahead := series.forecast:
        traces += [
            Trace(_("Forecast"), [ahead.time_h], [ahead.rate], Style.CROSSES, INK),
            Trace(
                _("90 % interval of the forecast"),
                [ahead.time_h] * 2,
                [ahead.low, ahead.high],
                Style.LINE,
                INK,
                secondary=True,
            ),
        ]
    return Chart(
        title=_("%(compound)s: emission rate") % {"compound": compound_name(series.compound)},
        x_label=time_label(),
        y_label=rate_label(),
        traces=traces + ring,
        limits=limit_lines(scheme, series.compound),
        shaded_from=(_("Extrapolated"), series.time_h[-1]) if ahead else None,
        note=_rate_note(series, bool(ring)),
    )


def published_fits_chart(series: SeriesResult, scheme: Scheme) -> Chart:
    traces = [
        Trace(_("Emission factor"), series.time_h, series.emission_factor, colour=compound_colour(series.compound))
    ]
    positive = [time for time in series.time_h if time > 0]
    for model, (style, colour) in zip(MODELS, _MODEL_LINES, strict=True):
        fit = series.fits[model]
        if fit.parameters and fit.note != FitNote.SINGLE_EXPONENTIAL:
            times = np.geomspace(positive[0], positive[-1], _CURVE_POINTS)
            curve = emission_factor(model, fit.parameters, times).tolist()
            traces.append(Trace(str(MODEL_NAMES[model]), times.tolist(), curve, style, colour, secondary=True))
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
        traces=_curve_traces(series, conditions) + _samples(series, series.concentration, _("Measured")),
        limits=[(_("At the limit: %(value)s") % {"value": significant(value)}, value) for value in at_limit],
    )


def compounds_chart(many: Iterable[SeriesResult], conditions: Conditions, scheme: Scheme) -> Chart | None:
    """The strongest compounds together, detected samples only."""
    found = [series for series in many if any(series.detected)]
    strongest = sorted(found, key=lambda series: (series.compound not in ANALYTES, -max(series.rate)))[:MAX_OVERLAID]
    traces = [
        replace(
            rate_samples(series, conditions.air_change_per_h)[0], name=str(compound_name(series.compound)), shape=shape
        )
        for shape, series in enumerate(strongest)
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
