"""One compound's rates, with its emission factors and fits."""

import numpy as np

from emissions.analysis.judgement import Judgement
from emissions.analysis.rates import Rate
from emissions.analysis.result import SeriesResult
from emissions.compounds import HCHO, TVOC
from emissions.measurements import Conditions, Quantity
from fitting.chamber import time_series_emission_factor
from fitting.forecast import steady_from_h
from fitting.prediction import Prediction, fit_prediction
from fitting.published import MODELS, Fit, FitNote, fit_published

TIME_SERIES_FROM_SAMPLES = 10


def describe_run(judgement: Judgement, *, with_fits: bool) -> tuple[SeriesResult, ...]:
    conditions, measured, tvoc = judgement.conditions, judgement.measured, judgement.judged[TVOC]
    quantities = {series.compound: series.quantity for series in judgement.measurements.series}
    described = [
        describe_series(name, rates, quantities[name], conditions, with_fits=with_fits)
        for name, rates in measured.items()
    ]
    if tvoc and TVOC not in measured:
        quantity = next((q for name, q in quantities.items() if name != HCHO), Quantity.CONCENTRATION)
        described.append(describe_series(TVOC, tvoc, quantity, conditions, summed=True, with_fits=with_fits))
    return tuple(described)


def describe_series(
    compound: str,
    rates: list[Rate],
    quantity: Quantity,
    conditions: Conditions,
    *,
    summed: bool = False,
    with_fits: bool = True,
) -> SeriesResult:
    times, lows, highs = np.array(rates).T
    values = np.where(np.isinf(highs), lows, highs)
    detected = (lows > 0) | (lows == highs)
    factors = (lows + values) / 2  # a non-detect counts as half its limit
    is_concentration = quantity == Quantity.CONCENTRATION
    if is_concentration and len(rates) >= TIME_SERIES_FROM_SAMPLES:
        factors = time_series_emission_factor(
            times,
            factors / conditions.flow_m_h,
            loading_m2_m3=conditions.loading_m2_m3,
            air_change_per_h=conditions.air_change_per_h,
        )
    # A concentration at 0 h is the clean chamber, and says nothing of the specimen.
    used = times > 0 if is_concentration else times >= 0
    if with_fits and detected.any():
        fits = fit_published(times[used], factors[used])
    else:
        fits = dict.fromkeys(MODELS, Fit({}, None, FitNote.TOO_FEW_POINTS))
    return SeriesResult(
        compound=compound,
        time_h=times.tolist(),
        detected=detected.tolist(),
        concentration=(values / conditions.flow_m_h).tolist() if is_concentration else None,
        rate=values.tolist(),
        emission_factor=factors.tolist(),
        fits=fits,
        prediction=fit_prediction(
            times, values, detected, air_change_per_h=conditions.air_change_per_h if is_concentration else None
        )
        if with_fits
        else Prediction(()),
        steady_from_h=steady_from_h(times, values),
        summed=summed,
    )
