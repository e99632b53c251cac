"""The global least-squares fit of y = a1·e^(−rate1·u) + a2·e^(−rate2·u), with nothing negative.

The amplitudes are projected out, which leaves the two rates. Starts come from two searches: every pair on
a grid, and the best single exponential with each grid rate as a small partner. The second finds the weak
terms that the grid's coarseness would hide beside a dominant one.
"""

import math
from typing import NamedTuple

import numpy as np

from fitting.arrays import Floats
from fitting.one_exponential import Exponential, hills, rate_grid

_GRID_STEP = 0.2
_NEGLIGIBLE = 1e-9  # of the sum of squares of y
_SAME_HILL = 0.35  # in ln(1 + rate)


class Pair(NamedTuple):
    explained: float
    rate1: float
    rate2: float
    amplitude1: float
    amplitude2: float


def best_pair(u: Floats, y: Floats, high: float, single: Exponential) -> Pair | None:
    """None if a second term adds nothing to `single`, the best non-negative single exponential."""
    rates = rate_grid(0, high, _GRID_STEP)
    shapes = np.exp(rates[:, None] * -u)
    shapes /= np.sqrt(np.einsum("ij,ij->i", shapes, shapes))[:, None]
    total = float(y.dot(y))
    partners = _partners(u, y, shapes, single, total)
    if not partners:
        # Mixtures of exponentials form a convex cone, so no gain from any partner proves `single` the best.
        return None
    grid = rates.tolist()
    starts = [(grid[i], grid[j]) for i, j in _grid_pairs(y, shapes, single)]
    starts += [(grid[i], single.rate) for i in partners]
    search = _Search(u, y, high, total)
    for start in starts:
        search.climb(*start)
    best = max(search.tops, default=None)
    return best if best and best.explained > single.explained + _NEGLIGIBLE * total else None


def _partners(u: Floats, y: Floats, shapes: Floats, single: Exponential, total: float) -> list[int]:
    main = np.exp(-single.rate * u)
    correlation, cosine = np.array([y - single.amplitude * main, main / math.sqrt(main.dot(main))]) @ shapes.T
    gains = (np.maximum(correlation, 0) ** 2 / (1 + 1e-9 - cosine * cosine)).tolist()
    return [i for i in hills(gains)[:2] if gains[i] > 1e-3 * _NEGLIGIBLE * total]


def _grid_pairs(y: Floats, shapes: Floats, single: Exponential) -> list[tuple[int, int]]:
    cosine, overlap = shapes @ shapes.T, shapes @ y
    share = overlap[:, None] - cosine * overlap
    scores = overlap * overlap + share * share / (1 + 1e-9 - cosine * cosine)
    scores *= np.minimum(share, share.T) > 0
    profile, partner = scores.max(axis=1).tolist(), scores.argmax(axis=1).tolist()
    pairs = {(max(i, partner[i]), min(i, partner[i])): None for i in hills(profile) if profile[i] > single.explained}
    return list(pairs)[:3]


