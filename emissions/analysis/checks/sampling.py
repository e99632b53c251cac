"""Are there enough samples, and do they look like measurements?"""

from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.checks.mistakes import is_thousandfold
from emissions.analysis.result import Verdict
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import significant
from emissions.findings import Finding, Severity
from emissions.messages import say

_FEWEST_SAMPLES = 6
_LONGEST_GAP_H = 16
_OUTLIER_RATIO = 3
_LONG_RUN = 8


def _weight(evidence: Evidence, name: str, rate: float) -> Severity:
    """A doubt is a warning only where it is about an analyte, at a level that could bear on the verdict."""
    bears = name in ANALYTES and rate > evidence.scheme.limit_values(name)[-1] / 4
    return Severity.WARNING if bears else Severity.INFO


def few_samples(evidence: Evidence) -> Iterator[Finding]:
    for name, rates in evidence.judged.items():
        if 0 < len(rates) < _FEWEST_SAMPLES:
            message = say(
                "%(name)s has too few samples (%(count)s) to show how it decays.", name=name, count=len(rates)
            )
            yield Finding("few_samples", Severity.WARNING, message)
            continue
        times = [0.0, *(rate.time_h for rate in rates if rate.time_h <= evidence.scheme.rules.extended_h)]
        start, end = max(pairwise(times), key=lambda pair: pair[1] - pair[0], default=(0, 0))
        if end - start > _LONGEST_GAP_H:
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
        odd = np.flatnonzero((here > _OUTLIER_RATIO * higher) | (here * _OUTLIER_RATIO < lower))
        # A fall that merely carries on is a decay.
        odd = odd[(odd < here.size - 1) | (higher[odd] < 2 * lower[odd])]
        if odd.size:
            message = say(
                "%(name)s is far from its neighbouring samples at %(times)s h.",
                name=compound_name(name),
                times=", ".join(significant(found[i + 3].time_h, 4) for i in odd[:6]),
            )
            yield Finding("outlier", _weight(evidence, name, max(higher[odd].max(), here[odd].max())), message)


def sudden_drop(evidence: Evidence) -> Iterator[Finding]:
    """A pass must not rest on a fall that the chamber's own ventilation could not have made."""
    for name, analyte in evidence.analytes.items():
        rates = evidence.judged[name]
        for before, after in pairwise(rate for rate in rates if rate.low > 0):
            if before.time_h > 6 and is_thousandfold(before.low, after.low) and after.time_h - before.time_h < 8:
                message = say(
                    "%(name)s changes about a thousandfold at %(time)s h. The unit may change there.",
                    name=name,
                    time=significant(after.time_h, 4),
                )
                severity = Severity.ERROR if after.low < before.low else Severity.WARNING
                yield Finding("unit_slip", severity, message)
                break
        earlier = [rate for rate in rates if rate.time_h < (analyte.time_h or 0)]
        if analyte.verdict == Verdict.PASS and earlier and not analyte.limit.admits(earlier[-1].low):
            assert analyte.rate is not None and analyte.time_h is not None
            if earlier[-1].low > _OUTLIER_RATIO * analyte.rate and analyte.time_h - earlier[-1].time_h <= 12:
                message = say(
                    "%(name)s passes only through a sudden drop, from %(before)s to %(rate)s mg/m²·h at the deciding "
                    "sample. Confirm that sample.",
                    name=name,
                    before=significant(earlier[-1].low),
                    rate=analyte.rate_text,
                )
                yield Finding("sudden_drop", Severity.WARNING, message)


def repeated_values(evidence: Evidence) -> Iterator[Finding]:
    by_weight: dict[Severity, list[str]] = {}
    for name, rates in evidence.measured.items():
        runs = ((len(list(run)), value) for value, run in groupby(rate.low for rate in rates) if value > 0)
        length, value = max(runs, default=(0, 0.0))
        if length >= _LONG_RUN:
            by_weight.setdefault(_weight(evidence, name, value), []).append(name)
        elif name in ANALYTES and not any(rate.high for rate in rates):
            message = say(
                "Every value of %(name)s is zero. If none was detected, write N.D. with its limit.", name=name
            )
            yield Finding("all_zero", Severity.WARNING, message)
    for severity, names in by_weight.items():
        message = say(
            "One value repeats in eight or more samples in a row: %(names)s. If it stands for a detection limit, "
            "write it as a non-detect.",
            names=", ".join(names[:10]),
        )
        yield Finding("repeated_values", severity, message)
