"""A room's closed forms against scipy's solve_ivp, for a year at daily points, and their cost by number of materials.

The solver is restarted at each installation. It gets its fastest method and the loosest tolerance that is within
0.1 % of a tight solution. Run: python -m benchmarks.room_speed
"""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.fitting_speed import seconds
from fitting.decay import exponential_terms
from fitting.room import Room, Source, concentration

ROOM = Room(volume_m3=40, air_change_per_h=0.5)
TIMES = np.arange(1.0, 366) * 24
ACCURACY = 1e-3


def materials(count: int) -> list[Source]:
    uniform = np.random.default_rng(6).uniform

    def parameters(model: str) -> dict[str, float]:
        return {
            "constant": {"ef": uniform(0.001, 0.02)},
            "first_order": {"ef0": uniform(1, 50), "k": uniform(0.02, 0.5)},
            "double_exponential": {
                "ef1": uniform(5, 99),
                "k1": uniform(0.2, 1),
                "ef2": uniform(0.1, 2),
                "k2": uniform(0.001, 0.03),
            },
            "power_law": {"a": uniform(0.2, 6), "b": uniform(0.3, 1.2)},
        }[model]

    models = ("constant", "first_order", "double_exponential", "power_law") * count
    return [
        Source(
            area_m2=uniform(2, 30),
            model=model,
            parameters=parameters(model),
            installed_h=uniform(0, 720) if number else 0,
        )
        for number, model in enumerate(models[:count])
    ]


def by_solver(sources: list[Source], method: str, tolerance: float) -> np.ndarray:
    """With the sources as arrays, so that the slope is as cheap as NumPy makes it."""
    powers = np.array(
        [(s.installed_h, s.area_m2 * s.parameters["a"], s.parameters["b"]) for s in sources if s.model == "power_law"]
    )
    terms = np.array(
        [
            (s.installed_h, s.area_m2 * ef, k)
            for s in sources
            if s.model != "power_law"
            for ef, k in exponential_terms(s.model, s.parameters)
        ]
    )
    found, state = [], [0.0]
    for start, end in pairwise([*sorted(source.installed_h for source in sources), TIMES[-1] + 1]):
        (t1, a, b), (t2, ef, k) = (table[table[:, 0] <= start].T for table in (powers, terms))

        def slope(t, c, t1=t1, a=a, b=b, t2=t2, ef=ef, k=k):
            return (
                a @ np.maximum(t - t1, 1) ** -b + ef @ np.exp(-k * (t - t2))
            ) / ROOM.volume_m3 - ROOM.air_change_per_h * c

        wanted = np.append(TIMES[(start <= TIMES) & (end > TIMES)], end)
        values = solve_ivp(slope, (start, end), state, method, wanted, rtol=tolerance, atol=tolerance / 1000).y[0]
        found, state = [*found, *values[:-1]], values[-1:]
    return np.array(found)


def main() -> None:
    sources = materials(20)
    truth = by_solver(sources, "LSODA", 1e-12)

    def error(values: np.ndarray) -> float:
        return np.abs(values / truth - 1).max()

    print(f"closed form: error {error(concentration(ROOM, sources, TIMES)):.1e}")
    for accuracy in (error(concentration(ROOM, sources, TIMES)) * 2, 1e-6, ACCURACY):
        for method in ("RK45", "LSODA"):
            tolerance = next(
                (t for t in 10.0 ** -np.arange(2, 13) if error(by_solver(sources, method, t)) <= accuracy), None
            )
            if tolerance:
                ours, theirs = seconds(
                    lambda: concentration(ROOM, sources, TIMES), lambda m=method, t=tolerance: by_solver(sources, m, t)
                )
                print(
                    f"within {accuracy:.0e}, {method:6}{1000 * theirs:7.1f} ms "
                    f"against {1000 * ours:.2f} ms: {theirs / ours:.0f} ×"
                )
    counts = (20, 50, 100, 200)
    taken = seconds(*(lambda many=materials(count): concentration(ROOM, many, TIMES) for count in counts))  # noqa: B008
    for count, time in zip(counts, taken, strict=True):
        print(f"{count:4} materials: {1000 * time:6.2f} ms, {time / count / (taken[0] / 20):.2f} × the cost each at 20")


if __name__ == "__main__":
    main()
