"""The TVOC that a scheme judges, from the reported column and the compounds it is made of."""

import math
from collections import defaultdict

from emissions.analysis.rates import Rate, Rates
from emissions.compounds import TVOC, TVOC_PARTS
from emissions.digits import settled, significant
from emissions.findings import Finding, Severity
from emissions.measurements import TvocDefinition
from emissions.messages import say
from emissions.schemes import Scheme

_WIDTH = {definition: width for width, definition in enumerate(TvocDefinition)}
_ISOMERS = {"m,p-xylene": ("m-xylene", "p-xylene"), "xylenes": ("m,p-xylene", "o-xylene")}


def is_narrower(declared: TvocDefinition, scheme: Scheme) -> bool:
    return _WIDTH[declared] < _WIDTH[scheme.tvoc_definition]


def sums_of_parts(rates: Rates, definition: TvocDefinition) -> list[Rate]:
    """At every time when any part was sampled. Where one is missing, the sum is only a lower bound."""
    listed = TVOC_PARTS.get(definition, TVOC_PARTS[TvocDefinition.BTEX])
    parts = [part for part in listed if part not in _ISOMERS["xylenes"]] + ["xylenes"]
    by_time: dict[float, dict[str, Rate]] = defaultdict(dict)
    for compound in {*listed, *_ISOMERS, *_ISOMERS["m,p-xylene"]} & set(rates):
        for rate in rates[compound]:
            by_time[rate.time_h][compound] = rate
    sums = []
    for time_h, found in sorted(by_time.items()):
        lows, highs = zip(*(_bounds(part, found) for part in parts), strict=True)
        sums.append(Rate(time_h, sum(lows), sum(highs) if definition in TVOC_PARTS else math.inf))
    return sums


def _bounds(compound: str, found: dict[str, Rate]) -> tuple[float, float]:
    """Xylenes may come as a total, as isomers, or as both; they count once, at the higher."""
    low, high = 0.0, math.inf
    if compound in _ISOMERS:
        low, high = map(sum, zip(*(_bounds(isomer, found) for isomer in _ISOMERS[compound]), strict=True))
    # A negative emission factor is noise in a slope, and must not cancel another compound.
    if (own := found.get(compound)) and own.high >= 0:
        low = max(low, own.low)
        high = max(low, own.high, high if high < math.inf else 0)
    return low, high


def judged_tvoc(rates: Rates, declared: TvocDefinition, scheme: Scheme, findings: list[Finding]) -> list[Rate]:
    sums = sums_of_parts(rates, scheme.tvoc_definition)
    if TVOC not in rates:
        return sums
    limit, narrower = scheme.limit(TVOC), is_narrower(declared, scheme)
    # Between the column's own samples, a sum counts if it is whole or is already over the limit.
    judged = {total.time_h: total for total in sums if total.high < math.inf or not limit.admits(total.low)}
    scheme_parts = {total.time_h: total.low for total in sums}
    declared_parts = {total.time_h: total.low for total in sums_of_parts(rates, declared)}
    short = []
    for rate in rates[TVOC]:
        parts = declared_parts.get(rate.time_h, 0.0)
        if parts and settled(rate.high) < settled(parts * (1 - scheme.rules.tvoc_shortfall_pct / 100)):
            short.append((rate, parts))
            rate = Rate(rate.time_h, parts, parts)
        if narrower:
            rate = Rate(rate.time_h, max(rate.low, scheme_parts.get(rate.time_h, 0.0)), math.inf)
        judged[rate.time_h] = rate
    if short:
        rate, parts = short[-1]
        message = say(
            "TVOC is well under the sum of its own compounds in %(count)s of %(total)s samples. At %(time)s h it "
            "gives %(rate)s mg/m²·h and they give %(parts)s. The higher value is judged.",
            count=len(short),
            total=len(rates[TVOC]),
            time=significant(rate.time_h, 4),
            rate=significant(rate.high),
            parts=significant(parts),
        )
        # At trace levels rounding alone does this, and it cannot come near the verdict.
        is_trace = max(parts for _, parts in short) < limit.value / 10
        findings.append(Finding("tvoc_below_parts", Severity.INFO if is_trace else Severity.WARNING, message))
    return sorted(judged.values())
