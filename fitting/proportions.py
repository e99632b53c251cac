"""Shares of counted things, and whether two of them differ by more than chance. Exact, since counts may be small."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

_Z_95 = 1.959964


class Count(NamedTuple):
    hits: int
    of: int


def wilson_interval(count: Count) -> tuple[float, float]:
    """The 95 % score interval of a share (Wilson 1927). Unlike p ± 2·SE, it has a width at none and at all."""
    share, pull = count.hits / count.of, _Z_95**2 / count.of
    half = math.sqrt(pull * share * (1 - share) + pull**2 / 4)
    return max(0, (share + pull / 2 - half) / (1 + pull)), min(1, (share + pull / 2 + half) / (1 + pull))


def _log_choose(n: int, k: np.ndarray) -> np.ndarray:
    return np.asarray(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1))


def _two_sided(chances: np.ndarray, seen: int) -> float:
    return float(min(1, 2 * min(chances[: seen + 1].sum(), chances[seen:].sum()) / chances.sum()))


def stratified_p_value(strata: Sequence[tuple[Count, Count]]) -> float:
    """Whether the first of each pair has the share of the second, within every stratum.

    The exact form of the Mantel-Haenszel test: given its margins, each stratum's hits are hypergeometric, and their
    sum is their convolution. The smaller tail is doubled. With one stratum it is Fisher's test.
    """
    chances, seen = np.ones(1), 0
    for own, others in strata:
        hits = own.hits + others.hits
        possible = np.arange(max(0, hits - others.of), min(own.of, hits) + 1)
        logs = _log_choose(own.of, possible) + _log_choose(others.of, hits - possible)
        weights = np.exp(logs - logs.max())
        chances, seen = np.convolve(chances, weights / weights.sum()), seen + own.hits - int(possible[0])
    return _two_sided(chances, seen)


def even_split_p_value(first: int, second: int) -> float:
    """Whether two counts over equal times have one rate: the binomial test of a half."""
    logs = _log_choose(first + second, np.arange(first + second + 1))
    return _two_sided(np.exp(logs - logs.max()), first)
