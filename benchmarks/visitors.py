"""50 visitors who never pause, for a minute, on 100,000 labels. Run: python -m benchmarks.visitors"""

import http.client
import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import numpy as np

from benchmarks.memory import largest_mb
from benchmarks.registry import fetch, fill
from tests.servers.production import Production

VISITORS, SECONDS, LABELS = 50, 60, 100_000


def journey(draw: random.Random) -> dict[str, str]:
    number = f"EMC{draw.randrange(1, LABELS):07d}"
    return {
        "home": "/",
        "list": f"/registry/?page={draw.randrange(1, 6)}",
        "search": f"/registry/?q={quote(draw.choice(['珪藻', '永大', '地板', 'paint 12', number]))}",
        "product": f"/labels/{number}/",
        "verify": f"/verify/{number}/",
        "API": f"/api/v1/labels/{number}/",
    }


def visit(port: int, seed: int, end: float) -> list[tuple[str, float | None]]:
    connection, draw, found = http.client.HTTPConnection("127.0.0.1", port, timeout=30), random.Random(seed), []
    while time.monotonic() < end:
        name, path = draw.choice(list(journey(draw).items()))
        try:
            found.append((name, fetch(connection, path)))
        except (OSError, http.client.HTTPException):
            found.append((name, None))
            connection.close()
    return found


def main() -> None:
    with Production() as system, ThreadPoolExecutor(VISITORS) as pool:
        fill(system, LABELS)
        web, end, memory = system.start_web(), time.monotonic() + SECONDS, []
        visits = [pool.submit(visit, system.port, seed, end) for seed in range(VISITORS)]
        for _ in range(6):
            time.sleep(SECONDS / 6)
            memory.append(round(largest_mb(web)))
        results = [one for future in visits for one in future.result()]
    times = defaultdict(list)
    for name, taken in results:
        if taken is not None:
            times[name].append(taken)
            times["all"].append(taken)
    print(f"{len(results)} requests, {len(results) - len(times['all'])} errors, {len(results) / SECONDS:.0f} a second")
    for name, many in sorted(times.items()):
        print("{:8} p50 {:5.0f} ms  p95 {:5.0f} ms".format(name, *(1000 * np.percentile(many, [50, 95]))))
    print("Largest web process every 10 s, MB:", memory)


if __name__ == "__main__":
    main()