class _Search:
    """Damped Newton ascent in z = ln(1 + rate), on Python floats, which beat NumPy at this size."""

    def __init__(self, u: Floats, y: Floats, high: float, total: float) -> None:
        self.minus_u, self.top, self.total = -u, math.log1p(high), total
        self.powers = np.array([np.ones_like(u), u, u * u])[:, None, :]
        self.rows = np.array([y, y, y])
        self.tops: list[Pair] = []

    def climb(self, rate1: float, rate2: float) -> None:
        z1, z2 = math.log1p(max(rate1, rate2)), math.log1p(min(rate1, rate2))
        here, reach = self._look(z1, z2), 0.7
        if here is None:
            return
        for _ in range(80):
            pair, g1, g2, h11, h12, h22 = here
            if self._is_known(pair, z1, z2):
                return
            # A rate that presses against its bound is held there.
            if (z1 >= self.top and g1 > 0) or (z1 <= 0 and g1 < 0):
                g1, h11, h12 = 0.0, abs(h22), 0.0
            if (z2 >= self.top and g2 > 0) or (z2 <= 0 and g2 < 0):
                g2, h22, h12 = 0.0, abs(h11), 0.0
            d1, d2 = _newton_step(g1, g2, h11, h12, h22, reach)
            if g1 * d1 + g2 * d2 < 1e-11 * (self.total - pair.explained) + 1e-15 * self.total:
                break
            next1, next2 = min(max(z1 + d1, 0), self.top), min(max(z2 + d2, 0), self.top)
            there = self._look(next1, next2)
            if there and there[0].explained > pair.explained:
                here, z1, z2, reach = there, next1, next2, min(2 * reach, 1.5)
            else:
                reach = max(abs(d1), abs(d2)) / 4
        self.tops.append(here[0])

    def _is_known(self, pair: Pair, z1: float, z2: float) -> bool:
        return any(
            top.explained >= pair.explained
            and abs(math.log1p(top.rate1) - z1) + abs(math.log1p(top.rate2) - z2) < _SAME_HILL
            for top in self.tops
        )

    def _look(self, z1: float, z2: float) -> tuple[Pair, float, float, float, float, float] | None:
        """The fit at these rates, with the gradient and minus the Hessian of half its explained squares."""
        k1, k2 = math.expm1(z1), math.expm1(z2)
        shapes = self.rows[:2]
        np.exp(np.multiply.outer((k1, k2), self.minus_u), out=shapes)
        # Sums of u^p·shape·(shape 1, shape 2, y), for p = 0 (g, b), 1 (m, c) and 2 (n, d).
        sums = (self.powers * shapes).reshape(6, -1).dot(self.rows.T).ravel().tolist()
        g11, g12, b1, _, g22, b2, m11, m12, c1, _, m22, c2, n11, n12, d1, _, n22, d2 = sums
        determinant = g11 * g22 - g12 * g12
        if determinant < 1e-9 * g11 * g22:
            return None
        i11, i12, i22 = g22 / determinant, -g12 / determinant, g11 / determinant
        a1, a2 = i11 * b1 + i12 * b2, i12 * b1 + i22 * b2
        if a1 <= 0 or a2 <= 0:
            return None
        r1, r2 = c1 - a1 * m11 - a2 * m12, c2 - a1 * m12 - a2 * m22
        p1, p2, q1, q2 = r1 - a1 * m11, -a1 * m12, -a2 * m12, r2 - a2 * m22
        v1, v2 = i11 * p1 + i12 * p2, i12 * p1 + i22 * p2
        h11 = a1 * (2 * a1 * n11 + a2 * n12 - d1) - p1 * v1 - p2 * v2
        h12 = a1 * a2 * n12 - q1 * v1 - q2 * v2
        h22 = a2 * (2 * a2 * n22 + a1 * n12 - d2) - q1 * (i11 * q1 + 2 * i12 * q2) - i22 * q2 * q2
        s1, s2 = 1 + k1, 1 + k2
        g1, g2 = -a1 * r1 * s1, -a2 * r2 * s2
        pair = Pair(a1 * b1 + a2 * b2, k1, k2, a1, a2)
        return pair, g1, g2, h11 * s1 * s1 - g1, h12 * s1 * s2, h22 * s2 * s2 - g2


def _newton_step(g1: float, g2: float, h11: float, h12: float, h22: float, reach: float) -> tuple[float, float]:
    """Along each principal axis, Newton's step where the surface is a hill, and never beyond `reach`."""
    angle = math.atan2(2 * h12, h11 - h22) / 2
    cos, sin = math.cos(angle), math.sin(angle)
    mean, spread = (h11 + h22) / 2, math.hypot((h11 - h22) / 2, h12)
    along, across = g1 * cos + g2 * sin, g2 * cos - g1 * sin
    along /= max(mean + spread, abs(along) / reach, 1e-300)
    across /= max(mean - spread, abs(across) / reach, 1e-300)
    return along * cos - across * sin, along * sin + across * cos
