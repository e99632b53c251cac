"""Weighted sampling without replacement, by SHA-256 alone, so that anyone can repeat it with other tools.

A label holds as many tickets as its weight, and the labels with the lowest tickets are picked. Every ticket is as
likely as any other to be the lowest of those left, so each next pick is made in proportion to weight.
"""

import hashlib
from collections.abc import Mapping

# From what percentage of its grade's limit a label has each weight. These are ours, and not official.
WEIGHTS = {0: 1, 50: 2, 70: 4, 85: 8}
UNMEASURED_WEIGHT = 4


def weight_of(pct_of_limit: float | None) -> int:
    if pct_of_limit is None:
        return UNMEASURED_WEIGHT
    return max(weight for from_pct, weight in WEIGHTS.items() if pct_of_limit >= from_pct)


def lowest_ticket(seed: str, number: str, weight: int) -> str:
    return min(hashlib.sha256(f"{seed}:{number}:{ticket}".encode()).hexdigest() for ticket in range(1, weight + 1))


def draw_lots(seed: str, weights: Mapping[str, int], size: int) -> list[str]:
    return sorted(weights, key=lambda number: lowest_ticket(seed, number, weights[number]))[:size]
