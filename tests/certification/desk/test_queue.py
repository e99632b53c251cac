"""The queue's results, orders and filters, and assigning in bulk."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from certification.models import Application
from certification.queue import review_queue
from tests.certification.factories import make_case, make_label
from tests.factories import join, make_user

pytestmark = pytest.mark.django_db


def test_the_queue_shows_sorts_and_filters_by_the_result_in_a_fixed_number_of_queries(client):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert [client.get(one).status_code for one in ("/queue/?stage=all", "/api/v1/queue/")] == [200, 200]
        return len(made)

    def listed(query):
        return [row.case for row in client.get(f"/queue/?{query}").context["rows"]]

    failing = make_case("in_review", (0.16, 0.02), name_en="b")
    client.force_login(failing.reviewer)
    queries()
    with_one = queries()
    near = make_case("testing", (0.5, 0.02), name_en="C").upload_rates(0.01, 0.18).send_for_review().application
    label = make_label(name_en="A")
    change = label.move_label(label.applicant, "change").submit(proposal={"name_en": "New"}).application
    untested, failing = make_case(run=None).application, failing.application
    assert queries() == with_one

    for case in review_queue(label.reviewer, stage="all"):
        assert case.analysis_id == getattr(case.current_analysis, "pk", None)
    assert listed("sort=-nearness") == [failing, near, change]
    assert listed("sort=product") == [change, failing, near]
    assert listed("sort=-product") == [near, failing, change]
    assert (listed("sort=result")[0], listed("sort=-result")[-1], listed("result=fail")) == (
        failing,
        failing,
        [failing],
    )
    assert listed("stage=all&sort=nearness")[-1] == listed("stage=all&sort=-nearness")[-1] == untested
    assert listed("sort=-waiting") == [change, near, failing]
    assert listed("who=unpaid&sort=reviewer") == []
    assert client.get("/queue/?sort=password").status_code == 400

    first, second, _third = (one["summary"] for one in client.get("/api/v1/queue/?sort=-nearness").json()["results"])
    assert (first["verdict"], first["share_of_limit"], first["has_other_failure"]) == ("fail", 2, False)
    assert (second["verdict"], second["nearest_compound"], second["has_other_failure"]) == ("pass", "TVOC", True)
    assert (second["data_warnings"] > 0, second["lacks_quality_control"]) == (True, False)
    assert all(words in client.get("/queue/").text for words in ("200\xa0%", "95\xa0%", "Another run failed"))


def test_cases_are_assigned_in_bulk_and_each_refusal_is_told(client):
    free, tied, closed, draft = (make_case(state, None) for state in ("testing", "testing", "withdrawn", "draft"))
    ids, reviewer = [one.application.pk for one in (free, tied, closed, draft)], free.reviewer
    join(reviewer, tied.applicant.organisations[0])
    client.force_login(make_user("operator"))

    def assignees():
        return list(Application.objects.order_by("pk").values_list("assignee", flat=True))

    unfinished = client.post("/queue/?stage=all", {"applications": ids[:1]})
    assert (unfinished.status_code, unfinished.context["ticked"]) == (400, [str(ids[0])])
    for bad in ([], ["x"], list(range(1, 102))):
        assert client.post("/queue/", {"applications": bad, "assignee": reviewer.pk}).status_code == 400

    page = client.post("/queue/?stage=all", {"applications": ids, "assignee": reviewer.pk}, follow=True)
    assert page.redirect_chain == [("/queue/?stage=all", 302)]
    assert assignees() == [reviewer.pk, None, None, None]
    assert f"Assigned to {reviewer}: {free.application}." in page.text
    assert f"Not assigned: {tied.application}. Choose a reviewer who had no part in this case." in page.text
    assert f"Not assigned: {draft.application}. There is no such case." in page.text

    asked = {"applications": ids, "assignee": tied.reviewer.pk, "due_on": "2040-01-02"}
    answer = client.post("/api/v1/queue/assignment/", asked, "application/json").json()
    assert answer["assigned"] == ids[:2]
    assert [(one["application"], one["code"]) for one in answer["refused"]] == [
        (ids[2], "wrong_state"),
        (ids[3], "not_found"),
    ]
    assert Application.objects.filter(due_on="2040-01-02").count() == 2

    client.force_login(reviewer)
    client.post("/queue/", {"applications": ids[:2], "assignee": "nobody"})
    assert assignees() == [None, tied.reviewer.pk, None, None]
