import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client

from accounts.refusals import Refusal
from accounts.services.tokens import create_token
from certification.models import Certificate, Decision
from certification.services.moves import move_case
from tests.certification.factories import make_case
from tests.editing import as_opened
from tests.factories import make_user

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


def at_once(work, many):
    barrier = threading.Barrier(len(many))

    def run(one):
        connection.ensure_connection()
        barrier.wait()
        try:
            return work(one)
        except Refusal as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(many)) as pool:
        return list(pool.map(run, many))


def approve(reviewer, case):
    return move_case(actor=reviewer, application=case.application, action="approve").label.number


def test_twenty_approvals_of_one_case_give_one_certificate():
    case = make_case("in_review", (0.01, 0.02))
    outcomes = at_once(lambda reviewer: approve(reviewer, case), [make_user("reviewer") for _ in range(20)])
    assert sorted(outcomes) == ["EMC0000001", *["wrong_state"] * 19]
    assert (Certificate.objects.count(), Decision.objects.count()) == (1, 1)


def test_approvals_of_twenty_cases_give_twenty_numbers():
    numbers = at_once(
        lambda case: approve(case.reviewer, case), [make_case("in_review", (0.01, 0.02)) for _ in range(20)]
    )
    assert sorted(numbers) == [f"EMC{number:07d}" for number in range(1, 21)]


def test_simultaneous_retries_of_one_request_all_get_its_one_answer():
    case = make_case("in_review", (0.01, 0.02))
    headers = {"Authorization": f"Bearer {create_token(actor=case.reviewer, name='t')}", "Idempotency-Key": "k"}
    address = f"/api/v1/applications/{case.application.pk}/actions/approve/"
    labels = at_once(
        lambda _: Client().post(address, {}, "application/json", headers=headers).json().get("label"), range(10)
    )
    assert labels == ["EMC0000001"] * 10


def test_simultaneous_edits_merge_or_clash_but_erase_nothing():
    case = make_case("draft")
    product, browsers = case.application.product, [Client() for _ in range(6)]
    address = f"/products/{product.pk}/edit/"
    for browser in browsers:
        browser.force_login(case.applicant)
    opened = as_opened(browsers[0].get(address))
    edits = [{"name_zh": "橡木"}, {"model_names": "A"}, *({"description": text} for text in "wxyz")]
    statuses = at_once(lambda at: browsers[at].post(address, opened | edits[at]).status_code, range(6))
    product.refresh_from_db()
    assert sorted(statuses) == [302] * 3 + [409] * 3
    assert (product.name_zh, product.model_names, product.description) == ("橡木", "A", "wxyz"[statuses[2:].index(302)])

    api = f"/api/v1/products/{product.pk}/"
    tag = browsers[0].get(api)["ETag"]

    def patch(at):
        return browsers[at].patch(api, {"description": at}, "application/json", headers={"If-Match": tag}).status_code

    assert sorted(at_once(patch, range(6))) == [200] + [412] * 5
