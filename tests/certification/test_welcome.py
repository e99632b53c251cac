"""What an applicant reads before signing in, and what an operator is shown on the first day."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from certification.fees.schedules import set_fees
from certification.models import Application, Decision
from certification.requirements import required_documents
from tests.body.factories import make_identity
from tests.certification.factories import make_case
from tests.factories import make_user

pytestmark = pytest.mark.django_db
GUIDE = "/how-to-apply/"


def test_anyone_reads_what_to_prepare_what_it_costs_and_the_terms(client, settings):
    assert all(GUIDE in client.get(address).text for address in ("/", "/accounts/signup/"))
    assert "No fees have been published" in client.get(GUIDE).text
    make_identity(terms="Be honest.")
    set_fees(actor=make_user("operator"), currency="EUR", fee_new=Decimal("1200.5"), instructions_en="By post.")
    settings.EMICERT_REVIEW_DAYS = 17
    page = client.get(GUIDE).text
    assert all(text in page for text in ("EUR\xa01,200.50", "No fee", "within 17 days", "/terms/1/", "Too few cases"))
    new = client.get(f"/api/v1{GUIDE}").json()["kinds"][0]
    asked_of_some, asked_of_all = (make_case("draft", is_plasticised=flag).application for flag in (True, False))
    assert {one["kind"] for one in new["documents"]} >= set(required_documents(asked_of_some))
    assert {one["kind"] for one in new["documents"] if not one["only_if"]} <= set(required_documents(asked_of_all))
    assert new["fee"] == "1200.50"


def test_a_median_needs_ten_cases_and_counts_each_once(client):
    case = make_case("rejected", (0.5, 0.02))
    first = Decision.objects.get()

    def decided_after(days):
        copy = Application.objects.get(pk=case.application.pk)
        copy.pk, copy.commission, copy.submitted_at = None, None, timezone.now() - timedelta(days=days)
        copy.save()
        for outcome in ("rejected", "appeal_upheld", "rejected"):
            copy.decisions.create(analysis=first.analysis, outcome=outcome, decided_by=case.reviewer)
        new = client.get(f"/api/v1{GUIDE}").json()["kinds"][0]
        return new["decided"], new["median_days"]

    assert [decided_after(days) for days in (1, 2, 3, 10, 20, 50, 60, 70, 900)][-2:] == [(9, None), (10, 15)]
    assert "15 days (10 cases)" in client.get(GUIDE).text


def test_the_first_day_list_says_what_is_done_and_goes_when_the_site_can_work(client, settings, tmp_path):
    settings.EMICERT_SIGNING_KEY_FILE, settings.EMICERT_DEFAULT_SCHEME = str(tmp_path / "lost.p12"), "tw-graded"
    client.force_login(operator := make_user("operator"))

    def done():
        return {step["key"] for step in client.get("/api/v1/first-day/").json() if step["is_done"]}

    assert (done(), "file cannot be read" in client.get("/workspace/").text) == (set(), True)
    assert {client.get(step["path"], follow=True).status_code for step in client.get("/api/v1/first-day/").json()} == {
        200
    }
    settings.EMICERT_DEFAULT_SCHEME = "tw-2005"
    make_identity(), make_user("reviewer"), set_fees(actor=operator, currency="TWD")
    assert done() == {"identity", "fees", "scheme", "reviewers"}
    assert "Setting up" in client.get("/workspace/").text
    laboratory = make_user("laboratory")
    assert "Setting up" not in client.get("/workspace/").text
    assert client.get("/operations/first-day/").text.count("If you need it") == 2
    client.force_login(laboratory)
    assert client.get("/operations/first-day/").status_code == client.get("/api/v1/first-day/").status_code == 403
