from datetime import datetime, time, timedelta

import pytest
import time_machine
from django.utils import timezone

from tests.certification.factories import make_case
from tests.factories import make_user

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("role", ["manufacturer", "laboratory", None])
def test_another_organisations_case_is_not_found(client, role):
    application = make_case("in_review", name_en="Secret board").application
    client.force_login(make_user(role))
    for url in (application.get_absolute_url(), f"/api/v1{application.get_absolute_url()}"):
        assert client.get(url).status_code == 404
        assert client.post(f"{url}actions/withdraw/").status_code == 404
    assert "Secret board" not in client.get("/workspace/").text
    assert client.get("/api/v1/applications/").json()["results"] == []


def test_the_registry_shows_approved_products_only(client):
    for state in ("testing", "in_review", "rejected", "withdrawn", "approved"):
        make_case(state, name_en=f"Board {state}")
    assert [label["product"]["name_en"] for label in client.get("/api/v1/labels/").json()["results"]] == [
        "Board approved"
    ]
    assert client.get("/registry/").text.count("Board ") == 1


@pytest.mark.parametrize(("query", "found"), [("地板", 1), ("OAK", 1), ("ｅｍｃ０００", 1), ("oak pine", 0), ("%", 0)])
def test_search(client, query, found):
    make_case("approved", name_en="Oak floor", name_zh="橡木地板")
    assert client.get("/registry/", {"q": query}).context["page"].paginator.count == found


def test_a_label_ends_after_its_last_day_with_no_job_run(client):
    certificate = make_case("approved").certificate
    last_minute = timezone.make_aware(datetime.combine(certificate.valid_until, time(23, 59)))
    for moment, status in ((last_minute, "valid"), (last_minute + timedelta(minutes=1), "expired")):
        with time_machine.travel(moment.timestamp(), tick=False):
            assert client.get(f"/api/v1/labels/{certificate.number}/").json()["status"] == status


def test_a_product_name_stays_text(client):
    case = make_case("approved", name_en="<b>x</b>")
    client.force_login(case.applicant)
    for url in ("/registry/", "/workspace/", case.certificate.get_absolute_url(), case.application.get_absolute_url()):
        text = client.get(url).text
        assert "&lt;b&gt;x&lt;/b&gt;" in text
        assert "<b>x</b>" not in text


def test_a_refused_move_keeps_what_was_written(client):
    case = make_case("withdrawn")
    client.force_login(case.reviewer)
    response = client.post(f"{case.application.get_absolute_url()}actions/reject/", {"reason": "A long reasoning"})
    assert response.status_code == 409
    assert "A long reasoning" in response.text
