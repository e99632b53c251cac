"""Files written to find faults. `cases/expected.csv` gives each one's options, the outcomes that are right, and why."""

import csv
import json
import shlex
from functools import partial
from pathlib import Path

import pytest

from emicert.cli import analyse, main
from emissions.readers import ReadError, read_run

CASES = Path(__file__).parent / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text(encoding="utf-8").splitlines()))
ROUTINE = {"few_samples", "sparse_samples", "off_schedule"}
each_case = pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])


@each_case
def test_the_command_gives_an_outcome_that_is_right(case, monkeypatch, capsys):
    chamber = ["--loading", "0.4", "--air-change", "0.5", "--class", "dry", "--json"]
    arguments = ["analyse", str(CASES / case["file"]), *chamber, *shlex.split(case["options"])]
    monkeypatch.setattr(analyse, "analyse", partial(analyse.analyse, with_fits=False))
    allowed = case["allowed"].split("|")
    if status := main(arguments):
        assert (status, "stop" in allowed) == (2, True)
        assert "Row " in capsys.readouterr().err
        return
    result = json.loads(capsys.readouterr().out)
    warnings = {one["code"] for one in result["findings"] if one["severity"] == "warning"} - ROUTINE
    assert result["verdict"] in allowed or (result["verdict"] == "pass" and warnings and "warned" in allowed)
    if result["verdict"] != "inconclusive":
        for name in ("HCHO", "TVOC"):
            assert not case[name.lower()] or result["analytes"][name]["rate"] == pytest.approx(
                float(case[name.lower()])
            )
        assert not case["grade"] or result["grade"] == case["grade"]


@each_case
def test_every_filled_cell_has_a_role_and_what_is_set_aside_has_a_reason(case):
    try:
        sheets = read_run((CASES / case["file"]).read_bytes()).sheets
    except ReadError as error:
        sheets = error.sheets
    pairs = [
        pair for one in sheets for row in zip(one.sheet.rows, one.marks, strict=True) for pair in zip(*row, strict=True)
    ]
    assert pairs
    assert [cell for cell, mark in pairs if (cell == "") != (mark is None)] == []
    assert [cell for cell, mark in pairs if mark and mark.role == "aside" and not mark.reason] == []
