"""The laboratory's pages and services."""

import hashlib
import shutil
import subprocess
from dataclasses import replace
from urllib.parse import quote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.forms.quality_control import as_typed
from emissions.measurements import Sample
from emissions.services.analyses import run_analysis
from tests.emissions.factories import CHAMBER, abri_file, make_commission, upload, upload_run
from tests.factories import make_user

pytestmark = pytest.mark.django_db
FORM = {**CHAMBER, "tvoc_definition": "btex", "uncertainty_pct": 15}
HEAD = b"Time (h),HCHO (mg/m3)\n"


@pytest.fixture
def lab(client):
    user, commission = make_commission(name="很長的名稱" * 20 + " µg/m³")
    client.force_login(user)
    client.user, client.commission = user, commission
    client.send = lambda **data: client.post(f"/commissions/{commission.pk}/upload/", FORM | data)
    return client


def test_an_unreadable_file_names_row_column_and_cause_and_keeps_the_form(lab):
    response = lab.send(
        file=SimpleUploadedFile("run.csv", HEAD + b"2,oops"), loading_m2_m3="0.123", report_number="R-7"
    )
    assert response.status_code == 400
    for text in ("Row 2, column B", "“oops” is not a number", 'value="0.123"', 'value="R-7"'):
        assert text in response.text


@pytest.mark.parametrize("value", ["nan", "1e400", "0", "-1", "0.4\0", "1,234"])
def test_an_impossible_condition_is_refused_at_its_field(lab, value):
    assert list(lab.send(pasted=HEAD.decode() + "48,1", loading_m2_m3=value).context["form"].errors) == [
        "loading_m2_m3"
    ]
    sent = FORM | {"pasted": HEAD.decode() + "48,1", "loading_m2_m3": value}
    assert list(lab.post(f"/api/v1/commissions/{lab.commission.pk}/tests/", sent).json()["error"]["fields"]) == [
        "loading_m2_m3"
    ]


def test_only_what_was_previewed_is_saved_with_its_corrections(lab):
    first = lab.send(file=SimpleUploadedFile("run.csv", HEAD + b"48,64")).context
    corrected = {"staged": first["staged"].pk, "role:B": "µg/m³"}
    second = lab.send(**corrected, save=first["seen"]).context
    assert lab.commission.current_test is None
    assert lab.send(**corrected, save=second["seen"]).status_code == 302
    test = lab.commission.current_test
    assert test.measurements.series[0].samples == (Sample(48, 0.064),)
    assert test.source_file.sha256 == hashlib.sha256(HEAD + b"48,64").hexdigest()


def test_a_single_result_can_be_typed(lab):
    typed = {"hcho_result": "<0.002", "tvoc_result": "0.05"}
    lab.send(**typed, save=lab.send(**typed).context["seen"])
    run_analysis(lab.commission.current_test.current_analysis.pk)
    assert "reports a single result" in lab.get(lab.commission.get_absolute_url()).text


def test_a_correction_supersedes_and_the_qualifier_goes_with_the_old_value(lab):
    old, new, again = (upload(lab.commission, lab.user, HEAD + row) for row in (b"48,<5", b"48,8", b"48,8"))
    old.refresh_from_db()
    assert (old.is_superseded, new.revision, again) == (True, 2, new)
    assert [test.measurements.series[0].samples[0] for test in (old, new)] == [Sample(48, 5, False), Sample(48, 8)]


def test_samples_are_added_while_the_test_runs(lab):
    upload(lab.commission, lab.user, HEAD + b"2,0.3\n4,0.2")
    test = upload(lab.commission, lab.user, HEAD + b"4,0.2\n48,0.01", append=True)
    assert [sample.time_h for sample in test.measurements.series[0].samples] == [2, 4, 48]


def test_a_long_chinese_file_name_ten_times(lab):
    name = "檢" * 200 + ".csv"
    for number in range(10):
        test = upload(lab.commission, lab.user, HEAD + b"48,%d" % number, name)
        response = lab.get(f"/tests/{test.pk}/file/")
        assert b"".join(response.streaming_content).endswith(b"48,%d" % number)
        assert quote(name) in response["Content-Disposition"]


def test_a_copied_series_is_flagged_without_naming_its_owner(lab):
    other, theirs = make_commission(name="Secret board")
    upload_run(theirs, actor=other)
    finding = upload_run(lab.commission, actor=lab.user).current_analysis.result.findings[0]
    assert finding.code == "identical_series"
    assert "Secret" not in repr(finding)
    assert other.organisations[0].name_en not in repr(finding)


def test_quality_control_goes_in_through_its_form_and_a_failure_ends_the_pass(lab):
    assert upload_run(lab.commission, actor=lab.user, quality_control=None).current_analysis.verdict == "pass"
    entries = replace(EXAMPLE_QUALITY_CONTROL, recovery=[[500, 300]])
    lab.post(f"/commissions/{lab.commission.pk}/quality-control/", as_typed(entries))
    test = lab.commission.current_test
    run_analysis(test.current_analysis.pk)
    assert (test.quality_report.entries, test.current_analysis.verdict) == (entries, "inconclusive")


def test_nothing_of_another_organisation_opens(lab):
    test = upload(lab.commission, lab.user, abri_file("94-GR-01").read_bytes())
    pk, analysis = lab.commission.pk, test.current_analysis.pk
    pages = [f"/commissions/{pk}/{end}" for end in ("", "upload/", "quality-control/")] + [
        f"/analyses/{analysis}/progress/"
    ]
    pages += [f"/tests/{test.pk}/{end}" for end in ("", "file/", "sheet/", "data.csv", "data.xlsx", "report-en.pdf")]
    pages += [f"/api/v1/tests/{test.pk}/{end}" for end in ("", "file/", "sheet/", "data/csv/", "report/en/")]
    pages += [f"/api/v1/analyses/{analysis}/", f"/api/v1/commissions/{pk}/"]
    assert {lab.get(page).status_code for page in pages} == {200}
    for role in ("laboratory", "manufacturer", "reviewer"):
        lab.force_login(make_user(role))
        assert {lab.get(page).status_code for page in pages} == {404}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize(
    ("language", "words"),
    [("en", ["Fail", "Calibrationline", "2005limits,version1"]), ("zh-hant", ["不合格", "檢量線", "基準），第1版"])],
)
def test_the_report_holds_the_result_and_every_glyph(lab, language, words):
    test = upload_run(lab.commission, "93-M1-02", actor=lab.user)
    pdf = lab.get(f"/tests/{test.pk}/report-{language}.pdf").content
    text = "".join(
        subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode().split()
    )
    for expected in (*words, "0.529", "很長的名稱" * 20):
        assert expected in text
    assert "[U+" not in text
