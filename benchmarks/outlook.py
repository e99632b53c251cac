"""How well the outlook predicts, on simulated sources and on the little that has been measured.

Run: python -m benchmarks.outlook
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks import abri
from benchmarks.forecast import HCHO_TIMES, SCHEME, VOC_TIMES
from emissions.analysis import analyse
from emissions.compounds import HCHO, TVOC
from emissions.measurements import Conditions, MaterialClass, Measurements, Quantity, Sample, Series
from fitting.arrays import Floats
from fitting.course import Course, emitted
from fitting.decay import chamber_concentration
from fitting.diffusion import Slab

LOADING, AIR_CHANGE, NOISE, DAY_28_H, YEAR_H = 0.4, 0.5, 0.08, 672.0, 8760.0
SCHEDULES = {HCHO: HCHO_TIMES, TVOC: VOC_TIMES}
Chamber = Callable[[Floats], Floats]  # the concentration at these ages
Maker = Callable[[np.random.Generator], Chamber]


def _slab(random: np.random.Generator, thinnest_m: float, thickest_m: float) -> tuple[Chamber, float]:
    """With the share of its content that is gone at 28 days."""
    slab = Slab(
        content_mg_m3=1e5,
        diffusivity_m2_s=10 ** random.uniform(-13, -10),
        partition=10 ** random.uniform(3, 5),
        transfer_m_s=1e-3,
        thickness_m=random.uniform(thinnest_m, thickest_m),
    )

    def chamber(ages: Floats) -> Floats:
        return np.maximum(slab.concentration(ages, loading_m2_m3=LOADING, loss_per_h=AIR_CHANGE), 1e-9)

    ages = np.geomspace(0.01, DAY_28_H, 200)
    return chamber, emitted(ages, chamber(ages) * AIR_CHANGE / LOADING)[-1] / (slab.content_mg_m3 * slab.thickness_m)


def unspent_slab(random: np.random.Generator) -> Chamber:
    while (made := _slab(random, 0.003, 0.02))[1] > 0.75:
        pass
    return made[0]


def thin_film(random: np.random.Generator) -> Chamber:
    """Spent by 28 days, but not yet by 2."""
    while not ((made := _slab(random, 0.0001, 0.001))[1] > 0.75 and made[0](np.array([48.0]))[0] > 1e-4):
        pass
    return made[0]


def levelling_source(random: np.random.Generator) -> Chamber:
    """A burst that dies away over a steady rate."""
    terms = {"ef1": 10 ** random.uniform(0, 1.5), "k1": 10 ** random.uniform(-1.5, -0.5), "ef2": 1, "k2": 0}
    return lambda ages: chamber_concentration(
        "double_exponential", terms, ages, loading_m2_m3=LOADING, air_change_per_h=AIR_CHANGE
    )


def outlook_from(compound: str, kind: MaterialClass, quantity: Quantity, ages: Floats, values: Floats) -> Course:
    run = Measurements((Series(compound, quantity, tuple(map(Sample, ages.tolist(), values.tolist()))),))
    conditions = Conditions(loading_m2_m3=LOADING, air_change_per_h=AIR_CHANGE, material_class=kind)
    return analyse(run, conditions, SCHEME, with_fits=False).outlooks[compound]


class Score(NamedTuple):
    median_factor: float
    factor_90: float
    too_low_tenfold: float
    under_top: float
    in_band: float
    top_over_truth: float


def _score(rows: list[Floats]) -> Score:
    """Each row is a band over the truth."""
    low, likely, high = np.array(rows).T
    middle, upper = np.percentile(np.maximum(likely, 1 / likely), [50, 90])
    shares = (np.mean(is_so) for is_so in (likely < 0.1, high >= 1, (high >= 1) & (low <= 1)))
    return Score(*map(float, (middle, upper, *shares, np.median(high))))


def simulated(make: Maker, compound: str, ages: Floats, count: int, seed: int = 28) -> Score:
    random, rows = np.random.default_rng(seed), []
    for _ in range(count):
        chamber = make(random)
        measured = chamber(ages) * np.exp(random.normal(0, NOISE, ages.size))
        course = outlook_from(compound, MaterialClass.DRY, Quantity.CONCENTRATION, ages, measured)
        rows.append(np.ravel(course.at(DAY_28_H)) / (chamber(np.array([DAY_28_H]))[0] * AIR_CHANGE / LOADING))
    return _score(rows)


def boards_over_the_limit() -> Iterator[tuple[str, float, float]]:
    """The shares of the judged rate that are left at 28 days and at a year."""
    for code, run, conditions in abri.runs():
        result = analyse(run, conditions, SCHEME, with_fits=False)
        if (judged := result.analytes[HCHO].rate) and not SCHEME.limit(HCHO).admits(judged):
            month, year = result.outlooks[HCHO].at([DAY_28_H, YEAR_H]).rate / judged
            yield code, float(month), float(year)


class Published(NamedTuple):
    """A series as its source sums it up, relative to its first age."""

    name: str
    compound: str
    kind: MaterialClass
    age_h: list[float]
    rate: list[float]


def _power(name: str, compound: str, b: float, first_h: float, last_h: float) -> Published:
    ages = np.geomspace(first_h, last_h, 8)
    return Published(name, compound, MaterialClass.DRY, ages.tolist(), (ages**-b).tolist())


def _halving(name: str, days: float, first: list[tuple[float, float]]) -> Published:
    (from_h, level), later = first[-1], (0.25 * YEAR_H, 0.5 * YEAR_H, YEAR_H, 2 * YEAR_H, 3 * YEAR_H)
    points = first + [(age, level * 0.5 ** ((age - from_h) / 24 / days)) for age in later]
    return Published(name, HCHO, MaterialClass.DRY, [age for age, _ in points], [rate for _, rate in points])


# Where a source gives no first age, it is taken as 48 h. The sources are named in docs/methods/outlook.md.
PUBLISHED = (
    _power("particleboard", HCHO, 0.19, 72, 4380),
    _power("MDF", HCHO, 0.13, 72, 4380),
    _halving("new homes, slowest", 730, [(48, 1), (1344, 0.75)]),
    _halving("Chinese homes, median", 236, [(48, 1)]),
    _halving("Chinese homes, slowest", 1350, [(48, 1)]),
    _power("flooring, slower", TVOC, 0.49, 672, 4368),
    _power("flooring, faster", TVOC, 0.59, 672, 4368),
    Published("carpet tile", "xylenes", MaterialClass.DRY, [24, 72, 168, 336], [13.4, 6.8, 2.6, 0.7]),
    Published("coatings", TVOC, MaterialClass.WET, [48, 672], [1, 0.1]),
    Published("spray foam", "amine", MaterialClass.WET, [24, 96], [1, 2.7]),
    Published("MDF room, winter to summer", HCHO, MaterialClass.DRY, [48, 4380], [1, 20]),
)


def against_the_top(series: Published) -> tuple[float, float]:
    """From its first value alone: the most that a later one is of the top, and its last over the likely rate."""
    ages, rates = np.array(series.age_h, dtype=float), np.array(series.rate, dtype=float)
    band = outlook_from(series.compound, series.kind, Quantity.EMISSION_FACTOR, ages[:1], rates[:1]).at(ages[1:])
    return float((rates[1:] / band.high).max()), float(rates[-1] / band.rate[-1])


def second_days() -> Score:
    """The real series that reach 46 h, from their first 24 h."""
    rows = []
    for _code, run, conditions in abri.runs():
        whole, early = (analyse(part, conditions, SCHEME, with_fits=False) for part in (run, run.until(24)))
        for series in whole.series:
            if series.compound in SCHEDULES and series.time_h[-1] >= 46 and series.detected[-1]:
                rows.append(np.ravel(early.outlooks[series.compound].at(series.time_h[-1])) / series.rate[-1])
    return _score(rows)


def _print(name: str, score: Score) -> None:
    shares = "".join(f"{share:11.1%}" for share in score[2:5])
    print(f"{name:44}{score.median_factor:8.3g}{score.factor_90:9.3g}{shares}{score.top_over_truth:12.3g}")


def main() -> None:
    print(f"{'At 28 days':44}  median     90th  10× low  under top    in band   top/truth")
    for compound, schedule in SCHEDULES.items():
        for name, make, ages in (
            ("slabs, 48 h", unspent_slab, schedule),
            ("slabs, one result at 48 h", unspent_slab, schedule[-1:]),
            ("slabs, 48 h and a sample at 7 days", unspent_slab, np.append(schedule, 168)),
            ("thin films", thin_film, schedule),
            ("sources that level off", levelling_source, schedule),
        ):
            _print(f"{compound}: {name}", simulated(make, compound, ages, 1000))
    _print("Real runs, from 24 h to their end", second_days())
    print("\nFormaldehyde left of the judged rate    28 days   a year")
    for code, month, year in boards_over_the_limit():
        print(f"{code:38}{month:9.2f}{year:9.2f}")
    print("\nPublished series                     most, of the top   last, of the likely")
    for series in PUBLISHED:
        of_top, of_likely = against_the_top(series)
        print(f"{series.name:36}{of_top:17.2f}{of_likely:22.2f}{'   OVER' * (of_top > 1)}")


if __name__ == "__main__":
    main()
