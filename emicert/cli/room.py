"""Predict a room's air from a scenario in JSON."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from emicert.cli.failure import UnusableInput, read_input
from emissions.digits import significant
from rooms.scenario import MAX_SCENARIO_BYTES, BadScenario, Scenario, read_scenario, run_scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--json", action="store_true")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"the key {key[:40]!r} is given twice")
        found[key] = value
    return found


def run(arguments: argparse.Namespace) -> None:
    content = read_input(arguments.scenario, MAX_SCENARIO_BYTES)
    if len(content) > MAX_SCENARIO_BYTES:
        raise UnusableInput(f"{arguments.scenario} is larger than 1 MB.")
    try:
        scenario = read_scenario(json.loads(content, object_pairs_hook=_without_repeats))
    except BadScenario as error:
        raise UnusableInput(f"{arguments.scenario}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise UnusableInput(f"{arguments.scenario} is not usable JSON in UTF-8: {error}.") from None
    result = run_scenario(scenario)
    print(json.dumps(result, allow_nan=False) if arguments.json else "\n".join(_summary(scenario, result)))


def _summary(scenario: Scenario, result: dict[str, Any]) -> Iterator[str]:
    for compound, found in result["compounds"].items():
        end = f"{significant(found['concentration'][-1])} after {significant(found['time_h'][-1] / 24)} days"
        yield f"{compound}: peak {significant(found['peak'])} mg/m³, {end}"
        for index, (threshold, days) in enumerate(
            zip(scenario.thresholds.get(compound, []), found["days_to"], strict=True)
        ):
            when = (
                "still over at the end"
                if days is None
                else f"under for good after {significant(days, 4)} days"
                if days
                else "not exceeded within the duration"
            )
            yield f"  {significant(threshold)} mg/m³: {when}"
            if scenario.wanted_h is not None:
                needed = found["air_change_needed"][index]
                rate = "none is enough" if needed is None else significant(needed)
                yield f"    air change needed from {scenario.wanted_h:g} h: {rate}"
    for case, title in (("decaying", "decaying"), ("held", "48 h rate held for life")):
        totals = {name: result["risk"][case][name] for name in ("cancer_risk", "hazard_index")}
        if known := [
            f"{name.replace('_', ' ')} {significant(value, 2)}" for name, value in totals.items() if value is not None
        ]:
            yield f"Health risk ({scenario.toxicity_set}, {title}): {', '.join(known)}"
    yield from (f"Note: {note}" for note in result["notes"])
