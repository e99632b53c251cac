"""The published method's three fits against lmfit and curve_fit, and a whole analysis against lmfit.

All get the same bounds. The others start from the first value and ordinary rates.
Run: python -m benchmarks.fitting_speed
"""

import time
import warnings
from collections.abc import Callable
from contextlib import suppress

import lmfit
import numpy as np
from scipy.optimize import curve_fit

from benchmarks import abri
from emissions.analysis import analyse
from emissions.readers.names import compound_key
from emissions.schemes import BUILT_IN
from fitting.published import fit_published

FUNCTIONS = {
    "power_law": lambda t, a, b: a * t**-b,
    "first_order": lambda t, ef0, k: ef0 * np.exp(-k * t),
    "double_exponential": lambda t, ef1, k1, ef2, k2: ef1 * np.exp(-k1 * t) + ef2 * np.exp(-k2 * t),
}
LMFIT_MODELS = {name: lmfit.Model(function) for name, function in FUNCTIONS.items()}


def starts(y: np.ndarray) -> dict[str, tuple[list[float], float]]:
    top = float(y.max())
    return {
        "power_law": ([top, 0.5], -np.inf),
        "first_order": ([top, 0.1], -np.inf),
        "double_exponential": ([top, 0.5, top / 10, 0.02], 0),
    }


def r_squared(y: np.ndarray, fitted: np.ndarray) -> float:
    return 1 - ((y - fitted) ** 2).sum() / ((y - y.mean()) ** 2).sum()


def with_emicert(t: np.ndarray, y: np.ndarray) -> dict[str, float]:
    return {name: fit.r_squared for name, fit in fit_published(t, y).items()}


def with_lmfit(t: np.ndarray, y: np.ndarray) -> dict[str, float]:
    found = {}
    for name, (values, lowest) in starts(y).items():
        model = LMFIT_MODELS[name]
        parameters = model.make_params(
            **{n: {"value": v, "min": lowest} for n, v in zip(model.param_names, values, strict=True)}
        )
        with suppress(ValueError):
            found[name] = r_squared(y, model.fit(y, parameters, t=t).best_fit)
    return found


def with_curve_fit(t: np.ndarray, y: np.ndarray) -> dict[str, float]:
    found = {}
    for name, (values, lowest) in starts(y).items():
        with suppress(RuntimeError):
            best, _ = curve_fit(FUNCTIONS[name], t, y, values, bounds=(lowest, np.inf))
            found[name] = r_squared(y, FUNCTIONS[name](t, *best))
    return found


def seconds(*works: Callable[[], object]) -> list[float]:
    """The best of five turns each, taken in rotation."""
    turns = []
    for work in works * 5:
        start = time.process_time()
        work()
        turns.append(time.process_time() - start)
    return [min(turns[index :: len(works)]) for index in range(len(works))]


def main() -> None:
    warnings.simplefilter("ignore")
    scheme = BUILT_IN["tw-2005"]
    results = {code: analyse(run, conditions, scheme) for code, run, conditions in abri.runs("emission-factor")}
    best: dict[tuple[str, str], dict[str, float]] = {}
    for row in abri.rows("best-known-fits.csv"):
        best.setdefault((row["code"], compound_key(row["compound"])), {})[row["model"]] = float(row["r_squared"])
    data = [np.array([(series := results[code].series_of(name)).time_h, series.emission_factor]) for code, name in best]
    fitters = (with_emicert, with_lmfit, with_curve_fit)
    times = seconds(*(lambda fitter=fitter: [fitter(*one) for one in data] for fitter in fitters))
    for fitter, taken in zip(fitters, times, strict=True):
        found = (fitter(*one) for one in data)
        missed = sum(
            got.get(model, 0) < known - 1e-4
            for got, row in zip(found, best.values(), strict=True)
            for model, known in row.items()
        )
        print(
            f"{fitter.__name__[5:]:10}{1000 * taken / len(data):7.2f} ms a series, "
            f"{taken / times[0]:5.1f} × emicert, misses {missed} of {3 * len(data)} best fits"
        )

    for code, run, conditions in abri.runs():
        if len(run.series) == 7:
            many = [np.array([s.time_h, s.emission_factor]) for s in analyse(run, conditions, scheme).series]
            ours, theirs = seconds(
                lambda run=run, conditions=conditions: analyse(run, conditions, scheme).to_json(),
                lambda many=many: [with_lmfit(*one) for one in many],
            )
            print(
                f"{code}: whole analysis {1000 * ours:.0f} ms, "
                f"lmfit's 21 fits {1000 * theirs:.0f} ms, ratio {ours / theirs:.2f}"
            )


if __name__ == "__main__":
    main()
