"""Advice on a run that has not reached its deciding sample. It never replaces the verdict."""

import math
from dataclasses import replace

import numpy as np

from emissions.analysis.rates import Rate, Rates
from emissions.analysis.result import AnalyteResult, Call, Forecast, SeriesResult, Verdict
from emissions.messages import Message, say
from emissions.schemes import Limit, Rules, Scheme
from fitting.forecast import ABRI_HABITS, EARLIEST_CALL_H, Habits, Outlook, continued_rise, fit_tail, outlook

_FALLBACK_SPREAD = 100  # either way, when there are too few samples for a tail


def with_outlook(
    series: SeriesResult, judged: Rates, analytes: dict[str, AnalyteResult], scheme: Scheme, *, can_pass: bool
) -> SeriesResult:
    if series.compound not in judged:
        return series
    limit, curve = scheme.limit(series.compound), series.prediction.curve
    reaches_h = curve.falls_to_h(limit.value) if curve else None
    if analytes[series.compound].verdict == Verdict.FAIL and (reaches_h or 0) < scheme.rules.extended_h:
        reaches_h = None  # the samples themselves say otherwise
    return replace(
        series,
        forecast=forecast(judged[series.compound], limit, scheme.rules, can_pass=can_pass),
        reaches_limit_h=reaches_h,
    )


def forecast(
    rates: list[Rate], limit: Limit, rules: Rules, *, can_pass: bool = True, habits: Habits = ABRI_HABITS
) -> Forecast | None:
    """Non-detects stand at their limits, so they can support a pass and never a failure."""
    if not rates or rates[-1].time_h >= rules.deciding_h - rules.window_h:
        return None
    last, at_h = rates[-1], rules.deciding_h
    times, values = np.array([(rate.time_h, rate.value) for rate in rates]).T
    tail = fit_tail(times, values, habits.tail_from)
    if tail is None:
        level = max(values.max(), limit.value / _FALLBACK_SPREAD)
        advice = say("There are too few samples for a forecast. Keep sampling.")
        return Forecast(
            at_h, float(level), float(level / _FALLBACK_SPREAD), float(level * _FALLBACK_SPREAD), Call.CONTINUE, advice
        )
    ahead = outlook(tail, at_h, habits)
    if risen := continued_rise(times, values, at_h):
        ahead = ahead._replace(high=max(ahead.high, risen), ceiling=max(ahead.ceiling, risen))
    call, advice = _call(ahead, last, limit, is_rising=risen is not None, can_pass=can_pass)
    if last.time_h < EARLIEST_CALL_H - rules.window_h:
        call, advice = Call.CONTINUE, say("It is too early to tell. Keep sampling to 12 h at least.")
    is_over = not limit.admits(last.low)
    crossing = ahead.falls_to_h(limit.value, at_h) if is_over else None
    return Forecast(at_h, ahead.rate, ahead.low, ahead.high, call, advice, crossing and max(crossing, last.time_h))


def _call(ahead: Outlook, last: Rate, limit: Limit, *, is_rising: bool, can_pass: bool) -> tuple[Call, Message]:
    if not limit.admits(ahead.low):
        if limit.admits(last.low):
            return Call.CONTINUE, say(
                "The trend is over the limit, but the last sample does not show it. Keep sampling."
            )
        return Call.FAIL, say(
            "It is very likely to be over the limit. Consider changing the product before testing on."
        )
    if limit.admits(ahead.ceiling) and (not can_pass or math.isinf(last.high)):
        return Call.CONTINUE, say(
            "What was measured looks low, but this test cannot give a pass as it stands. See the result's reasons."
        )
    if limit.admits(ahead.ceiling) and limit.admits(last.high):
        return Call.PASS, say("It is very likely to be under the limit. Only measured samples can confirm that.")
    if is_rising:
        return Call.CONTINUE, say("The last samples are rising. Keep sampling.")
    if limit.admits(ahead.high):
        return Call.CONTINUE, say("It will be under the limit only if it falls as fast as most runs do. Keep sampling.")
    return Call.CONTINUE, say("It could go either way. Keep sampling.")
