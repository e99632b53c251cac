"""The first few hundred files of `python -m benchmarks.layouts`. Its --seed and --keep write out any that is missed."""

import pytest

from benchmarks.layouts.cases import Outcome, make_case, try_case

SEEDS = 500
WORKBOOKS = 6  # each costs a child process


@pytest.fixture(scope="module")
def trials():
    cases = [make_case(seed) for seed in range(SEEDS)]
    texts = [case for case in cases if case.suffix != "xlsx"]
    workbooks = [case for case in cases if case.suffix == "xlsx"]
    hiding = [case for case in workbooks if case.features & {"trap: hidden row", "trap: hidden sheet"}]
    others = [case for case in workbooks if case not in hiding]
    return [try_case(case) for case in texts + hiding[:WORKBOOKS] + others[:WORKBOOKS]]


def test_no_file_gets_a_better_verdict_or_grade_than_its_run(trials):
    assert {trial.case.seed: trial.detail for trial in trials if trial.outcome == Outcome.BETTER} == {}


def test_nine_in_ten_ordinary_files_read_rightly_with_no_question(trials):
    ordinary = [trial for trial in trials if not trial.case.doubtful]
    missed = {trial.case.seed: trial.cause for trial in ordinary if trial.outcome != Outcome.SAME}
    assert len(missed) <= len(ordinary) / 10, missed


def test_a_seed_always_gives_the_same_file():
    assert [make_case(seed).content for seed in range(20)] == [make_case(seed).content for seed in range(20)]
