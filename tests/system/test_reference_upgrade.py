"""`migrate` gives the four ABRI specimens that release 0.1.0 listed without a run their runs."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from django.core.management import call_command

from benchmarks.abri import HELD_OUT
from emissions.models import Analysis, Listing, Material
from emissions.reference.loader import ABRI_DIR, load_reference_tests
from emissions.reference.upgrade import add_missing_runs
from tests.system.test_backup import RELEASES, manage, opened

LISTED = """
    SELECT code, verdict, stored_result FROM emissions_listing
    JOIN emissions_analysis ON analysis_id = emissions_analysis.id WHERE is_reference
"""


@pytest.fixture
def without_runs(tmp_path):
    """The four specimens as that release shipped them."""
    folder = tmp_path / "abri"
    folder.mkdir()
    shutil.copy(ABRI_DIR / "published-steady-state.csv", folder)
    header, *rows = (ABRI_DIR / "tests.csv").read_text(encoding="utf-8").splitlines()
    (folder / "tests.csv").write_text("\n".join([header, *(r for r in rows if r[:8] in HELD_OUT)]), encoding="utf-8")
    return folder


def test_the_released_database_gets_the_runs_and_keeps_its_analyses(tmp_path, without_runs):
    def query(sql):
        with closing(sqlite3.connect(tmp_path / "data/emicert.sqlite3")) as database:
            return database.execute(sql).fetchall()

    def with_runs():
        return {code: verdict for code, verdict, result in query(LISTED) if json.loads(result)["series"]}

    environment = opened(RELEASES[0], tmp_path / "data")
    manage(environment, "import_reference_tests", without_runs, "--credit", "ABRI 2005")
    before = query("SELECT * FROM emissions_analysis ORDER BY id")
    assert not with_runs()
    manage(environment, "migrate")
    assert set(with_runs().items()) == {
        ("93-M2-04", "fail"),
        ("93-R1-04", "fail"),
        ("94-GR-02", "pass"),
        ("94-R1-03", "fail"),
    }
    assert query("SELECT * FROM emissions_analysis ORDER BY id")[:-4] == before


@pytest.mark.django_db
def test_runs_are_added_once_and_only_to_the_specimens_that_they_belong_to(without_runs):
    add_missing_runs()
    assert not Material.objects.exists()
    load_reference_tests(without_runs, "An example")
    Material.objects.filter(reference_code="93-M2-04").update(name_zh="另一種合板")
    before = Analysis.objects.count()
    add_missing_runs()
    add_missing_runs()
    assert Analysis.objects.count() == before + 3
    assert {one.code for one in Listing.objects.all() if one.analysis.result.series} == HELD_OUT - {"93-M2-04"}
    assert Listing.objects.get(code="94-R1-03").rates.get(compound="HCHO").rate == pytest.approx(0.31875)
    call_command("verify")
