import pytest

from certification.models import MisuseReport
from certification.statistics import overview
from emissions.models import SchemeVersion
from emissions.services.analyses import compute
from tests.certification.factories import make_case, make_label
from tests.emissions.factories import RUNS, make_commission, upload_run
from tests.factories import join, make_user

pytestmark = pytest.mark.django_db


def test_a_version_is_published_only_as_it_was_previewed(client):
    _low, high = make_label(hcho=0.01), make_label(hcho=0.06)
    client.force_login(make_user("operator"))
    address = "/operations/schemes/tw-2005/revise/"
    form = client.get(address).context["form"]
    draft = {field.name: field.value() or "" for field in form} | {"limit_0_HCHO": "0.05", "reason": "Stricter."}
    impact = client.post(address, draft).context["impact"]
    assert ([label for label, *_why in impact.losers], impact.labels) == ([high.certificate], 2)
    assert client.post(address, {**draft, "limit_0_HCHO": "0.5", "publish": impact.token}).status_code == 400
    assert [client.post(address, {**draft, "publish": impact.token}).status_code for _ in range(2)] == [302, 400]
    limits = [
        version.scheme.limit("HCHO").value
        for version in SchemeVersion.objects.filter(key="tw-2005").order_by("version")
    ]
    assert (limits, high.certificate.status) == ([0.08, 0.05], "valid")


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
    figures = overview()
    assert {row["state"]: row["cases"] for row in figures["stages"] if row["cases"]} == {
        "testing": 1,
        "approved": 1,
        "rejected": 2,
    }
    assert [(row["decided"], row["passed"], row["approved"]) for row in figures["categories"]] == [(3, 2, 1)]


def test_an_operator_chooses_guarded_acceptance_and_sees_whom_it_would_stop(client):
    make_label(hcho=0.01)
    client.force_login(make_user("operator"))
    address = "/operations/schemes/tw-2005/revise/"
    draft = {field.name: field.value() or "" for field in client.get(address).context["form"]}
    draft |= {"guarded_acceptance": "on", "reason": "Fewer false passes."}
    impact = client.post(address, draft).context["impact"]
    assert "expanded uncertainty" in impact.losers[0][2]
    client.post(address, {**draft, "publish": impact.token})
    versions = SchemeVersion.objects.filter(key="tw-2005").order_by("version")
    assert [version.definition.get("guarded_acceptance") for version in versions] == [None, True]
    assert client.get(address).context["form"]["guarded_acceptance"].value()
