import numpy as np
import pytest

from emissions.analysis.parts import total_of


@pytest.mark.parametrize(
    ("curves", "total"),
    [
        ({"toluene": 0.1, "benzene": 0.2}, 0.3),
        ({"toluene": 0.1, "m-xylene": 0.2, "p-xylene": 0.3, "o-xylene": 0.4}, 1.0),
        ({"xylenes": 0.5, "m,p-xylene": 0.2, "o-xylene": 0.1}, 0.5),
        ({"xylenes": 0.1, "m,p-xylene": 0.2, "o-xylene": 0.1}, 0.3),
    ],
)
def test_a_total_of_curves_counts_xylenes_once_at_the_higher(curves, total):
    assert total_of({name: np.array([rate]) for name, rate in curves.items()}) == pytest.approx([total])
