"""1,000 uploads while a worker is killed again and again; then one worker against two, and their memory.

Run: python -m benchmarks.workers
"""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

from benchmarks import abri
from benchmarks.memory import largest_mb
from tests.servers.processes import wait_for
from tests.servers.production import Production

UPLOADS, RACE = 1000, 600
RUNS = [path.read_text() for path in sorted((abri.FOLDER / "concentration").glob("*.csv"))]


def upload(system: Production, count: int, name: str) -> list[int]:
    with ThreadPoolExecutor(3) as pool:
        return list(pool.map(lambda number: system.upload(f"{name} {number}", RUNS[number % len(RUNS)]), range(count)))


def unfinished(system: Production) -> int:
    return system.query("SELECT count(*) FROM emissions_analysis WHERE status IN ('queued', 'running')")[0][0]


def with_kills() -> None:
    with Production(EMICERT_ANALYSIS_LEASE_S="15", EMICERT_SWEEP_S="3") as system:
        web, uploaded, kills = system.start_web(), threading.Event(), 0
        system.start("beat")

        def keep_killing() -> None:
            nonlocal kills
            while not uploaded.is_set() or unfinished(system):
                worker = system.start_worker()
                time.sleep(4)
                worker.kill()
                kills += 1

        killer = threading.Thread(target=keep_killing)
        killer.start()
        accepted, memory = [], []
        try:
            for part in range(5):
                accepted += upload(system, UPLOADS // 5, f"Run {part}")
                memory.append(round(largest_mb(web)))
        finally:
            uploaded.set()
            killer.join()
        rows = system.query("SELECT id, test_id, status, attempts FROM emissions_analysis")
    done = {pk for pk, _test, status, _attempts in rows if status == "done"}
    print(f"{len(accepted)} uploads, {kills} kills, {sum(row[3] > 1 for row in rows)} analyses interrupted")
    print(f"done {len(done)}, lost {len(set(accepted) - done)}, duplicated {len(rows) - len({row[1] for row in rows})}")
    print("Largest web process after each 200 uploads, MB:", memory)


def race(system: Production, workers: int, name: str) -> float:
    """Analyses a second, over the middle of a waiting queue, when every worker is running."""
    first = min(upload(system, RACE, name))
    started, memory = [system.start("worker") for _ in range(workers)], []
    for left in range(RACE * 4 // 5, -1, -RACE // 5):
        wait_for(lambda left=left: time.sleep(0.5) or unfinished(system) <= left, "the queue", 600)
        memory.append(round(max(map(largest_mb, started))))
    for worker in started:
        worker.kill()
    ends = [
        end for (end,) in system.query(f"SELECT finished_at FROM emissions_analysis WHERE id >= {first} ORDER BY 1")
    ][100:-20]
    rate = (len(ends) - 1) / (ends[-1] - ends[0]).total_seconds()
    print(f"{workers} worker(s): {rate:.1f} analyses a second; largest process after each fifth, MB: {memory}")
    return rate


def main() -> None:
    with_kills()
    with Production() as system:
        system.start_web()
        one, two = race(system, 1, "One"), race(system, 2, "Two")
    print(f"Two workers are {two / one:.2f} times as fast as one")


if __name__ == "__main__":
    main()
