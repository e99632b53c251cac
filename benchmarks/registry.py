"""The registry's pages at 10,000 and 100,000 labels, against the home page, on PostgreSQL through gunicorn.

The selective searches find the same labels at both sizes. Run: python -m benchmarks.registry
"""

import http.client
import time
from statistics import median
from urllib.parse import quote

from tests.servers.production import Production

PAGES = {
    "home page": "/",
    "two Chinese characters": f"/registry/?q={quote('珪藻')}",
    "an English word": "/registry/?q=Diatomite",
    "a label number": "/registry/?q=EMC0004321",
    "a common word": f"/registry/?q={quote('地板')}",
    "unfiltered list": "/registry/",
    "a product page": "/labels/EMC0004321/",
}


def fill(system: Production, labels: int) -> None:
    system.manage("shell", "-c", f"from benchmarks.many_labels import fill; fill({labels})")


def fetch(connection: http.client.HTTPConnection, path: str) -> float:
    start = time.perf_counter()
    connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
    response = connection.getresponse()
    response.read()
    if response.status != 200:
        raise OSError(f"{path} answered {response.status}")
    return time.perf_counter() - start


def main() -> None:
    """Both sizes are served at once and asked in turn, so that the machine's moods touch both alike."""
    with Production() as small, Production() as large:
        systems = {10_000: small, 100_000: large}
        for labels, system in systems.items():
            fill(system, labels)
            system.start_web()
        connections = {
            labels: http.client.HTTPConnection("127.0.0.1", system.port) for labels, system in systems.items()
        }
        times: dict[tuple[str, int], list[float]] = {}
        for _turn in range(70):
            for name, path in PAGES.items():
                for labels, connection in connections.items():
                    times.setdefault((name, labels), []).append(fetch(connection, path))
    ms = {key: 1000 * median(many[10:]) for key, many in times.items()}
    print(f"{'median ms':24}{'10,000':>9}{'100,000':>9}{'growth':>8}{'× home':>8}")
    for name in PAGES:
        few, many = ms[name, 10_000], ms[name, 100_000]
        print(f"{name:24}{few:9.1f}{many:9.1f}{many / few:8.2f}{many / ms['home page', 100_000]:8.1f}")


if __name__ == "__main__":
    main()
