"""How well the 48 h rate is forecast, on its own runs left out one at a time, on held-out runs and on simulated ones.

Run: python -m benchmarks.forecast
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from benchmarks import abri
from emissions.analysis.forecasts import forecast
from emissions.analysis.judgement import judge_run
from emissions.analysis.rates import Rate
from emissions.analysis.result import Forecast
from emissions.schemes import BUILT_IN
from fitting.diffusion import Slab
from fitting.forecast import ABRI_HABITS, Habits, learn

SCHEME = BUILT_IN["tw-2005"]
VOC_TIMES = np.array([*range(1, 25), *range(26, 49, 2)], dtype=float)
HCHO_TIMES = np.array([*range(2, 25, 2), *range(28, 49, 4)], dtype=float)


@dataclass(frozen=True)
class Finished:
    code: str
    analyte: str
    rates: list[Rate]

    @property
    def outcome(self) -> Rate:
        return min(self.rates, key=lambda rate: abs(rate.time_h - 48))

    def until(self, time_h: float) -> list[Rate]:
        return [rate for rate in self.rates if rate.time_h <= time_h]


def finished_series(*, held_out: bool = False) -> list[Finished]:
    found = []
    for code, run, conditions in abri.runs():
        if (code in abri.HELD_OUT) != held_out:
            continue
        judged = judge_run(run, conditions, SCHEME).judged
        found += [Finished(code, name, series) for name, series in judged.items() if series and series[-1].time_h >= 46]
    return found


def habits_of(many: list[Finished]) -> Habits:
    """Always learned from the first 24 h."""
    starts = (np.array([(rate.time_h, rate.value) for rate in one.until(24)]).T for one in many)
    return learn([(t, y, 48, one.outcome.value) for (t, y), one in zip(starts, many, strict=True)])


def score(trials: list[tuple[Forecast, float, str]]) -> dict[str, float]:
    factors = [max(made.rate / truth, truth / made.rate) for made, truth, _ in trials]
    calls = Counter((made.call, SCHEME.limit(analyte).admits(truth)) for made, truth, analyte in trials)
    return {
        "series": len(trials),
        "median factor": float(np.median(factors)),
        "90th percentile": float(np.percentile(factors, 90)),
        "covered %": 100 * np.mean([made.low <= truth <= made.high for made, truth, _ in trials]),
        "called %": 100 * np.mean([made.call != "continue" for made, _, _ in trials]),
        "wrong passes": calls["pass", False],
        "wrong fails": calls["fail", True],
    }


def left_out(until_h: float, many: list[Finished], habits: dict[str, Habits]) -> dict[str, float]:
    made = (
        forecast(one.until(until_h), SCHEME.limit(one.analyte), SCHEME.rules, habits=habits[one.code]) for one in many
    )
    return score([(f, one.outcome.value, one.analyte) for f, one in zip(made, many, strict=True) if f])


def as_shipped(until_h: float, many: list[Finished]) -> dict[str, float]:
    return left_out(until_h, many, {one.code: ABRI_HABITS for one in many})


def habits_without_each_run(many: list[Finished]) -> dict[str, Habits]:
    return {code: habits_of([one for one in many if one.code != code]) for code in {one.code for one in many}}


def simulated(until_h: float, count: int) -> dict[str, float]:
    """Slabs of widely varied make, scaled so that the true 48 h rate is within a factor of 2 of the limit."""
    random, trials = np.random.default_rng(48), []
    for number in range(count):
        analyte, times = (("HCHO", HCHO_TIMES), ("TVOC", VOC_TIMES))[number % 2]
        slab = Slab(
            content_mg_m3=1,
            diffusivity_m2_s=10 ** random.uniform(-13, -9),
            partition=10 ** random.uniform(2.5, 5),
            transfer_m_s=10 ** random.uniform(-3.5, -2.5),
            thickness_m=random.uniform(0.002, 0.02),
        )
        curve = slab.concentration(times, loading_m2_m3=0.4, loss_per_h=0.5)
        truth = SCHEME.limit(analyte).value * 2 ** random.uniform(-1, 1)
        # Scatter of 5 to 20 % that drifts from sample to sample, and now and then a gross error.
        noise = np.convolve(random.normal(0, random.uniform(0.05, 0.2), times.size + 1), [0.8, 0.6], "valid")
        noise += random.normal(0, 0.7, times.size) * (random.random(times.size) < 0.03)
        values = np.maximum(truth * curve / curve[-1], 1e-9) * np.exp(noise)
        rates = [Rate(time, value, value) for time, value in zip(times, values, strict=True) if time <= until_h]
        trials.append((forecast(rates, SCHEME.limit(analyte), SCHEME.rules), truth, analyte))
    over = sum(not SCHEME.limit(analyte).admits(truth) for _, truth, analyte in trials)
    return score(trials) | {"truly over": over}


def main() -> None:
    many = finished_series()
    habits = habits_without_each_run(many)
    print("Learned from the runs that are not held out:", habits_of(many))
    for until_h in (24, 12):
        for name, result in (
            ("real, left out", left_out(until_h, many, habits)),
            ("real, held out", as_shipped(until_h, finished_series(held_out=True))),
            ("simulated", simulated(until_h, 10_000)),
        ):
            print(f"From {until_h} h, {name}:", ", ".join(f"{key} {value:.5g}" for key, value in result.items()))


if __name__ == "__main__":
    main()
