"""Two people of one laboratory, each with the same page open."""

from dataclasses import asdict, replace

import pytest
from django.urls import reverse

from laboratory.models import Chamber, Specimen
from laboratory.sampling.merging import as_text, merge_sheets
from laboratory.sampling.rows import Row, rows_of
from laboratory.services.tubes import save_tubes
from tests.certification.factories import make_case
from tests.editing import as_opened

A, B, C = (Row(name=name, time_h=48.0, volume_l=6.0) for name in "ABC")


@pytest.fixture
def case(client, db):
    case = make_case(run=(0.01, 0.02))
    client.force_login(case.laboratory)
    return case


def test_a_specimen_keeps_both_edits_and_asks_about_a_clash(client, case):
    address = f"{case.application.commission.get_absolute_url()}specimen/"
    page = client.get(address)
    assert 'name="opened"' in page.text
    opened = as_opened(page)
    client.post(address, opened | {"batch": "First", "size": "15 cm"})
    clash = client.post(address, opened | {"batch": "Second", "condition": "Sealed"})
    assert (clash.status_code, "“First”" in clash.text, Specimen.objects.get().batch) == (409, True, "First")
    assert client.post(address, as_opened(clash)).status_code == 302
    assert Specimen.objects.values_list("batch", "size", "condition").get() == ("Second", "15 cm", "Sealed")


def test_equipment_merges_on_its_page_and_takes_a_precondition_on_the_api(client, case):
    chamber = Chamber.objects.create(laboratory=case.application.laboratory, name="One", volume_m3=0.055)
    address, api = f"/laboratories/{chamber.laboratory_id}/chambers/{chamber.pk}/", f"/api/v1/chambers/{chamber.pk}/"
    opened, tag = as_opened(client.get(address)), client.get(api)["ETag"]

    def patch(tag, **values):
        return client.patch(api, values, "application/json", headers={"If-Match": tag})

    first = patch(f"W/{tag}", volume_m3=0.02)
    assert (first.status_code, first["ETag"]) == (200, client.get(api)["ETag"])
    stale = patch(tag, volume_m3=0.03)
    assert (stale.status_code, stale.json()["error"]["code"]) == (412, "out_of_date")
    client.post(address, opened | {"name": "Two"})
    assert Chamber.objects.values_list("name", "volume_m3").get() == ("Two", 0.02)


def test_conditions_saved_meanwhile_are_previewed_and_kept(client, case):
    job = case.application.commission
    address = f"{job.get_absolute_url()}upload/"
    page = client.get(address)
    opened = as_opened(page) | {"opened": page.context["opened"], "reason": "A slip."}

    def previewed(**typed):
        return opened | typed | {"save": client.post(address, opened | typed).context["seen"]}

    first, second = previewed(temperature_c="25.3"), previewed(report_number="R-2")
    assert client.post(address, first).status_code == 302
    again = client.post(address, second)
    assert job.current_test.report_number == ""
    client.post(address, as_opened(again) | {"opened": again.context["opened"], "save": again.context["seen"]})
    assert (job.current_test.temperature_c, job.current_test.report_number) == (25.3, "R-2")


def test_a_sheet_merges_tube_by_tube_and_cell_by_cell():
    merged = merge_sheets([A, B], [replace(A, time_h=47.0), B], [replace(A, volume_l=5.0), C])
    assert (merged.rows, merged.clashes) == ([replace(A, time_h=47.0, volume_l=5.0), C], [])
    for typed, saved in (([], [replace(A, time_h=1.0)]), ([replace(A, time_h=1.0)], [])):
        asked = merge_sheets([A], typed, saved)
        assert (len(asked.clashes), merge_sheets(asked.shown, typed, saved).clashes) == (1, [])


def test_a_clash_of_tubes_is_asked_once_and_loses_nothing_else(client, case):
    job = case.application.commission
    save_tubes(actor=case.laboratory, commission=job, rows=[replace(A, volume_l=5.0), B])
    typed = {f"t0-{name}": value or "" for name, value in asdict(replace(A, volume_l=7.0)).items()}
    address = reverse("laboratory:tubes", args=[job.pk])
    clash = client.post(address, typed | {"opened": as_text([A])})
    assert (clash.status_code, "Volume (L) 5" in clash.text) == (409, True)
    client.post(address, typed | {"opened": clash.context["opened"]})
    assert rows_of(job) == [replace(A, volume_l=7.0), B]
