import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emissions.readers.names import compound_key
from emissions.reference.loader import ABRI_DIR, read_rows
from fitting.decay import PARAMETERS, emission_factor
from fitting.published import FitNote, fit_published
from tests.emissions.factories import analyse_abri

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
TIMES = np.array([*range(1, 25), *range(26, 49, 2)], dtype=float)
_analysed = cache(analyse_abri)


def fit_for(row):
    return _analysed(row["code"], "emission-factor").series_of(compound_key(row["compound"])).fits[row["model"]]


def test_the_49_reproducible_fits_come_out_within_two_per_cent():
    rows = [row for row in read_rows(ABRI_DIR / "published-fits.csv") if row["reproducible"] == "yes"]
    assert len(rows) == 49
    for row in rows:
        printed = [float(row[f"p{n}"]) for n in range(1, len(PARAMETERS[row["model"]]) + 1)]
        if len(printed) == 4 and printed[1] < printed[3]:
            printed = printed[2:] + printed[:2]
        assert list(fit_for(row).parameters.values()) == pytest.approx(printed, rel=0.02), row


def test_every_best_known_fit_is_reached():
    rows = read_rows(ABRI_DIR / "best-known-fits.csv")
    assert len(rows) == 309
    assert [row for row in rows if fit_for(row).r_squared < float(row["r_squared"]) - 1e-4] == []


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("power_law", {"a": 5.0, "b": 0.6}),
        ("power_law", {"a": 5.0, "b": -0.3}),
        ("first_order", {"ef0": 800.0, "k": 0.5}),
        ("double_exponential", {"ef1": 12000.0, "k1": 1.3, "ef2": 1300.0, "k2": 0.017}),
    ],
)
def test_a_perfect_series_gives_its_parameters_back(model, parameters):
    assert fit_published(TIMES, emission_factor(model, parameters, TIMES))[model].parameters == pytest.approx(
        parameters, rel=1e-4
    )


def test_one_exponential_is_reported_as_one():
    fit = fit_published(TIMES, 3 * np.exp(-0.1 * TIMES))["double_exponential"]
    assert fit.note == FitNote.SINGLE_EXPONENTIAL
    assert fit.parameters == pytest.approx({"ef1": 3, "k1": 0.1, "ef2": 0, "k2": 0.1})


@pytest.mark.parametrize(
    ("times", "values", "note"),
    [
        ([], [], "too_few_points"),
        ([1, 2], [2, 1], "too_few_points"),
        (TIMES, TIMES * 0, "no_variation"),
        (TIMES, TIMES * 0 + 2, "no_variation"),
    ],
)
def test_no_fit_has_a_named_reason(times, values, note):
    assert {(fit.note, fit.r_squared) for fit in fit_published(times, values).values()} == {(note, None)}


@pytest.mark.parametrize("seed", range(40))
def test_no_pair_of_rates_on_a_fine_grid_does_better(seed):
    random = np.random.default_rng(seed)
    times = np.cumsum(random.choice([0.5, 1, 2, 4], random.integers(6, 50)))
    values = times ** -random.uniform(-0.2, 1.5) * random.lognormal(0, random.choice([0.02, 0.2, 1]), times.size)
    shapes = np.exp(-np.append(0, np.geomspace(1e-4, 28, 300))[:, None] * (times - times[0]))
    shapes /= np.linalg.norm(shapes, axis=1)[:, None]
    cosine, overlap = shapes @ shapes.T, shapes @ values
    share = overlap[:, None] - cosine * overlap
    explained = overlap**2 + (np.minimum(share, share.T) > 0) * share**2 / (1 + 1e-10 - cosine**2)
    best = 1 - (values @ values - explained.max()) / (values.var() * values.size)
    assert fit_published(times, values)["double_exponential"].r_squared > best - 2e-5


@given(
    st.lists(st.tuples(st.integers(0, 10**6), st.integers(-1000, 10**6)), max_size=25), st.sampled_from([1e-12, 1e6])
)
def test_any_series_gives_finite_numbers_whatever_its_unit(points, scale):
    times, values = np.array(points, dtype=float).reshape(-1, 2).T
    for plain, scaled in zip(*(fit_published(times / 100, values * s).values() for s in (1, scale)), strict=True):
        assert all(map(math.isfinite, scaled.parameters.values()))
        assert scaled.r_squared == pytest.approx(plain.r_squared, abs=1e-4)
