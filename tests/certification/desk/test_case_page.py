"""What a case's page leads with, and how its documents are read."""

import re
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from accounts.dates import day_text
from certification.desk.nearness import AgainstLimit
from certification.models import Document
from certification.requirements import approval_warnings
from certification.services.case_file import add_document
from emissions.analysis import Verdict
from emissions.analysis.result import AnalyteResult
from emissions.messages import say
from emissions.schemes import Limit
from tests.certification.factories import PDF, make_case, make_label
from tests.factories import make_organisation, make_user

pytestmark = pytest.mark.django_db


def in_sight(client, user, address):
    """The page, without what is folded away."""
    client.force_login(user)
    return re.sub(r"<details.*?</details>", "", client.get(address).text, flags=re.S)


def test_a_reviewer_sees_all_that_speaks_against_a_case_before_its_checklist(client):
    case = make_case("testing", (0.5, 0.02)).upload_rates(0.078, 0.02)
    case.move(case.laboratory, "send_for_review")
    make_organisation("manufacturer", name_en=f"{case.application.applicant.name_en} Ltd")
    address = case.application.get_absolute_url()
    page = in_sight(client, case.reviewer, address)
    top, checklist = page.split('id="checklist"')
    warnings = approval_warnings(case.application)
    assert len(warnings) > 1
    assert client.get(address).context["warnings"] == list(warnings.values())
    assert top.count("Warning:") == len(warnings)
    assert "98\xa0% of the limit" in top
    assert "The checklist is not complete." in top
    failed = case.application.commission.tests.order_by("pk")[1]
    assert re.search(rf'tag-fail">Fail.*?/tests/{failed.pk}/', top.split('id="other-runs"')[1], re.S)
    for item in checklist.split("<li>")[1:4]:
        document = case.application.documents.get(kind=re.search(r'value="(\w+)"', item)[1])
        assert f'href="/documents/{document.pk}/"' in item
    assert "/actions/approve/" not in page

    saved = client.post(f"{address}checklist/", {"checked": re.findall(r'name="checked" value="(\w+)"', page)})
    assert saved.url == f"{address}#decision"
    assert "/actions/approve/" in in_sight(client, case.reviewer, address).split('id="decision"')[1]
    assert "How it was tested" in client.get(f"{address}analysis/").text
    assert "/documents/" not in in_sight(client, case.laboratory, address)
    assert client.get(address).context.get("other_runs") is None


def test_a_later_step_never_folds_away_what_a_reviewer_was_told(client):
    case = make_case("in_review", (0.01, 0.02))
    address, said = case.application.get_absolute_url(), ("It may be swapped.", "Which batch?", "The third.")
    client.force_login(case.reviewer)
    client.post(reverse("certification:comment", args=[case.application.pk]), {"text": said[0], "audience": "internal"})
    assert in_sight(client, case.reviewer, address).count(said[0]) == 1
    case.move(case.reviewer, "request_information", reason=said[1])
    case.move(case.applicant, "answer", reason=said[2])
    top = in_sight(client, make_user("reviewer"), address).split('id="checklist"')[0]
    assert [top.count(text) for text in said] == [1, 1, 1]
    client.force_login(case.applicant)
    assert said[0] not in client.get(address).text


def test_an_approval_leads_with_the_label_as_it_stands_today(client):
    case = make_label()
    address, number = case.application.get_absolute_url(), case.certificate.number
    lead = in_sight(client, case.applicant, address).split('id="result"')[0]
    assert all(part in lead for part in (f"{number}/certificate.pdf", f"{number}/badge.svg", "is valid until"))
    assert "nobody" not in client.get(address).text
    case.move_label(case.reviewer, "suspend")
    lead = in_sight(client, case.applicant, address).split('id="result"')[0]
    assert ("is valid until" in lead, "The label is not valid now." in lead) == (False, True)


def test_a_rejection_leads_with_why_and_the_last_day_to_appeal(client, settings):
    case = make_case("rejected", (0.5, 0.02))
    address, last_day = (
        case.application.get_absolute_url(),
        timezone.localdate() + timedelta(settings.EMICERT_APPEAL_DAYS),
    )
    lead = in_sight(client, case.applicant, address).split('id="result"')[0]
    assert "Not this time." in lead
    assert f"The last day to appeal is {day_text(last_day)}." in lead
    assert "Not this time." not in in_sight(client, case.laboratory, address)
    with time_machine.travel(f"{last_day + timedelta(1)}T12:00+08:00"):
        assert "It cannot be appealed now." in in_sight(client, case.applicant, address)


@pytest.mark.parametrize(
    ("rate", "qualifier", "shown"),
    [(0.04, "", "50 %"), (0.07999, "", "99.99 %"), (0.08001, "", "100.01 %"), (0.004, "<", "< 5 %"), (None, "", "")],
)
def test_a_share_keeps_its_qualifier_and_its_side_of_the_limit(rate, qualifier, shown):
    result = AnalyteResult(verdict=Verdict.PASS, reason=say(""), limit=Limit("<", 0.08), rate=rate, qualifier=qualifier)
    assert AgainstLimit("HCHO", result).share_text.replace("\xa0", " ") == shown


def test_only_pdfs_and_pictures_are_shown_inline_and_only_to_those_who_may_read_them(client):
    case = make_case(run=None)
    client.force_login(case.reviewer)
    files = {"a.pdf": (PDF, "application/pdf"), "b.png": (b"\x89PNG\r\n\x1a\n<html>", "image/png")}
    for name, (content, content_type) in (files | {"c.JPG": (b"\xff\xd8\xff.", "image/jpeg")}).items():
        document = add_document(
            actor=case.applicant, application=case.application, kind=Document.Kind.OTHER, content=content, name=name
        )
        response = client.get(address := f"/documents/{document.pk}/view/")
        assert (response["Content-Type"], b"".join(response.streaming_content)) == (content_type, content)
        assert response["Content-Disposition"].startswith("inline")
        assert response["Content-Security-Policy"].startswith("default-src 'none'")
        assert (response["X-Content-Type-Options"], response["X-Frame-Options"]) == ("nosniff", "SAMEORIGIN")

    page = client.get(case.application.get_absolute_url())
    assert "frame-ancestors 'none'" in page["Content-Security-Policy"]
    assert f'src="{address}"' in page.text
    assert 'src="/documents/' not in re.sub(r"<template>.*?</template>", "", page.text, flags=re.S)

    with document.file.storage.open(document.file.name, "wb") as stored:
        stored.write(b"<html>Not a picture</html>")
    response = client.get(address)
    assert b"".join(response.streaming_content).startswith(b"<html>")
    assert (response["Content-Type"], response["Content-Disposition"][:10]) == (
        "application/octet-stream",
        "attachment",
    )
    for outsider in (case.laboratory, make_user("manufacturer")):
        client.force_login(outsider)
        assert client.get(address).status_code == 404
