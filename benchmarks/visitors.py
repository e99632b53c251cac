"""50 visitors who never pause, on 100,000 labels: today's code against release 0.1.0, in alternating turns.

The release comes from git, so this needs a clone with its history. Run: python -m benchmarks.visitors
"""

import http.client
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

import numpy as np

from benchmarks.memory import largest_mb
from benchmarks.registry import fetch, fill
from tests.servers.processes import ROOT, clean_environment
from tests.servers.production import Production

VISITORS, LABELS = 50, 100_000
TURNS, TURN_S, WARMING_S = 3, 15, 4
RELEASE = "24384c7"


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


@dataclass
class Site:
    system: Production
    visits: list[tuple[str, float | None]] = field(default_factory=list)
    seconds: float = 0

    def take_turn(self, turn: int, seconds: float) -> None:
        """It begins with a suspension, after which the registry must count its labels again."""
        self.system.query(f"UPDATE certification_certificate SET state = 'suspended' WHERE id = {turn + 2}")
        start, seeds = time.monotonic(), range(turn * VISITORS, (turn + 1) * VISITORS)
        with ThreadPoolExecutor(VISITORS) as pool:
            for found in pool.map(lambda seed: visit(self.system.port, seed, start + seconds), seeds):
                self.visits += found
        self.seconds += time.monotonic() - start

    @property
    def served_a_second(self) -> float:
        return sum(taken is not None for _name, taken in self.visits) / self.seconds

    def report(self) -> str:
        times = defaultdict(list)
        for name, taken in self.visits:
            if taken is not None:
                times[name].append(1000 * taken)
                times["all"].append(1000 * taken)
        errors = len(self.visits) - len(times["all"])
        lines = [
            "  {:8} p50 {:5.0f} ms  p95 {:5.0f} ms".format(name, *np.percentile(many, [50, 95]))
            for name, many in sorted(times.items())
        ]
        return "\n".join([f"{len(self.visits)} requests, {errors} errors, {self.served_a_second:.0f} a second", *lines])


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    shutil.copy(ROOT / "benchmarks/many_labels.py", folder / "benchmarks")  # for the same labels
    compiling = [sys.executable, "-m", "emicert.translations", "compile"]
    subprocess.run(compiling, cwd=folder, env=clean_environment(), check=True)
    return folder


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Production(unpack_release(Path(folder))) as release,
        Production() as today,
    ):
        sites = {"The release": Site(release), "Today": Site(today)}
        with ThreadPoolExecutor() as pool:
            list(pool.map(fill, (release, today), (LABELS, LABELS)))
        servers = {name: site.system.start_web() for name, site in sites.items()}
        for site in sites.values():
            Site(site.system).take_turn(0, WARMING_S)
        memory = defaultdict(list)
        for turn in range(1, TURNS + 1):
            for name, site in sites.items():
                site.take_turn(turn, TURN_S)
                memory[name].append(round(largest_mb(servers[name])))
    for name, site in sites.items():
        print(f"{name}: {site.report()}\n  largest web process after each turn, MB: {memory[name]}")
    print(f"Today serves {sites['Today'].served_a_second / sites['The release'].served_a_second:.2f} times as many.")


if __name__ == "__main__":
    main()
