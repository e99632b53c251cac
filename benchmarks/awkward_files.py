"""Files within the limits whose shape could make reading slow, against an ordinary one of 100,000 values.

Each is read in a fresh process. Run: python -m benchmarks.awkward_files
"""

import random
import resource
import string
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.reading import make_file
from emissions.readers import ReadError, read_run

_HEAD = "Time (h),HCHO (mg/m3)\n"


def times_across() -> str:
    return "Compound,Unit," + ",".join(f"{hour} h" for hour in range(1, 901)) + "\n" + "HCHO,mg/m3,0.01\n" * 25_000


def limit_rows() -> str:
    return _HEAD + "".join(f"{hour},N.D.\nLOD,0.002\n" for hour in range(1000))


def long_cell() -> str:
    return f"{_HEAD}48,{'1' * 32_000}x\n"


def no_table() -> str:
    chance = random.Random(0)
    words = ["".join(chance.choices(string.ascii_lowercase, k=chance.randint(3, 9))) for _ in range(5000)]
    return "\n".join(", ".join(chance.choices(words, k=10)) for _ in range(122_000))


def ordinary() -> str:
    return make_file(100_000, 10, "csv").decode()


def measure(write: Callable[[], str]) -> tuple[int, str, float, float]:
    content, start = write().encode(), time.process_time()
    try:
        outcome = f"{sum(len(one.samples) for one in read_run(content).measurements.series)} values"
    except ReadError as error:
        outcome = error.code
    return len(content), outcome, time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    print("file               kB  outcome        seconds  × ordinary  peak MB")
    usual = 0.0
    for write in (ordinary, times_across, limit_rows, long_cell, no_table):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            size, outcome, seconds, peak = pool.submit(measure, write).result()
        usual = usual or seconds
        print(f"{write.__name__:14}{size // 1000:7}  {outcome:14}{seconds:8.2f}{seconds / usual:12.2f}{peak:9.0f}")


if __name__ == "__main__":
    main()
