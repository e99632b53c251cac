"""What a reported TVOC covers: the narrowest of what was declared, what the file says and what the numbers show."""

import math
from dataclasses import dataclass

from emissions.analysis.parts import least_sum, sum_at
from emissions.analysis.rates import Moment, Rates, moment_near, moments
from emissions.compounds import ANALYTES, TVOC
from emissions.measurements import TvocDefinition
from emissions.schemes import Rules

_WIDTH = {definition: width for width, definition in enumerate(TvocDefinition)}
_ROUNDING = 0.05  # how far a printed total may lie from the sum of its printed parts


@dataclass(frozen=True)
class Coverage:
    claimed: TvocDefinition  # so it must hold at least these compounds
    shown: TvocDefinition  # so it vouches for no more than these
    is_window: bool  # someone calls it c6-c16, which leaves out whatever elutes before hexane


def is_narrower(first: TvocDefinition, second: TvocDefinition) -> bool:
    return _WIDTH[first] < _WIDTH[second]


def coverage_of(measured: Rates, reported: Rates, claims: list[TvocDefinition], rules: Rules) -> Coverage:
    claimed = shown = min(claims, key=_WIDTH.__getitem__)
    if claimed != TvocDefinition.BTEX:
        final = {name: rate for name, (rate,) in reported.items()}
        samples = list(moments(measured).values())
        if final:
            samples.append(moment_near(measured, rules.deciding_h, rules.window_h) | final)
        votes = [_is_named_sum(one, claimed) for one in samples if _can_tell(one)]
        if votes and 2 * sum(votes) >= len(votes):
            late = {name: rates[-1] for name, rates in measured.items() if rates[-1].time_h >= rules.early_pass_from_h}
            _, high = sum_at(late | final, TvocDefinition.TAIWAN_12)
            shown = TvocDefinition.BTEX if math.isinf(high) else TvocDefinition.TAIWAN_12
    return Coverage(claimed, shown, is_window=TvocDefinition.C6_C16 in claims)


def _can_tell(moment: Moment) -> bool:
    return TVOC in moment and moment[TVOC].low > 0 and any(name not in ANALYTES for name in moment)


def _is_named_sum(moment: Moment, claimed: TvocDefinition) -> bool:
    """Whether the total holds nothing but the compounds beside it.

    Laboratories add a non-detect as nothing, as half its limit or as all of it.
    """
    total, detected = moment[TVOC].low, least_sum(moment, claimed)
    at_limits = least_sum({name: rate._replace(low=rate.high) for name, rate in moment.items()}, claimed)
    everything = sum(rate.low for name, rate in moment.items() if name not in ANALYTES)
    sums = (detected, (detected + at_limits) / 2, at_limits, everything)
    return total < detected or any(math.isclose(total, one, rel_tol=_ROUNDING) for one in sums)
