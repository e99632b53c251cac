"""Advice on a run that has not reached its deciding sample. It never replaces the verdict."""

import math

import numpy as np

from emissions.analysis.rates import Rate
from emissions.analysis.result import Call, Forecast
from emissions.messages import say
from emissions.schemes import Limit, Rules
from fitting.forecast import ABRI_HABITS, EARLIEST_CALL_H, Habits, fit_tail, outlook

_FALLBACK_SPREAD = 100  # either way, when there are too few samples for a tail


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
    call, advice = Call.CONTINUE, say("It could go either way. Keep sampling.")
    if last.time_h < EARLIEST_CALL_H - rules.window_h:
        advice = say("It is too early to tell. Keep sampling to 12 h at least.")
    elif not limit.admits(ahead.low) and not limit.admits(last.low):
        call, advice = (
            Call.FAIL,
            say("It is very likely to be over the limit. Consider changing the product before testing on."),
        )
    elif limit.admits(ahead.ceiling) and (not can_pass or math.isinf(last.high)):
        advice = say(
            "What was measured looks low, but this test cannot give a pass as it stands. See the result's reasons."
        )
    elif limit.admits(ahead.ceiling) and limit.admits(last.high):
        call, advice = (
            Call.PASS,
            say("It is very likely to be under the limit. Only measured samples can confirm that."),
        )
    is_over = not limit.admits(last.low)
    crossing = ahead.falls_to_h(limit.value, at_h) if is_over else None
    return Forecast(at_h, ahead.rate, ahead.low, ahead.high, call, advice, crossing and max(crossing, last.time_h))
