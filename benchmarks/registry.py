"""The registry's pages at 10,000 and 100,000 labels, against the home page, on PostgreSQL through gunicorn.

The selective searches find the same labels at both sizes. Run: python -m benchmarks.registry
"""

import http.client
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from urllib.parse import quote

from tests.servers.processes import ROOT
from tests.servers.production import Production

SIZES = (10_000, 100_000)
PAGES = {
    "home page": "/",
    "two Chinese characters": f"/registry/?q={quote('珪藻')}",
    "an English word": "/registry/?q=Diatomite",
    "a label number": "/registry/?q={number}",
    "a common word": f"/registry/?q={quote('地板')}",
    "unfiltered list": "/registry/",
    "a product page": "/labels/{number}/",
    "the database's charts": "/database/charts/",
}
_TURNS, _WARMING_TURNS, _FIRST_TURNS = 70, 10, 3
_FORGET = """
    UPDATE certification_certificate SET state = state WHERE number = 'EMC0000001';
    TRUNCATE certification_digest, emicert_cache
"""


def fill(system: Production, labels: int) -> None:
    code = f"from benchmarks import many_labels; many_labels.fill({labels})"
    if system.source == ROOT:  # the release has no digests
        code += "; from benchmarks import many_digests; many_digests.fill()"
    system.manage("shell", "-c", code)


def fetch(connection: http.client.HTTPConnection, path: str) -> float:
    start = time.perf_counter()
    connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
    response = connection.getresponse()
    response.read()
    if response.status != 200:
        raise OSError(f"{path} answered {response.status}")
    return time.perf_counter() - start


def median_ms(
    systems: dict[int, Production], turns: range, *, forgetting: bool = False
) -> dict[tuple[str, int], float]:
    """The sizes are asked in turn, so that the machine's moods touch both alike. Each turn has its own label."""
    times = defaultdict(list)
    for turn in turns:
        for size, system in systems.items():
            if forgetting:
                system.query(_FORGET)
            connection = http.client.HTTPConnection("127.0.0.1", system.port)
            fetch(connection, "/health/live")  # so that no page pays for connecting
            for name, path in PAGES.items():
                times[name, size].append(fetch(connection, path.format(number=f"EMC{2 + 131 * turn:07d}")))
            connection.close()
    return {key: 1000 * median(many) for key, many in times.items()}


def main() -> None:
    with Production() as small, Production() as large, ThreadPoolExecutor() as pool:
        systems = dict(zip(SIZES, (small, large), strict=True))
        list(pool.map(fill, systems.values(), systems))
        for system in systems.values():
            system.start_web()
        median_ms(systems, range(_WARMING_TURNS))
        usual = median_ms(systems, range(_WARMING_TURNS, _TURNS))
        first = median_ms(systems, range(_TURNS, _TURNS + _FIRST_TURNS), forgetting=True)
    for title, ms in (("median ms", usual), ("with nothing kept", first)):
        print(f"{title:24}{SIZES[0]:9,}{SIZES[1]:9,}{'growth':>8}{'× home':>8}")
        for name in PAGES:
            few, many = (ms[name, size] for size in SIZES)
            print(f"  {name:22}{few:9.1f}{many:9.1f}{many / few:8.2f}{many / usual['home page', SIZES[1]]:8.1f}")


if __name__ == "__main__":
    main()
