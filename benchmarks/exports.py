"""How soon a download of 30,000 labels starts, against how long it takes. Run: python -m benchmarks.exports"""

import http.client
import time
from statistics import median

from benchmarks.memory import largest_mb
from benchmarks.registry import fill
from tests.servers.production import Production

LABELS, TURNS = 30_000, 3


def download(port: int, path: str) -> tuple[float, float, int]:
    """Seconds to the first byte of the file and to the last, and its size."""
    connection, start = http.client.HTTPConnection("127.0.0.1", port), time.perf_counter()
    connection.request("GET", path)
    response = connection.getresponse()
    if response.status != 200:
        raise OSError(f"{path} answered {response.status}")
    size, first = len(response.read(1)), time.perf_counter() - start
    size += len(response.read())
    return first, time.perf_counter() - start, size


def main() -> None:
    with Production(WEB_CONCURRENCY="1") as system:
        fill(system, LABELS)
        web = system.start_web()
        print(f"{'':26}{'first byte':>11}{'whole':>9}{'share':>7}{'file':>10}{'process':>9}")
        print(f"{'before any':63}{largest_mb(web):6.0f} MB")
        for path in ("/registry/labels.xlsx", "/registry/labels.csv", "/database/emissions.xlsx"):
            first, whole, size = map(median, zip(*(download(system.port, path) for _ in range(TURNS)), strict=True))
            times = f"{first:9.2f} s{whole:7.2f} s{first / whole:7.0%}"
            print(f"{path:26}{times}{size / 1e6:7.1f} MB{largest_mb(web):6.0f} MB")


if __name__ == "__main__":
    main()
