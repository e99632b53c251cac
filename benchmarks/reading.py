"""Time and memory of reading and analysing a file, at 1,000, 10,000 and 100,000 values.

Each size runs in a fresh process, so that the peak memory is its own. Run: python -m benchmarks.reading
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

from emissions.analysis import analyse
from emissions.exports.spreadsheets import table_bytes
from emissions.measurements import Conditions, MaterialClass
from emissions.readers import read_run
from emissions.schemes import BUILT_IN


def make_file(values: int, compounds: int, kind: str) -> bytes:
    times = np.linspace(0.5, 48, values // compounds)
    noise = np.random.default_rng(0).lognormal(0, 0.05, (times.size, compounds))
    names = ["HCHO", "TVOC", *(f"compound {n}" for n in range(compounds))][:compounds]
    table = np.column_stack([times, times[:, None] ** -0.4 * noise]).round(6)
    return table_bytes([["Time (h)", *(f"{name} (mg/m3)" for name in names)], *table.tolist()], kind)


def measure(content: bytes) -> tuple[float, float]:
    start = time.perf_counter()
    conditions = Conditions(loading_m2_m3=0.4, air_change_per_h=0.5, material_class=MaterialClass.DRY)
    analyse(read_run(content).measurements, conditions, BUILT_IN["tw-2005"])
    peak_kb = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return time.perf_counter() - start, peak_kb / 1024


def main() -> None:
    print("format  compounds   values  seconds  × previous  peak MB")
    for kind, compounds in (("csv", 1), ("csv", 10), ("csv", 200), ("xlsx", 10)):
        previous = None
        for values in (1_000, 10_000, 100_000):
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                seconds, peak = pool.submit(measure, make_file(values, compounds, kind)).result()
            growth = f"{seconds / previous:.1f}" if previous else ""
            print(f"{kind:8}{compounds:9}{values:9}{seconds:9.3f}{growth:>12}{peak:9.0f}")
            previous = seconds


if __name__ == "__main__":
    main()
