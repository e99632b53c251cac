"""Quality control records on pages and through the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL as EXAMPLE
from emissions.quality_control import Record, RecordKind
from laboratory.models import QualityRecord
from laboratory.services.saved_runs import Choice, amount_on_tube
from tests.emissions.factories import make_commission, upload
from tests.factories import make_user
from tests.laboratory.quality_factories import BATCH_EXPORT, ago, make_bench

pytestmark = pytest.mark.django_db
RUN = b"Time (h),HCHO (mg/m3),toluene (mg/m3)\n24,0.02,0.5\n48,0.01,0.01\n"
PERIOD = {"method": "M1", "valid_from": ago(5), "valid_until": ago(-5), "unit": "ng"}


@pytest.fixture
def bench(client):
    made = make_bench(make_user("laboratory"))
    client.force_login(made.analyst)
    client.cookies["django_language"] = "en"
    return made


@pytest.fixture
def job(bench):
    commission = make_commission(bench.analyst, "<b>Board</b>")[1]
    upload(commission, bench.analyst, RUN)
    return commission


def shown(response):
    """What a browser would send back."""
    return {field.name: field.value() or "" for field in response.context["form"] if field.name != "file"}


def rely(client, job, **typed):
    address = f"/commissions/{job.pk}/quality-records/"
    form = client.get(address).context["form"]
    first = {name: field.choices[0][0] for name, field in form.fields.items() if name.endswith("instrument")}
    response = client.post(address, shown(client.get(address)) | first | typed)
    assert response.status_code == 302, response.context["form"].errors
    return job.current_test.quality_report


def codes(report):
    return [finding.code for finding in report.findings()]


def test_an_export_is_shown_before_it_is_saved_and_superseding_asks_why(client, bench):
    address, before = f"/instruments/{bench.gc.pk}/records/new/", QualityRecord.objects.count()
    sent = PERIOD | {"precision_prefix": "RSD", "detection_limit_prefix": "MDL", "save": ""}
    preview = client.post(address, sent | {"file": SimpleUploadedFile("batch.csv", BATCH_EXPORT)})
    assert [one.record.outcome[0] for one in preview.context["planned"]] == ["pass"] * 6
    save = {"save": preview.context["seen"]}
    assert client.post(address, shown(preview) | save | {"unit": "ug", "reason": "Unseen"}).status_code == 200
    refused = client.post(address, shown(preview) | save)
    assert (list(refused.context["form"].errors), QualityRecord.objects.count()) == (["reason"], before)
    assert 'name="reason"' in refused.text
    assert client.post(address, shown(refused) | save | {"reason": "New column"}).status_code == 302
    assert QualityRecord.objects.count() == before + 6
    assert "New column" in client.get(f"/instruments/{bench.gc.pk}/records/").text


def test_a_bad_paste_or_file_keeps_what_was_typed(client, bench):
    address = f"/instruments/{bench.gc.pk}/records/new/"
    for more in ({"precision": "toluene 1 2 x"}, {"file": SimpleUploadedFile("a.csv", b"a,b\n1,2")}):
        response = client.post(address, PERIOD | {"calibration": "styrene 5 99"} | more)
        assert (response.status_code, list(response.context["form"].errors)) == (400, list(more))
        assert "styrene 5 99" in response.text


def test_uploaded_concentrations_need_only_a_blank_and_check_samples(client, job):
    checks = {"HCHO_added": 100, "HCHO_found": 99, "voc_added": 100, "voc_found": 101}
    report = rely(client, job, blank="HCHO 0.8\nTVOC <5", **checks)
    assert (report.shortcomings, codes(report)) == ([], ["range_not_checked"])
    assert codes(rely(client, job, HCHO_air_l=30, voc_air_l=6)) == []
    assert codes(rely(client, job, voc_air_l=6.01)) == ["above_calibration_range"]
    assert codes(rely(client, job, voc_air_l="")) == ["above_calibration_range"]


def test_recording_again_keeps_the_instruments_own_amounts_and_every_check(client, bench, job):
    bench.rely(job, highest={"toluene": 9000})
    report = rely(client, job, voc_air_l=1, more_checks="toluene 10 10")
    assert codes(report) == ["above_calibration_range"]
    assert rely(client, job).entries == report.entries


def test_the_amount_behind_a_concentration_is_in_the_calibrations_terms():
    def amount(mg_m3, compound, choice, **record):
        calibration = Record(id=1, kind=RecordKind.CALIBRATION, valid_from=ago(1), valid_until=ago(0), **record)
        return amount_on_tube(mg_m3, compound, calibration, Choice(instrument=None, **choice))

    derivative = {"unit": "ug/mL", "as_derivative": True}
    assert amount(0.031, "toluene", {"air_l": 6}) == 186
    assert amount(0.03573, "HCHO", {"air_l": 30, "extract_ml": 5}, **derivative) == pytest.approx(1.5, rel=1e-3)
    assert amount(0.03573, "HCHO", {"air_l": 30}, **derivative) is None


def test_a_failed_check_names_its_tests_on_the_instruments_page_and_the_job(client, bench, job):
    bench.rely(job, 4)
    address, typed = f"/instruments/{bench.gc.pk}/checks/new/", {"day": ago(1), "readings": "toluene 100 70"}
    client.post(address, typed | {"save": client.post(address, typed).context["seen"]})
    page = client.get(f"/instruments/{bench.gc.pk}/")
    assert f'href="/commissions/{job.pk}/"' in page.text
    assert "<b>Board" not in page.text
    chart = page.context["control_chart"]
    assert ([list(trace.y) for trace in chart.traces], [y for _name, y in chart.limits]) == (
        [[100, 70], [70], []],
        [85, 115],
    )
    assert "70 % was recovered" in client.get(job.get_absolute_url()).text
    assert "A check has failed" in client.get("/instruments/").text
    for row in (bench.gc.checks.last(), bench.gc.records.first()):
        assert client.post(row.get_absolute_url(), {"reason": " "}).status_code == 400
        assert "Wrong vial" in client.post(row.get_absolute_url(), {"reason": "Wrong vial"}, follow=True).text


def test_the_api_does_what_the_pages_do(client, bench, job):
    def post(path, body, status=201):
        response = client.post(f"/api/v1/{path}/", body, content_type="application/json")
        assert response.status_code == status, response.content
        return response.json()

    values = {"compound": "Styrene", "calibration": EXAMPLE.calibration}
    batch = PERIOD | {"instrument": bench.gc.pk, "compounds": [values], "precision": "styrene 1 1 1 1 1 1 9"}
    assert [one["status"] for one in post("quality-records/preview", batch, 200)["records"]] == ["pass", "fail"]
    record = post("quality-records", batch)["records"][1]
    assert post(f"quality-records/{record['id']}/withdraw", {"reason": "Typo"}, 200)["state"] == "withdrawn"
    used = [
        {"instrument": one.pk, "air_l": 6, "check_samples": [{"compound": name, "added": 10, "found": 10}]}
        for one, name in ((bench.hplc, "formaldehyde"), (bench.gc, "toluene"))
    ]
    blank = [{"compound": name, "ug_m3": 1} for name in ("HCHO", "TVOC")]
    test = post(f"commissions/{job.pk}/quality-records", {"tested_on": ago(2), "blank": blank, "instruments": used})
    assert {check["status"] for check in test["quality_control"]} == {"pass"}
    failed = {"instrument": bench.gc.pk, "day": ago(1), "readings": [{"compound": "toluene", "added": 10, "found": 2}]}
    [check] = post("instrument-checks", failed)["checks"]
    assert (check["touches"], check["withdrawn_because"]) == ([job.pk], None)
    quality = client.get(f"/api/v1/tests/{test['id']}/quality-control/").json()
    assert (list(quality["concerns"]), len(quality["entries"]["measured"])) == ([f"failed_check_{check['id']}"], 2)
    sent = PERIOD | {"instrument": bench.hplc.pk, "file": SimpleUploadedFile("batch.csv", BATCH_EXPORT)}
    assert len(client.post("/api/v1/quality-records/", sent).json()["records"]) == 2


@pytest.mark.parametrize("role", ["laboratory", "manufacturer", "reviewer"])
def test_an_instruments_history_is_its_laboratorys_alone(client, bench, role):
    pk, record, check = bench.gc.pk, bench.gc.records.first().pk, bench.check(1, 100).pk
    client.force_login(make_user(role))
    pages = [f"/instruments/{pk}/{end}" for end in ("", "records/", "records/new/", "checks/new/")]
    rows = [f"/quality-records/{record}/", f"/instrument-checks/{check}/"]
    for address in (*pages, *rows, *(f"/api/v1{row}{end}" for row in rows for end in ("", "withdraw/"))):
        for response in (client.get(address), client.post(address, {"reason": "Mine"})):
            assert response.status_code in (403, 404, 405), address
    for path in ("quality-records", "quality-records/preview", "instrument-checks"):
        assert client.post(f"/api/v1/{path}/", PERIOD | {"instrument": pk, "day": ago(0)}).status_code in (403, 404)
