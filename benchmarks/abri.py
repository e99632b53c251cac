"""The ABRI runs, for benchmarks that need no database."""

import csv
from collections.abc import Iterator
from pathlib import Path

from emissions.measurements import Conditions, MaterialClass, Measurements
from emissions.readers import read_run

FOLDER = Path(__file__).parent.parent / "emissions/reference/abri-2005"
# Neither the forecast nor the sampling plans were chosen on these runs.
HELD_OUT = frozenset({"93-M2-04", "93-R1-04", "94-GR-02", "94-R1-03"})


def rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((FOLDER / name).read_text(encoding="utf-8").splitlines()))


def runs(folder: str = "concentration") -> Iterator[tuple[str, Measurements, Conditions]]:
    for row in rows("tests.csv"):
        if (path := FOLDER / folder / f"{row['code']}.csv").exists():
            conditions = Conditions(
                loading_m2_m3=float(row["loading_m2_m3"]),
                air_change_per_h=float(row["air_change_per_h"]),
                material_class=MaterialClass(row["material_class"]),
            )
            yield row["code"], read_run(path.read_bytes()).measurements, conditions
