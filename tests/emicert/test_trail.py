import csv
import html
import io
import re

import pytest
import time_machine
from django.utils import translation

from accounts import audit
from accounts.models import AuditEntry, User
from accounts.services.people import change_name
from certification.fees.schedules import set_fees
from emicert.trail.reading import Line, lines_of
from emicert.trail.sentences import SENTENCES
from emicert.trail.subjects import Subject
from tests.certification.factories import make_case, make_label
from tests.factories import join, make_user

pytestmark = pytest.mark.django_db
PAGE = "/operations/audit-trail/"


def exported(client, query=""):
    content = b"".join(client.get(f"/operations/audit-trail.csv?{query}").streaming_content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_it_reads_as_sentences_whose_links_open_and_whose_text_stays_text(client):
    case, operator = make_label(name_en="<b>100%s</b>"), make_user("operator")
    draft = make_case("draft", name_en="Secret draft")
    change_name(actor=case.reviewer, name="=SUM(A1)")
    case.move_label(case.reviewer, "suspend")
    client.force_login(operator)
    for subject in (case.reviewer, case.application.applicant, case.reviewer.memberships.get()):
        audit.record(actor=operator, action="restore", subject=subject)
    page = client.get(PAGE).text
    link = f'<a href="/labels/{case.certificate}/manage/">{case.certificate} (&lt;b&gt;100%s&lt;/b&gt;)</a>'
    assert f"=SUM(A1) suspended label {link}." in page
    assert "from “Example reviewer” to “=SUM(A1)”" in page
    assert f"started case #{draft.application.pk}." in page
    links = set(re.findall(r'<p>[^<]*<a href="(/[^"]*)"', page))
    assert len(links) == 5
    assert {client.get(html.unescape(one)).status_code for one in links} == {200}
    (last,) = (row for row in exported(client) if row["action"] == "suspend")
    sentence = f"=SUM(A1) suspended label {case.certificate} (<b>100%s</b>)."
    assert (last["sentence"], last["reason"]) == (f"'{sentence}", "Because.")
    assert client.get("/api/v1/audit-entries/?action=suspend").json()["results"][0]["sentence"] == sentence


def test_the_filters_narrow_the_page_the_export_and_the_api_alike(client):
    with time_machine.travel("2030-03-01T23:59+08:00"):
        case = make_label()
    with time_machine.travel("2030-03-02T00:00+08:00"):
        other = make_case("rejected", (0.01, 0.02))
    client.force_login(operator := make_user("operator"))

    def actions(query):
        found = [row["action"] for row in exported(client, query)]
        assert [row["action"] for row in client.get(f"/api/v1/audit-entries/?{query}").json()["results"]] == found
        assert [line.entry.action for line in client.get(f"{PAGE}?{query}").context["lines"]] == found[::-1]
        return set(found)

    assert {"issued", "approve", "save_test"} <= actions(f"q={case.certificate}")
    assert actions(f"q={other.application}") - actions("until=2030-03-01") == {"reject"}
    assert actions("q=this+time") == {"approve", "reject"}
    assert actions("since=2030-03-02&topic=labels") == set() != actions("since=0001-01-01&topic=labels")
    assert {row["action"] for row in exported(client, f"actor={other.reviewer.email}")} == {"check", "reject"}
    assert client.get(f"{PAGE}?since=soon").status_code == 400
    assert client.get("/operations/audit-trail.csv?topic=none").status_code == 400
    join(operator, other.applicant.organisations[0])
    assert actions("q=this+time") == set()


def test_more_entries_need_no_more_queries(django_assert_max_num_queries):
    operator = make_user("operator")
    for _ in range(4):
        make_label()
    entries = list(AuditEntry.objects.select_related("actor"))
    assert operator.oversees
    with django_assert_max_num_queries(2 * len({entry.subject_type for entry in entries})):
        assert all(line.sentence for line in lines_of(entries, operator))


@pytest.mark.parametrize("language", ["en", "zh-hant"])
def test_every_sentence_can_be_filled_in(language):
    with translation.override(language):
        filled = [str(sentence) % {"who": "W", "what": "S"} for sentence in SENTENCES.values()]
    assert all(text.endswith("." if language == "en" else "。") for text in filled)


def test_a_change_reads_in_the_words_of_its_form(client):
    client.force_login(operator := make_user("operator"))
    set_fees(
        actor=operator,
        currency="TWD",
        fee_new=5,
        instructions_en="By transfer.",
        holds_until_paid=True,
        on_withdrawal="keep",
    )
    set_fees(actor=operator, fee_new=None)
    page = client.get(PAGE).text
    for words in ("Currency: set to “TWD”", "from “No” to “Yes”", "to “The whole fee is still owed.”", "” was removed"):
        assert words in page


def test_a_name_that_ends_in_a_full_stop_ends_its_sentence(client):
    client.force_login(operator := make_user("operator"))
    change_name(actor=(person := make_user("reviewer")), name="A. Person Jr.")
    audit.record(actor=operator, action="restore", subject=person)
    (row,) = (row for row in exported(client) if row["action"] == "restore")
    assert row["sentence"].endswith(" A. Person Jr.")


def test_a_line_in_chinese_spaces_latin_names_and_names_its_fields_in_chinese():
    changes = {"factory_name": ["", "A"], "category": ["flooring", "paint"]}
    entry = AuditEntry(
        actor=User(name="Ann Lee"),
        action="approve",
        subject_type="certification.application",
        details={"changes": changes},
    )
    line = Line(entry, Subject("A000001"))
    with translation.override("zh-hant"):
        assert line.sentence == line.linked_sentence == "Ann Lee 核准 A000001。"
        assert list(map(str, line.changes)) == ["工廠名稱：設為「A」", "類別：由「地板類」改為「塗料類」"]
