"""How the reader fares on generated files. Run: python -m benchmarks.layouts [--count 5000] [--seed N] [--keep DIR]"""

import argparse
import csv
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.layouts.cases import Outcome, Trial, describe, try_seed

FEATURES_SHOWN = 25


def print_counts(trials: list[Trial]) -> None:
    print(f"{'files':24}{'all':>7}{''.join(f'{outcome:>10}' for outcome in Outcome)}   read rightly, no question")
    groups = {
        "all": trials,
        "nothing to ask about": [trial for trial in trials if not trial.case.doubtful],
        "something to ask about": [trial for trial in trials if trial.case.doubtful],
    }
    for name, group in groups.items():
        counts = Counter(trial.outcome for trial in group)
        share = f"{counts[Outcome.SAME] / len(group):.1%}" if group else "-"
        print(f"{name:24}{len(group):7}{''.join(f'{counts[outcome]:10}' for outcome in Outcome)}   {share}")
    truths = Counter(f"{trial.case.truth.verdict} {trial.case.truth.grade or ''}".strip() for trial in trials)
    print("\ntrue verdicts:", ", ".join(f"{name} {count}" for name, count in sorted(truths.items())))


def print_causes(trials: list[Trial]) -> None:
    causes = defaultdict(list)
    for trial in trials:
        if trial.outcome != Outcome.SAME:
            causes[trial.outcome, trial.cause].append(trial)
    print(f"\n{'outcome':10}{'cause':32}{'files':>6}{'ordinary':>10}   seeds, ordinary files first")
    for (outcome, cause), group in sorted(causes.items(), key=lambda item: (item[0][0], -len(item[1]))):
        ordinary = sum(not trial.case.doubtful for trial in group)
        print(f"{outcome:10}{cause:32}{len(group):6}{ordinary:10}   {_seeds(group)}")


def print_features(title: str, trials: list[Trial], outcomes: set[Outcome]) -> None:
    """Ranked by how many standard errors a feature's share of these outcomes lies above that of all the files."""
    hits = [trial for trial in trials if trial.outcome in outcomes]
    if not hits:
        return
    totals = Counter(feature for trial in trials for feature in trial.case.features)
    found = Counter(feature for trial in hits for feature in trial.case.features)
    usual = len(hits) / len(trials)
    excess = {name: (count / totals[name] - usual) * totals[name] ** 0.5 for name, count in found.items()}
    print(f"\n{f'{title} ({usual:.1%})':52}{'files':>6}{'of':>6}{'share':>7}   seeds")
    for name in sorted(found, key=lambda name: (-excess[name], name))[:FEATURES_SHOWN]:
        if excess[name] > 0:
            seeds = _seeds([trial for trial in hits if name in trial.case.features])
            print(f"  {name:50}{found[name]:6}{totals[name]:6}{found[name] / totals[name]:7.0%}   {seeds}")


def _seeds(trials: list[Trial]) -> str:
    return " ".join(str(trial.case.seed) for trial in sorted(trials, key=lambda trial: trial.case.doubtful)[:5])


def keep(trials: list[Trial], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "index.csv").open("w", encoding="utf-8", newline="") as file:
        index = csv.writer(file)
        index.writerow(["file", "options", "truth", "cause", "read as", "features"])
        for trial in trials:
            case, conditions = trial.case, trial.case.conditions
            name = f"{trial.outcome}-{case.seed}.{case.suffix}"
            (folder / name).write_bytes(case.content)
            options = (
                f"--loading {conditions.loading_m2_m3} --air-change {conditions.air_change_per_h} "
                f"--class {conditions.material_class} --scheme {case.scheme.key} --tvoc {conditions.tvoc_definition}"
            )
            features = "; ".join(sorted(case.features))
            index.writerow([name, options, describe(case.truth), trial.cause, trial.detail, features])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.layouts", description=__doc__)
    parser.add_argument("--count", type=int, default=5000, help="how many files")
    parser.add_argument("--seed", type=int, default=0, help="of the first file; each further one takes the next")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="write out the files not read rightly, with an index")
    arguments = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        trials = list(pool.map(try_seed, range(arguments.seed, arguments.seed + arguments.count), chunksize=20))
    print_counts(trials)
    print_causes(trials)
    print_features("better than the truth", trials, {Outcome.BETTER})
    print_features("worse than the truth", trials, {Outcome.WORSE})
    print_features("questions on ordinary files", [one for one in trials if not one.case.doubtful], {Outcome.QUESTION})
    if arguments.keep:
        keep([trial for trial in trials if trial.outcome != Outcome.SAME], arguments.keep)


if __name__ == "__main__":
    main()
