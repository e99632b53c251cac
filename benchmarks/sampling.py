"""What thinning the real runs to a sampling plan saves, and what it costs.

The cost is the thinned run's fitted curve against the whole run's, from 6 h to the last sample.
Run: python -m benchmarks.sampling
"""

from dataclasses import replace

import numpy as np

from benchmarks import abri
from emissions.analysis import analyse
from emissions.measurements import MaterialClass, Measurements, Series
from emissions.sampling_plans import USUAL_SAMPLES, plan_of, sampling_plan
from emissions.schemes import BUILT_IN

SCHEME = BUILT_IN["tw-2005"]


def thinned(series: Series, plan: list[int]) -> Series:
    """The real sample nearest each planned time. The last three are taken from where the plan needs them."""
    kept: set = set()
    for time in reversed(plan):
        spare = [sample for sample in series.samples if sample not in kept]
        last = max((sample.time_h for sample in kept), default=48)
        inside = [sample for sample in spare if time < 36 or last - 12 <= sample.time_h <= 50]
        if spare and (time <= series.samples[-1].time_h + 2 or not kept):
            kept.add(min(inside or spare, key=lambda sample: abs(sample.time_h - time)))
    return replace(series, samples=tuple(sorted(kept, key=lambda sample: sample.time_h)))


def trial(material_class: MaterialClass, plan: list[int], *, held_out: bool = False) -> str:
    same = total = wrong = fitted = 0
    factors = []
    for code, run, conditions in abri.runs():
        if conditions.material_class != material_class or (code in abri.HELD_OUT) != held_out:
            continue
        whole = analyse(run, conditions, SCHEME)
        thin = analyse(Measurements(tuple(thinned(series, plan) for series in run.series)), conditions, SCHEME)
        for name, analyte in whole.analytes.items():
            if (series := whole.series_of(name)) is None:
                continue
            total += 1
            same += thin.analytes[name].verdict == analyte.verdict
            wrong += thin.analytes[name].verdict == "pass" != analyte.verdict
            fitted += series.prediction.curve is not None
            if (full := series.prediction.curve) and (few := thin.series_of(name).prediction.curve):
                times = np.linspace(6, full.last_h, 30)
                factors.append(np.exp(np.abs(np.log(few.rate(times) / full.rate(times))).max()))
    median, worst = (np.median(factors), max(factors)) if factors else (np.nan, np.nan)
    return (
        f"verdicts kept {same}/{total}, wrong passes {wrong}, curves kept {len(factors)}/{fitted}, "
        f"off by {median:.2f} (median) to {worst:.2f}"
    )


def main() -> None:
    for material_class in MaterialClass:
        chosen = sampling_plan(material_class)
        print(f"{material_class}: {chosen} h, saving {1 - len(chosen) / USUAL_SAMPLES:.0%} of {USUAL_SAMPLES} samples")
        for samples in range(5, 15):
            print(
                f"  {'→' if samples == len(chosen) else ' '} {samples:2} samples: "
                f"{trial(material_class, plan_of(samples))}"
            )
        print(f"  held-out runs: {trial(material_class, chosen, held_out=True)}")


if __name__ == "__main__":
    main()
