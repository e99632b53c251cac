import hashlib
import io
import json
import zipfile
from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accounts.models import Notice
from certification.queue import review_queue
from certification.services.case_file import add_comment, add_document, assign
from tests.certification.factories import PDF, make_case, make_label
from tests.factories import join, make_user, refusal_of

pytestmark = pytest.mark.django_db


def add(case, content=PDF, name="a.pdf"):
    return add_document(actor=case.applicant, application=case.application, kind="other", content=content, name=name)


@pytest.mark.parametrize(
    ("content", "name", "code"),
    [
        (b"<script>", "a.pdf", "wrong_type"),
        (PDF, "a.html", "wrong_type"),
        (PDF + bytes(20 * 2**20), "a.pdf", "too_large"),
    ],
    ids=["content", "ending", "size"],
)
def test_documents_are_checked(content, name, code):
    assert refusal_of(add, make_case("draft"), content, name) == code


def test_documents_are_versioned_private_and_fixed_during_review(client):
    case, name = make_case(), "文" * 200 + ".pdf"
    documents = [add(case, PDF + bytes([n // 2]), name) for n in range(20)]
    assert sorted({document.version for document in documents}) == list(range(1, 11))
    readers = {case.applicant: 200, case.reviewer: 200, case.laboratory: 404, make_user("manufacturer"): 404}
    for reader, status in readers.items():
        client.force_login(reader)
        for address in (f"/documents/{documents[0].pk}/", f"/api/v1/documents/{documents[0].pk}/file/"):
            response = client.get(address)
            assert response.status_code == status
            assert status == 404 or (response.filename, response.getvalue()) == (name, PDF + b"\0")
    assert refusal_of(add, case.send_for_review()) == "wrong_state"


def test_internal_words_never_reach_the_applicant_even_one_who_also_reviews(client):
    case = make_case("in_review")
    add_comment(actor=case.reviewer, application=case.application, text="INTERNAL comment", audience="internal")
    add_comment(actor=case.reviewer, application=case.application, text="OPEN comment", audience="applicant")
    case.move(case.reviewer, "recommend", reason="INTERNAL advice")
    double = make_user("operator")
    join(double, case.reviewer.organisations[0])
    join(double, case.applicant.organisations[0])
    address = case.application.get_absolute_url()
    for reader, counts in (
        (case.reviewer, (2, 1)),
        (case.applicant, (0, 1)),
        (double, (0, 1)),
        (case.laboratory, (0, 0)),
    ):
        client.force_login(reader)
        texts = [client.get(address).text, client.get(f"/api/v1{address}").text]
        if reader != case.laboratory:
            texts.append(
                zipfile.ZipFile(io.BytesIO(client.get(f"{address}dossier.zip").getvalue())).read("case.json").decode()
            )
        for text in texts:
            assert (("INTERNAL comment" in text) + ("INTERNAL advice" in text), int("OPEN comment" in text)) == counts
    assert client.get(f"{address}dossier.zip").status_code == 403
    client.force_login(double)
    assert (
        "INTERNAL"
        not in client.get("/operations/audit-trail/").text + client.get("/api/v1/audit-entries/?page_size=200").text
    )
    assert (
        refusal_of(add_comment, actor=double, application=case.application, text="x", audience="internal")
        == "not_your_move"
    )


def test_the_dossier_is_whole(client):
    case = make_case("approved")
    client.force_login(case.reviewer)
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"/api/v1/applications/{case.application.pk}/dossier/").getvalue()))
    sums = dict(reversed(line.split("  ")) for line in archive.read("SHA256SUMS").decode().splitlines())
    assert {"certificate.pdf", "test-report.pdf", "test/1/original-run.csv", "documents/declaration/v1-a.pdf"} <= set(
        sums
    )
    assert all(hashlib.sha256(archive.read(name)).hexdigest() == digest for name, digest in sums.items())
    actions = [entry["action"] for entry in json.loads(archive.read("case.json"))["audit_trail"]]
    assert actions[-3:] == ["check", "approve", "issued"]


def test_the_queue_filters_ages_and_leaves_out_conflicts():
    mine, other, conflicted = (make_case("in_review", (0.01, 0.02)) for _ in range(3))
    reviewer = mine.reviewer
    join(reviewer, conflicted.applicant.organisations[0])
    assign(actor=make_user("operator"), application=mine.application, assignee=reviewer)
    assert "assigned to you" in Notice.objects.filter(user=reviewer).latest("pk").text
    assert (
        refusal_of(assign, actor=other.reviewer, application=conflicted.application, assignee=reviewer)
        == "not_eligible"
    )
    assert list(review_queue(reviewer)) == [mine.application, other.application]
    assert list(review_queue(reviewer, who="mine")) == [mine.application]
    assert list(review_queue(reviewer, q=other.application.reference)) == [other.application]
    assert not review_queue(reviewer, who="overdue")
    with time_machine.travel(timedelta(days=31)):
        assert [case.days_in_state for case in review_queue(reviewer, who="overdue")] == [31, 31]


def test_a_picture_is_redrawn_and_public_only_with_a_label(client):
    original = io.BytesIO()
    Image.new("RGBA", (2000, 1000), "red").save(original, "PNG")
    for case, public_status in ((make_case("draft"), 404), (make_label(), 200)):
        address = f"/products/{case.application.product_id}/picture"
        client.force_login(case.applicant)
        for content, status in ((b"<svg/>", 400), (original.getvalue() + b"SECRET", 204)):
            assert (
                client.post(f"/api/v1{address}/", {"picture": SimpleUploadedFile("a.png", content)}).status_code
                == status
            )
        shown = client.get(f"{address}.jpg").getvalue()
        assert (Image.open(io.BytesIO(shown)).size, b"SECRET" in shown) == ((480, 240), False)
        client.logout()
        assert client.get(f"{address}.jpg").status_code == public_status
