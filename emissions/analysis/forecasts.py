"""Advice on a run that has not reached its deciding sample. It never replaces the verdict."""

import math

import numpy as np

from emissions.analysis.rates import Rate
from emissions.analysis.result import Call, Forecast
from emissions.messages import Message, say
from emissions.schemes import Limit, Rules
from fitting.forecast import ABRI_HABITS, EARLIEST_CALL_H, Habits, Outlook, continued_rise, fit_tail, outlook

_FALLBACK_SPREAD = 100  # either way, when there are too few samples for a tail


def forecast(
    rates: list[Rate],
    limit: Limit,
    rules: Rules,
    *,
    can_pass: bool = True,
    guard_band_pct: float = 0,
    habits: Habits = ABRI_HABITS,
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
    if call == Call.PASS and not limit.less(guard_band_pct).admits(max(ahead.ceiling, last.high)):
        call, advice = Call.CONTINUE, say("It may end in the guard band under the limit. Keep sampling.")
    if last.time_h < EARLIEST_CALL_H - rules.window_h:
        call, advice = Call.CONTINUE, say("It is too early to tell. Keep sampling to 12 h at least.")
    return Forecast(at_h, ahead.rate, ahead.low, ahead.high, call, advice)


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
