import random
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from certification.requirements import approval_warnings
from certification.trends import months
from certification.trends.jobs import Job, _is_just_under
from certification.trends.laboratories import Finding, Measure, compare
from certification.trends.turns import Turn, Wait
from emissions.models import Commission
from tests.certification.factories import make_case
from tests.factories import join, make_user


def jobs(laboratory, passed, failed, category="wall", days=5, finished_at=None):
    same = {"laboratory": laboratory, "stratum": (category, "dry", "tw-2005"), "finished_at": finished_at, "days": days}
    same |= {"was_revised": False, "has_non_detect": False, "is_just_under": False}
    return [Job(passed=one, failed_first=not one, **same) for one in [True] * passed + [False] * failed]


def findings(many, measure=Measure.PASSED):
    return [one.finding for each in compare(many).values() for one in each if one.measure == measure]


def test_only_the_laboratory_that_stands_out_is_named():
    alike = Finding.NO_CLEAR_DIFFERENCE
    many = jobs(1, 300, 0) + jobs(2, 60, 40) + jobs(3, 62, 38) + jobs(4, 0, 9)
    assert findings(many) == [Finding.HIGHER, alike, alike, Finding.TOO_FEW]
    assert findings(jobs(1, 40, 0) + jobs(2, 20, 20)) == [Finding.HIGHER, Finding.LOWER]
    assert findings(jobs(1, 20, 0, days=30) + jobs(2, 20, 0) + jobs(3, 20, 0), Measure.SLOW) == ["higher", alike, alike]


def test_a_laboratory_is_not_blamed_for_its_materials():
    paints_and_boards = jobs(1, 90, 10, "paint") + jobs(1, 3, 7) + jobs(2, 9, 1, "paint") + jobs(2, 30, 70)
    assert findings(paints_and_boards) == [Finding.NO_CLEAR_DIFFERENCE] * 2
    assert compare(paints_and_boards)[1][0].expected_share == pytest.approx(93 / 110)
    assert findings(jobs(1, 50, 0, "paint") + jobs(2, 0, 50)) == [Finding.TOO_FEW] * 2


def test_laboratories_that_work_alike_are_seldom_named():
    draw, named = random.Random(5), 0
    for _ in range(60):
        many = [
            job
            for laboratory in range(5)
            for passed in (draw.random() < 0.7 for _ in range(30))
            for job in jobs(laboratory, passed, not passed, days=draw.uniform(3, 30))
        ]
        named += any(one.differs for each in compare(many).values() for one in each)
    assert named <= 3


@pytest.mark.parametrize(
    ("rate", "qualifier", "expected"), [(0.0719, "", False), (0.072, "", True), (0.079, "", True), (0.079, "<", False)]
)
def test_just_under_the_limit(rate, qualifier, expected):
    assert _is_just_under({"rate": rate, "qualifier": qualifier, "limit": {"value": 0.08}}) is expected


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("recent", "earlier", "expected"),
    [
        ((10, 30), (36, 4), "down"),
        ((38, 2), (20, 20), "up"),
        ((28, 12), (30, 10), "unclear"),
        ((0, 9), (40, 0), "too_few"),
    ],
)
def test_a_movement_is_named_only_when_clear(monkeypatch, recent, earlier, expected):
    now = timezone.now()
    many = jobs(1, *recent, finished_at=now - timedelta(89)) + jobs(1, *earlier, finished_at=now - timedelta(91))
    monkeypatch.setattr(months, "jobs_seen_by", lambda viewer, since: many)
    assert months.trends_for(make_user("operator")).pass_rate == expected


@pytest.mark.django_db
def test_longer_waits_and_a_named_laboratory_reach_the_page(client, monkeypatch):
    now, strict, lenient = timezone.now(), *(make_user("laboratory").organisations[0] for _ in range(2))
    waits = [Wait(now - timedelta(ago), dict.fromkeys(Turn, days)) for ago, days in ((5, 20), (100, 4))] * 12
    many = jobs(strict.pk, 20, 20, finished_at=now) + jobs(lenient.pk, 40, 0, finished_at=now)
    monkeypatch.setattr(months, "waits_of", lambda cases, since: waits)
    monkeypatch.setattr("certification.trends.laboratories.jobs_seen_by", lambda viewer, since: many)
    client.force_login(make_user("operator"))
    assert client.get("/operations/").context["answers"][1][1]["answer"] == "It has risen."
    page = client.get("/operations/laboratories/").text
    assert f"{lenient}, “Passed in the end”: 100\xa0% of 40 tests, against 50\xa0% elsewhere." in page
    assert page.count("Worth asking about") == 2


@pytest.mark.django_db
def test_a_case_is_followed_turn_by_turn_and_an_unannounced_retest_leaves_no_trace(client):
    with time_machine.travel(timezone.now() - timedelta(days=40), tick=False) as clock:
        case = make_case(run=(0.5, 0.02))
        steps = [
            (10, lambda: case.upload_rates(0.075, 0.02).send_for_review()),
            (2, lambda: case.move(case.reviewer, "request_information", reason="More.")),
            (7, lambda: case.move(case.applicant, "answer", reason="Here.")),
            (1, lambda: case.check().move(case.reviewer, "approve", acknowledged=approval_warnings(case.application))),
        ]
        for days, step in steps:
            clock.shift(timedelta(days=days))
            step()
    tied, free = make_user("operator"), make_user("operator")
    join(tied, case.applicant.organisations[0])

    def seen_by(operator):
        client.force_login(operator)
        return [client.get(f"/api/v1/overview/{path}").json() for path in ("", "trends/", "laboratories/")]

    before = _overview, trends, laboratories = seen_by(tied)
    assert trends["recent"]["mean_days_by_turn"] == pytest.approx({"laboratory": 10, "reviewers": 3, "applicant": 7})
    assert [sum(month[key] for month in trends["months"]) for key in ("received", "decided", "passed")] == [1, 1, 1]
    assert [one["hits"] for one in laboratories["laboratories"][0]["comparisons"]] == [1, 1, 1, 0, 1, 0]
    assert "50\xa0% was with laboratories, 15\xa0% with reviewers" in client.get("/operations/trends/").text
    assert "Too few to tell." in client.get("/operations/laboratories/").text

    retest = case.move_label(case.reviewer, "order_surveillance").upload_rates(0.5, 0.02)
    Commission.objects.filter(application=retest.application).update(is_concealed=True)
    assert seen_by(tied) == before
    _overview, trends, laboratories = seen_by(free)
    assert (trends["recent"]["received"], laboratories["laboratories"][0]["tests"]) == (2, 2)

    assert client.get("/operations/").context["tasks"] == []
    case.laboratory.organisations[0].set_admission("waiting")
    assert [(task["key"], task["count"]) for task in client.get("/api/v1/overview/").json()["waiting"]] == [
        ("approvals", 1)
    ]
