"""Are there enough samples, and do they look like measurements?"""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.rates import Rate, hours_between
from emissions.analysis.verdict import could_matter
from emissions.compounds import ANALYTES, HCHO, TVOC, compound_name
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say

_FEWEST_SAMPLES = 6
_LONGEST_GAP_H = 16
OUTLIER_RATIO = 3
_LONG_RUN = 8
# The method's hours between samples: through the first day, and after it.
_SCHEDULE_H = {HCHO: (2, 4), TVOC: (1, 2)}
_FIRST_DAY_H = 24
_MISSED_SAMPLE = 2  # a step this many times the method's has left a sample out


def _weight(evidence: Evidence, name: str, rate: float) -> Severity:
    """A doubt is a warning only where it is about an analyte, at a level that could bear on the verdict."""
    bears = name in ANALYTES and could_matter(rate, evidence.awarded[name])
    return Severity.WARNING if bears else Severity.INFO


def _whole_samples(evidence: Evidence) -> Iterator[tuple[str, list[Rate]]]:
    """A sum that lacks a part is no sample of TVOC, so a gap in any part is a gap in the sum."""
    for name, rates in evidence.judged.items():
        if rates:
            yield name, [rate for rate in rates if rate.high < math.inf] or rates


def off_schedule(evidence: Evidence) -> Iterator[Finding]:
    """Only a note, since a few well-placed samples give the same verdict. Too few draw their own warning."""
    rules = evidence.scheme.rules
    for name, rates in _whole_samples(evidence):
        first, then = _SCHEDULE_H[name]
        in_time = [rate for rate in rates if rate.time_h <= rules.deciding_h + rules.window_h]
        steps = pairwise([0.0, *(rate.time_h for rate in in_time or rates)])
        if any(hours_between(a, b) >= _MISSED_SAMPLE * (first if a < _FIRST_DAY_H else then) for a, b in steps):
            message = say(
                "%(name)s was not sampled on the method's schedule, which is every %(first)s h to 24 h and then "
                "every %(then)s h.",
                name=name,
                first=first,
                then=then,
            )
            yield Finding("off_schedule", Severity.INFO, message)


def few_samples(evidence: Evidence) -> Iterator[Finding]:
    for name, rates in _whole_samples(evidence):
        if len(rates) < _FEWEST_SAMPLES:
            message = say(
                "%(name)s has too few samples (%(count)s) to show how it decays.", name=name, count=len(rates)
            )
            yield Finding("few_samples", Severity.WARNING, message)
            continue
        times = [0.0, *(rate.time_h for rate in rates if rate.time_h <= evidence.scheme.rules.extended_h)]
        if gaps := [(end - start, start, end) for start, end in pairwise(times) if end - start > _LONGEST_GAP_H]:
            _, start, end = max(gaps)
            message = say(
                "%(name)s has no sample between %(start)s h and %(end)s h.",
                name=name,
                start=significant(start),
                end=significant(end),
            )
            yield Finding("sparse_samples", Severity.WARNING, message)


def outliers(evidence: Evidence) -> Iterator[Finding]:
    """A sample three times above or below both its neighbours. The first three may be the chamber filling."""
    for name, rates in evidence.measured.items():
        found = [rate for rate in rates if rate.low > 0]
        if len(found) < 5:
            continue
        values = np.array([rate.low for rate in found])
        before, here = values[2:-1], values[3:]
        after = np.append(values[4:], values[-3])  # the last sample has its two predecessors for neighbours
        lower, higher = np.minimum(before, after), np.maximum(before, after)
        odd = np.flatnonzero((here > OUTLIER_RATIO * higher) | (here * OUTLIER_RATIO < lower))
        # A fall that merely carries on is a decay.
        odd = odd[(odd < here.size - 1) | (higher[odd] < 2 * lower[odd])]
        if odd.size:
            message = say(
                "%(name)s is far from its neighbouring samples at %(times)s h.",
                name=compound_name(name),
                times=", ".join(significant(found[i + 3].time_h, 4) for i in odd[:6]),
            )
            yield Finding("outlier", _weight(evidence, name, max(higher[odd].max(), here[odd].max())), message)


def repeated_values(evidence: Evidence) -> Iterator[Finding]:
    by_weight: dict[Severity, list[str]] = {}
    for name, rates in evidence.measured.items():
        runs = ((len(list(run)), value) for value, run in groupby(rate.low for rate in rates) if value > 0)
        if repeated := [value for length, value in runs if length >= _LONG_RUN]:
            by_weight.setdefault(_weight(evidence, name, max(repeated)), []).append(name)
    for severity, names in by_weight.items():
        message = say(
            "One value repeats in eight or more samples in a row: %(names)s. If it stands for a detection limit, "
            "write it as a non-detect.",
            names=", ".join(names[:10]),
        )
        yield Finding("repeated_values", severity, message)


def assumed_detection_limit(evidence: Evidence) -> Iterator[Finding]:
    run, rules = evidence.measurements, evidence.scheme.rules
    values = [sample.value for series in run.series for sample in series.samples]
    if None in values or any(result.rate is None for result in run.reported):
        message = say(
            "Some non-detects state no detection limit. The chamber blank limits were assumed: %(each)s µg/m³ for a "
            "compound and %(tvoc)s µg/m³ for TVOC.",
            each=significant(rules.assumed_limit_mg_m3 * 1000),
            tvoc=significant(rules.assumed_tvoc_limit_mg_m3 * 1000),
        )
        yield Finding("assumed_detection_limit", Severity.INFO, message)
