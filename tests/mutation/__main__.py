"""Do the tests notice faults in the verdict? `python -m tests.mutation [FILE...]` lists those that they miss."""

import sys
from pathlib import Path

import pytest

from tests.mutation.mutants import mutants_of
from tests.mutation.runner import Runner

ANALYSIS = Path("emissions/analysis")
VERDICT = [ANALYSIS / f"{name}.py" for name in ("verdict", "trends", "rates", "judgement", "engine")]
TVOC = [ANALYSIS / f"{name}.py" for name in ("tvoc", "parts", "coverage")]
CHECKS = sorted((ANALYSIS / "checks").glob("*.py"))
TESTS = "tests/emissions/analysis/rules"
REQUIRED_PCT = 95


def main() -> int:
    paths = [Path(name) for name in sys.argv[1:]] or [*VERDICT, *TVOC, *CHECKS]
    runner = Runner(paths, [mutant for path in paths for mutant in mutants_of(path)])
    if status := pytest.main(
        [TESTS, "-qqs", "--tb=native", "-Wignore::RuntimeWarning", "-p", "no:cacheprovider"], [runner]
    ):
        return status
    shares = []
    for name, group in (("verdict", VERDICT), ("TVOC", TVOC), ("checks", CHECKS), ("all", paths)):
        if total := sum(mutant.path in group for mutant in runner.mutants):
            killed = total - sum(mutant.path in group for mutant in runner.survivors)
            shares.append(100 * killed / total)
            print(f"{name}: {killed} of {total} faults noticed, {shares[-1]:.1f} %")
    print(f"{runner.crashes} were first noticed by an exception, and the rest by an assertion.")
    return int(min(shares) < REQUIRED_PCT)


sys.exit(main())
