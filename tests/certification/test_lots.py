import hashlib
from collections import Counter
from itertools import permutations

import pytest

from certification.surveillance.lots import draw_lots, lowest_ticket, weight_of


@pytest.mark.parametrize(
    ("pct", "weight"), [(0, 1), (49.9, 1), (50, 2), (69.9, 2), (70, 4), (84.9, 4), (85, 8), (130, 8), (None, 4)]
)
def test_the_weights_are_those_of_the_manual(pct, weight):
    assert weight_of(pct) == weight


def test_a_ticket_is_the_hash_that_the_manual_describes():
    tickets = [hashlib.sha256(text.encode()).hexdigest() for text in ("s:GBM1(續):1", "s:GBM1(續):2")]
    assert lowest_ticket("s", "GBM1(續)", 2) == min(tickets)


def test_labels_are_picked_as_often_as_successive_weighted_draws_would_pick_them():
    weights, size, draws = {"A": 1, "B": 1, "C": 2, "D": 4, "E": 8}, 2, 5000
    exact = Counter()
    for order in permutations(weights, size):
        chance, left = 1, sum(weights.values())
        for number in order:
            chance, left = chance * weights[number] / left, left - weights[number]
        exact.update(dict.fromkeys(order, chance))
    samples = [draw_lots(str(seed), weights, size) for seed in range(draws)]
    assert {len(set(sample)) for sample in samples} == {size}
    picked = Counter(number for sample in samples for number in sample)
    for number, chance in exact.items():
        assert picked[number] / draws == pytest.approx(chance, abs=3.5 * (chance * (1 - chance) / draws) ** 0.5)
    assert draw_lots("0", dict(reversed(weights.items())), size) == samples[0]
