"""Accepting, declining, messages and the list of jobs."""

import io
import json
import zipfile

import pytest
import time_machine

from certification.queue import review_queue
from emissions.models import Commission
from laboratory.jobs import job_of, next_step, own_jobs
from laboratory.sampling.rows import Row
from laboratory.services.correspondence import accept_job, send_message
from laboratory.services.tubes import save_tubes
from tests.certification.factories import make_case, make_label
from tests.emissions.factories import make_commission
from tests.factories import make_user, refusal_of
from tests.laboratory.jobs import day, moment, receive

pytestmark = pytest.mark.django_db


def last_notice(user):
    notice = user.notices.latest("pk")
    return " ".join([notice.text, *notice.paragraphs])


def test_accepting_tells_the_applicant_what_to_send(client):
    case = make_case(run=None)
    job = case.application.commission
    accepting = {"commission": job, "instructions": "Two boards."}
    assert refusal_of(accept_job, actor=case.applicant, **accepting) == "not_your_test"
    assert refusal_of(accept_job, actor=case.laboratory, due_on=day(-1), **accepting) == "impossible_date"
    client.force_login(case.laboratory)
    for _double_click in range(2):
        client.post(f"/commissions/{job.pk}/accept/", {"instructions": "Two <boards>.", "due_on": day(9)})
    assert case.applicant.notices.filter(path=job.get_absolute_url()).count() == 1
    client.force_login(case.applicant)
    assert "Two &lt;boards&gt;." in client.get(case.application.get_absolute_url()).text
    found = client.get(f"/api/v1/jobs/{job.pk}/").json()
    assert (found["stage"], found["due_on"], found["answer"]) == ("awaiting_specimen", str(day(9)), "Two <boards>.")


def test_a_declined_case_goes_on_at_another_laboratory(client):
    case = make_case(run=None)
    old, first = case.application.commission, case.laboratory
    assert refusal_of(case.move, first, "decline") == "no_reason"
    case.move(first, "decline", reason="Our chambers are full.")
    assert "Our chambers are full." in last_notice(case.applicant)
    assert refusal_of(case.upload_rates) == "frozen"
    assert refusal_of(case.move, case.applicant, "choose_laboratory") == "laboratory_not_approved"

    client.force_login(case.applicant)
    assert "The case needs a laboratory" in client.get("/workspace/").text
    page = client.get(address := case.application.get_absolute_url()).text
    assert ("Our chambers are full." in page, "Choose another laboratory" in page) == (True, True)
    case.laboratory = make_user("laboratory")
    client.post(f"{address}actions/choose_laboratory/", {"laboratory": case.laboratory.organisations[0].pk})
    case.application.refresh_from_db()
    assert case.application.commission.scheme_version == old.scheme_version
    assert case.application.product.name in last_notice(case.laboratory)
    case.upload_rates().send_for_review()
    case.move(case.reviewer, "approve")

    def statuses(user):
        client.force_login(user)
        return [client.get(one.get_absolute_url()).status_code for one in (old, case.application)]

    assert [statuses(one) for one in (first, case.laboratory, case.reviewer)] == [[200, 404], [404, 200], [200, 200]]
    assert client.get(f"/api/v1{address}").json()["declined_jobs"] == [old.pk]


def test_a_laboratory_cannot_bury_results_by_declining():
    case = make_case(run=(0.5, 0.5))
    assert refusal_of(case.move, case.laboratory, "decline", reason="Busy.") == "already_tested"


def test_the_holder_does_not_choose_who_makes_a_surveillance_retest():
    label = make_label()
    retest, other = label.move_label(label.reviewer, "order_surveillance"), make_user("laboratory").organisations[0]
    retest.move(retest.laboratory, "decline", reason="Busy.")
    assert ("Busy." in last_notice(retest.reviewer), list(review_queue(retest.reviewer))) == (
        True,
        [retest.application],
    )
    assert refusal_of(retest.move, retest.applicant, "choose_laboratory", laboratory=other) == "reviewers_choice"
    assert refusal_of(retest.move, retest.applicant, "withdraw") == "not_optional"
    retest.move(retest.reviewer, "assign_laboratory", laboratory=other)
    assert (retest.application.state, retest.application.commission.laboratory) == ("testing", other)


def test_messages_reach_the_other_side_and_the_reviewers(client):
    case = make_case("in_review", (0.01, 0.02))
    job = case.application.commission
    for sender, reader, text in (
        (case.applicant, case.laboratory, "Sent."),
        (case.laboratory, case.applicant, "<Got>"),
    ):
        client.force_login(sender)
        before = reader.notices.count(), sender.notices.count()
        for _double_click in range(2):
            client.post(f"/commissions/{job.pk}/messages/", {"text": text})
        assert (reader.notices.count(), sender.notices.count()) == (before[0] + 1, before[1])
    assert refusal_of(send_message, actor=case.reviewer, commission=job, text="Hello") == "not_your_job"
    client.force_login(case.reviewer)
    assert "&lt;Got&gt;" in client.get(job.get_absolute_url()).text
    dossier = zipfile.ZipFile(io.BytesIO(client.get(f"/applications/{case.application.pk}/dossier.zip").getvalue()))
    assert [one["text"] for one in json.loads(dossier.read(f"jobs/J{job.pk}/job.json"))["messages"]] == [
        "Sent.",
        "<Got>",
    ]


def test_each_stage_has_its_next_step():
    case = make_case(run=None)
    acting = {"actor": case.laboratory, "commission": case.application.commission}
    seen = []
    for step in (
        lambda: None,
        lambda: accept_job(instructions="Two boards.", **acting),
        lambda: receive(*acting.values()),
        lambda: receive(*acting.values(), started_at=moment(-3)),
        lambda: save_tubes(rows=[Row(name="a", time_h=48, volume_l=6)], **acting),
    ):
        step()
        seen.append((job := job_of(acting["commission"])).stage + " " + next_step(job))
    assert seen == ["new accept", "awaiting_specimen specimen", "received start", "started tubes", "started exports"]


def test_the_list_is_searched_filtered_and_ordered_by_what_is_due(client, django_assert_max_num_queries):
    case = make_case(run=None, name_en="Oak floor")
    analyst, new = case.laboratory, case.application.commission
    late, soon, undated = (make_commission(analyst, name)[1] for name in ("Late", "Soon", "Undated"))
    make_commission(name="Somebody else's oak")
    with time_machine.travel(moment(-5)):
        accept_job(actor=analyst, commission=late, due_on=day(4))
    accept_job(actor=analyst, commission=soon, due_on=day(0))
    receive(analyst, soon, batch="LOT-77")

    def found(**filters):
        return list(own_jobs(analyst, **filters))

    assert found() == found(stage="open") == [new, late, soon, undated]
    assert (found(stage="overdue"), found(stage="received"), found(q="lot-77")) == ([late], [soon], [soon])
    assert found(q="floor OAK") == found(q=f"j{new.pk}") == found(q=case.application.reference) == [new]
    Commission.objects.filter(pk=late.pk).update(is_frozen=True)
    assert (found(stage="overdue"), found()[-1]) == ([], late)
    client.force_login(analyst)
    with django_assert_max_num_queries(9):
        assert "LOT-77" in client.get("/commissions/").text
    assert client.get("/commissions/?stage=none").status_code == 400
    assert [job["id"] for job in client.get("/api/v1/jobs/?q=undated").json()["results"]] == [undated.pk]
