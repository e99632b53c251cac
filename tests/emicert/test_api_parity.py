"""What the pages do, done through the API."""

import json

import pytest

from tests.certification.factories import make_case, make_label
from tests.emissions.factories import abri_file
from tests.factories import make_user

pytestmark = pytest.mark.django_db


@pytest.fixture
def api(client):
    def call(user, method, path, body=None):
        client.force_login(user)
        response = client.generic(method, f"/api/v1/{path}", json.dumps(body or {}), "application/json")
        assert response.status_code < 300, response.content
        return response.json() if response.content else None

    return call


def test_colleagues_and_notices(api):
    host, guest = make_user("manufacturer"), make_user()
    invitation = api(host, "POST", "invitations/", {"organisation": host.organisations[0].pk, "email": guest.email})
    (notice,) = api(guest, "GET", "notices/?is_read=false")["results"]
    api(guest, "POST", f"notices/{notice['id']}/read/")
    api(guest, "POST", f"invitations/{invitation['id']}/accept/")
    assert (api(guest, "GET", "me/")["roles"], api(guest, "GET", "notices/?is_read=false")["count"]) == (
        ["manufacturer"],
        0,
    )
    api(host, "DELETE", f"colleagues/{api(host, 'GET', 'colleagues/')['results'][1]['id']}/")
    assert api(guest, "GET", "me/")["roles"] == []


def test_a_product_is_edited_and_a_change_is_drafted(api):
    draft = make_case("draft")
    assert api(draft.applicant, "PATCH", f"products/{draft.application.product_id}/", {"is_plasticised": True})[
        "is_plasticised"
    ]
    case = make_label()
    opened = api(case.applicant, "POST", f"labels/{case.certificate}/actions/change/")["application"]
    change = api(
        case.applicant,
        "PATCH",
        f"applications/{opened}/",
        {"proposal": {"name_en": "New", "model_names": "Slipped in"}},
    )
    assert (change["proposal"], change["required_documents"]) == ({"name_en": "New"}, ["change_evidence"])
    assert api(case.applicant, "GET", f"labels/{case.certificate}/management/")["actions"]["renew"][0].startswith(
        "Renewal opens"
    )


def test_assignment_paging_and_the_operators_figures(api):
    case, operator = make_case("in_review", (0.01, 0.02)), make_user("operator")
    make_case("in_review", (0.01, 0.02))
    api(
        operator,
        "POST",
        f"applications/{case.application.pk}/assignment/",
        {"assignee": case.reviewer.pk, "due_on": "2020-01-01"},
    )
    page = api(case.reviewer, "GET", "queue/?page_size=1")
    assert (page["count"], page["results"][0]["is_overdue"], "page=2" in page["next"]) == (2, True, True)
    assert api(operator, "GET", "overview/")["overdue"] == 1


def test_the_public_science(api):
    case = make_case("approved")
    anyone, run = (
        make_user(),
        {"loading_m2_m3": 0.4, "air_change_per_h": 0.5, "pasted": abri_file("93-M1-02").read_text()},
    )
    assert api(anyone, "GET", f"listings/{case.certificate}/")["result"]["verdict"] == "pass"
    assert api(anyone, "GET", "listing-statistics/")["by_category"]["HCHO"][0]["highest"] == 0.0025
    assert api(anyone, "GET", "compounds/")["o-xylene"]["guidelines"] == {"japan": 0.2}
    assert api(anyone, "POST", "three-phase/")["totals"]["peak_gas"] == pytest.approx(6.74, abs=0.01)
    assert api(anyone, "POST", "slab-estimates/", {**run, "compound": "HCHO", "thickness_m": 0.012})["misfit"] < 0.25
