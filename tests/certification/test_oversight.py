import pytest

from certification.models import MisuseReport
from certification.statistics import overview
from emissions.services.analyses import compute
from tests.certification.factories import make_case, make_label
from tests.emissions.factories import RUNS, make_commission, upload_run
from tests.factories import join, make_user

pytestmark = pytest.mark.django_db


def test_the_api_publishes_likewise(client):
    client.force_login(make_user("operator"))
    definition = client.get("/api/v1/schemes/").json()["results"][1]["definition"]

    def post(address, **more):
        return client.post(
            f"/api/v1/scheme-revisions/{address}", {"definition": definition, **more}, "application/json"
        )

    assert post("", token=post("preview/").json()["token"], reason="Confirmed.").json()["version"] == 2
    definition["grades"].reverse()
    assert post("preview/").json()["error"]["code"] == "bad_scheme"


def test_leaving_out_the_fits_changes_no_verdict():
    actor, commission = make_commission()
    for code in RUNS:
        test = upload_run(commission, code, actor=actor, quality_control=None)
        quick, whole = compute(test, commission.scheme_version.scheme, with_fits=False), test.current_analysis.result
        assert (quick.verdict, quick.analytes) == (whole.verdict, whole.analytes)


def test_anyone_reports_misuse_and_the_company_never_sees_who(client):
    case = make_label()
    report = {
        "number": f"ｅｍｃ {case.certificate.number[3:]}",
        "seen_at": "A shop",
        "description": "On tiles.",
        "contact": "x@example.test",
    }
    assert [client.post("/misuse/", report).status_code for _ in range(2)] == [302, 302]
    stored = MisuseReport.objects.get()
    assert stored.label == case.certificate
    double = make_user("reviewer")
    join(double, case.applicant.organisations[0])
    for reader, status in ((double, 404), (case.applicant, 403), (case.reviewer, 302), (case.reviewer, 409)):
        client.force_login(reader)
        assert ("x@example.test" in client.get("/misuse/reports/").text) == (reader == case.reviewer)
        assert client.post(f"/misuse/reports/{stored.pk}/close/", {"outcome": "Warned."}).status_code == status


def test_the_operators_figures():
    (
        make_label(),
        make_case("rejected", (0.5, 0.01)),
        make_case("rejected", (0.01, 0.01)),
        make_case("draft"),
        make_case(run=None),
    )
    figures = overview(make_user("operator"))
    assert {row["state"]: row["cases"] for row in figures["stages"] if row["cases"]} == {
        "testing": 1,
        "approved": 1,
        "rejected": 2,
    }
    assert [(row["decided"], row["passed"], row["approved"]) for row in figures["categories"]] == [(3, 2, 1)]
