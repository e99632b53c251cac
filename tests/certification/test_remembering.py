import re
from datetime import datetime, time, timedelta

import psycopg
import pytest
import time_machine
from django.db import connection, transaction
from django.utils import timezone

from certification.models import Certificate
from certification.registry import Search
from certification.remembering import current_edition
from tests.certification.factories import make_label

pytestmark = [pytest.mark.django_db, pytest.mark.postgres]


def statuses(client, query=""):
    """The counts by status, and the labels that the filter for valid ones lists."""
    page = client.get("/registry/", {"q": query, "status": "valid"}).text
    counts = re.findall(r'<option value="(valid|suspended|revoked|expired)"[^(]*\((\d+)\)', page)
    listed = re.findall(r'name="label" value="(\w+)"', page)
    return {status: int(count) for status, count in counts if count != "0"}, listed


def test_a_suspension_a_revocation_and_midnight_show_on_the_next_request(client, django_assert_num_queries):
    case, other = make_label(name_en="Cork"), make_label(name_en="Cork").certificate
    both = [other.number, case.certificate.number]
    for move, expected in [
        ("suspend", {"valid": 1, "suspended": 1}),
        ("reinstate", {"valid": 2}),
        ("revoke", {"valid": 1, "revoked": 1}),
    ]:
        statuses(client), statuses(client, "cork")
        case.move_label(case.reviewer, move)
        assert statuses(client) == statuses(client, "cork") == (expected, both[: expected["valid"]])
    with django_assert_num_queries(1):  # the counts are indeed remembered
        assert Search().count() == 2
    assert "Search by" in client.get("/registry/").text
    assert "Search by" not in client.get("/registry/", headers={"Accept-Language": "zh-hant"}).text
    midnight = timezone.make_aware(datetime.combine(other.valid_until + timedelta(days=1), time.min))
    with time_machine.travel(midnight - timedelta(seconds=1), tick=False):
        assert statuses(client) == ({"valid": 1, "revoked": 1}, [other.number])
    with time_machine.travel(midnight, tick=False):
        assert statuses(client) == ({"expired": 1, "revoked": 1}, [])


@pytest.mark.django_db(transaction=True)
def test_other_processes_changes_show_as_each_commits_and_neither_waits(client):
    first, second = make_label().certificate, make_label().certificate
    change, address = (
        "UPDATE certification_certificate SET state = %s WHERE id = %s",
        connection.get_connection_params(),
    )
    with psycopg.connect(**address) as slow, psycopg.connect(**address) as quick:
        quick.execute("SET lock_timeout = '2s'")
        slow.execute(change, ["suspended", first.pk])
        quick.execute(change, ["revoked", second.pk])
        assert statuses(client)[0] == {"valid": 2}
        quick.commit()
        assert statuses(client)[0] == {"valid": 1, "revoked": 1}
        slow.commit()
        assert statuses(client)[0] == {"suspended": 1, "revoked": 1}
    edition = current_edition()
    with transaction.atomic():
        Certificate.objects.update(state="active")
        assert statuses(client)[0] == {"valid": 2}
        transaction.set_rollback(True)
    assert (current_edition(), statuses(client)[0]) == (edition, {"suspended": 1, "revoked": 1})
