"""A plan of three materials against the home page, with 100,000 labels. Run: python -m benchmarks.planner

Pages are asked for in turn, through gunicorn and then inside one process, where no server's time pads the home page.
"""

import http.client
import time
from collections.abc import Callable
from statistics import median
from urllib.parse import quote

from benchmarks.registry import fetch, fill
from tests.servers.production import Production

PLANS = {
    "three whole runs": "/rooms/?material_1=93-M1-02&material_2=94-R1-01&material_3=94-GR-03",
    "a label and two single results": "/rooms/?material_1=EMC0004321&material_2=94-G-01&material_3=94-G-03",
    "three typical materials": "/rooms/?material_1=typical-flooring&material_2=typical-paint&material_3=typical-board",
}
OTHERS = {
    "three whole runs, in full": PLANS["three whole runs"].replace("/?", "/details/?"),
    "typing a rare word": f"/rooms/materials/?surface=walls&q={quote('珪藻')}",
    "typing a common word": f"/rooms/materials/?surface=floor&q={quote('地板')}",
}


def compare(title: str, pages: dict[str, str], timed: Callable[[str], float]) -> None:
    pages = {"home page": "/", **pages}
    turns = [[timed(path) for path in pages.values()] for _turn in range(45)][5:]
    ms = [1000 * median(times) for times in zip(*turns, strict=True)]
    print(title)
    for name, taken in zip(pages, ms, strict=True):
        print(f"  {name:32}{taken:7.1f} ms{taken / ms[0]:7.1f} ×")


def in_process() -> None:
    """Runs in `emicert manage shell`."""
    from django.test import Client

    from rooms.evidence import evidence_of

    client = Client(HTTP_HOST="127.0.0.1")

    def timed(path: str) -> float:
        start = time.perf_counter()
        if (status := client.get(path).status_code) != 200:
            raise OSError(f"{path} answered {status}")
        return time.perf_counter() - start

    def afresh(path: str) -> float:
        evidence_of.cache_clear()
        return timed(path)

    compare("In one process", PLANS, timed)
    compare("In one process that has not yet read these tests", PLANS, afresh)


def main() -> None:
    with Production() as system:
        system.manage("import_reference_tests")
        fill(system, 100_000)
        system.start_web()
        connection = http.client.HTTPConnection("127.0.0.1", system.port)
        compare("Through gunicorn", PLANS | OTHERS, lambda path: fetch(connection, path))
        print(system.manage("shell", "-v0", "-c", "from benchmarks.planner import in_process; in_process()"))


if __name__ == "__main__":
    main()
