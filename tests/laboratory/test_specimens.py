"""A specimen's record, and how it reaches the test."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.refusals import Refusal
from laboratory.services.equipment import change_equipment
from laboratory.services.specimens import apply_specimen
from laboratory.services.tubes import save_tubes
from laboratory.specimens import differences, specimen_warnings
from tests.certification.factories import make_case
from tests.emissions.factories import CHAMBER, make_commission, upload
from tests.factories import make_user, refusal_of
from tests.laboratory.jobs import day, make_chamber, moment, picture, receive

pytestmark = pytest.mark.django_db
RUN = b"Time (h),HCHO (mg/m3)\n24,0.02\n48,0.01\n"


def test_what_is_impossible_is_refused_at_its_field():
    analyst, commission = make_commission()
    chamber, retired = make_chamber(analyst), make_chamber(analyst, "Old")
    for field, values in (
        ("received_on", {"received_on": day(1)}),
        ("received_on", {"received_on": None}),
        ("produced_on", {"produced_on": day(-29)}),
        ("produced_on", {"produced_on": day(-29).replace(year=115, day=1)}),
        ("started_at", {"started_at": moment(-31, 23)}),
        ("started_at", {"started_at": moment(3)}),
        ("area_m2", {"applied_g_m2": 300}),
        ("area_m2", {"area_m2": 220, "chamber": chamber}),
        ("chamber", {"chamber": make_chamber(make_user("laboratory"))}),
        ("chamber", {"chamber": change_equipment(actor=analyst, item=retired, is_retired=True)}),
        ("photograph", {"photograph": b"<svg onload=''/>"}),
    ):
        with pytest.raises(Refusal) as raised:
            receive(analyst, commission, **values)
        assert raised.value.field == field, values
    assert receive(analyst, commission, produced_on=day(-30), started_at=moment(-30, 0)).started_on == day(-30)


def test_the_area_the_amount_and_the_start_reach_the_test(client):
    analyst, commission = make_commission()
    receive(analyst, commission, area_m2=0.022, applied_g_m2=300, chamber=make_chamber(analyst), started_at=moment(-3))
    client.force_login(analyst)
    assert client.get(f"/commissions/{commission.pk}/upload/").context["form"]["loading_m2_m3"].value() == "0.4"
    test = upload(commission, analyst, RUN)
    assert (test.specimen_area_m2, test.specimen_mass_g, test.started_on) == (0.022, 6.6, day(-3))
    assert (test.applied_mg_m2, differences(test), specimen_warnings(test)) == (pytest.approx(300_000), [], {})
    other = upload(commission, analyst, RUN, chamber={**CHAMBER, "specimen_area_m2": 0.044})
    assert (other.specimen_mass_g, list(specimen_warnings(other))) == (None, ["specimen_differs"])


def test_a_specimen_recorded_after_the_run_is_applied_as_a_new_revision():
    case = make_case(run=(0.01, 0.02))
    analyst, commission = case.laboratory, case.application.commission
    before = commission.current_test
    receive(analyst, commission, area_m2=0.011, chamber=make_chamber(analyst))
    assert "0.2 for the specimen, but 0.4 in the test" in specimen_warnings(before)["specimen_differs"]
    test = apply_specimen(actor=analyst, commission=commission)
    assert (test.revision - before.revision, test.loading_m2_m3, differences(test)) == (1, 0.2, [])
    assert (test.measurements, test.quality_report.shortcomings) == (before.measurements, [])


def test_results_from_before_their_samples_are_pointed_out():
    analyst, commission = make_commission()
    receive(analyst, commission, started_at=moment(-1))
    assert list(specimen_warnings(upload(commission, analyst, RUN))) == ["impossible_dates"]


def test_the_record_is_frozen_with_the_commission(client):
    case = make_case(run=(0.01, 0.02))
    analyst, commission = case.laboratory, case.application.commission
    address = f"/commissions/{commission.pk}/specimen"
    client.force_login(analyst)
    sent = {"received_on": day(-9), "batch": "B1", "started_at": f"{day(-5)}T09:00"}
    assert client.post(f"{address}/", {**sent, "photograph": SimpleUploadedFile("a.png", picture())}).status_code == 302
    assert "has received the specimen" in case.applicant.notices.latest("pk").text
    found = client.post(f"/api/v1/jobs/{commission.pk}/specimen/", {"size": "A4"}, "application/json").json()
    assert (found["specimen"]["batch"], found["specimen"]["has_photograph"], found["age_days"]) == ("B1", True, 5)
    assert found["specimen"]["started_at"] == f"{day(-5)}T09:00:00+08:00"

    case.send_for_review()
    assert refusal_of(receive, analyst, commission, batch="B2") == "frozen"
    assert refusal_of(save_tubes, actor=analyst, commission=commission, rows=[]) == "frozen"
    assert client.delete(f"/api/v1/jobs/{commission.pk}/photograph/").status_code == 409
    client.force_login(case.reviewer)
    assert client.get(f"{address}.jpg")["Content-Type"] == "image/jpeg"
    case.move(case.reviewer, "request_retest", reason="Which batch?")
    assert receive(analyst, commission, batch="B2").batch == "B2"
