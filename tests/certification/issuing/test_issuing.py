from pathlib import Path

import pytest
from django.db import IntegrityError, transaction

from accounts.models import Membership
from certification.issuing import files
from certification.issuing.examination import examine
from certification.issuing.facts import facts_in
from certification.issuing.services import issue_certificate, latest_issue
from certification.models import CertificateFile, IssuedCertificate
from certification.services.applications import start_application
from certification.services.products import create_product
from tests.certification.factories import Case, days_before_the_end, make_case, make_label
from tests.certification.importing.lists import imported_label
from tests.certification.importing.test_unmeasured_labels import describe, renewal_of
from tests.factories import join, make_user

pytestmark = pytest.mark.django_db


def approve(case, **draft):
    case.submit(**draft)
    if case.application.needs_test:
        case.upload_rates().send_for_review()
    case.check().move(case.reviewer, "approve")
    return case


def printed(case):
    return facts_in(latest_issue(case.certificate))


def test_an_approval_freezes_the_facts_with_the_limits_of_the_grade_awarded():
    case = make_label(0.01, 0.02, scheme="tw-graded", model_names="A\nB\nA")
    facts = printed(case)
    assert (facts.grade, facts.models) == ("E2", ("A", "B"))
    assert [rate.limit for rate in facts.rates] == ["≤\xa00.02", "≤\xa00.06"]
    assert facts.body.name.en == case.reviewer.organisations[0].name_en
    with pytest.raises(IntegrityError), transaction.atomic():
        IssuedCertificate.objects.update(stored_facts={})

    Membership.objects.filter(user=case.reviewer).update(is_approved=False)
    join(case.reviewer, make_user("reviewer").organisations[0])
    second = issue_certificate(label=case.certificate, actor=case.reviewer, reason="Lost.")
    assert (second.serial, facts_in(second).body) == (2, facts.body)
    assert [one.is_superseded for one in case.certificate.issues.order_by("serial")] == [True, False]


def test_only_approvals_that_change_what_is_printed_reissue():
    case = make_label(model_names="A")
    product = create_product(
        actor=case.applicant, owner=case.certificate.holder, name_en="Other", category="wall", material_class="dry"
    )
    draft = start_application(actor=case.applicant, product=product, scheme="tw-2005")
    other = approve(Case(draft, case.applicant, case.laboratory, case.reviewer))

    def serials():
        return [latest_issue(one.certificate).serial for one in (case, other)]

    case.move_label(case.reviewer, "order_surveillance").upload_rates().send_for_review().move(case.reviewer, "approve")
    assert serials() == [1, 1]
    approve(case.move_label(case.applicant, "add_models"), proposal={"model_names": "B"})
    assert (serials(), printed(case).models) == ([2, 1], ("A", "B"))
    approve(case.move_label(case.applicant, "change"), proposal={"company_name_en": "Renamed Boards"})
    assert (serials(), printed(other).holder.en) == ([3, 2], "Renamed Boards")
    with days_before_the_end(case.certificate, 10):
        approve(case.move_label(case.applicant, "renew"))
    assert (serials(), printed(case).valid_until) == ([4, 2], case.certificate.valid_until)


def test_the_file_is_made_once_even_in_a_race(client, quick_drawing, monkeypatch, settings):
    label, real = make_label().certificate, files._made
    folder = Path(settings.MEDIA_ROOT) / "certificates"
    before = set(folder.glob("*"))

    def overtaken(issue):
        monkeypatch.setattr(files, "_made", real)
        files.file_of(issue)
        return real(issue)

    monkeypatch.setattr(files, "_made", overtaken)
    first, again = (
        client.get(path).content
        for path in (f"/labels/{label}/certificate.pdf", f"/api/v1/labels/{label}/certificate/")
    )
    assert (first == again, b"drawing 1" in first, len(quick_drawing)) == (True, True, 2)
    (kept,) = set(folder.glob("*")) - before
    kept.write_bytes(first + b" ")
    assert "missing or damaged" in client.get(f"/labels/{label}/certificate.pdf").text


def test_a_bad_key_loses_no_approval_and_gives_no_unsigned_file(
    client, quick_drawing, use_key, settings, django_capture_on_commit_callbacks, caplog
):
    settings.EMICERT_DRAW_CERTIFICATES_AHEAD = True
    key_file = use_key()
    with django_capture_on_commit_callbacks(execute=True):
        make_label()
    assert CertificateFile.objects.get().signer == "Example Certification Body"

    case, password = make_case("in_review", (0.01, 0.02)), settings.EMICERT_SIGNING_KEY_PASSWORD
    settings.EMICERT_SIGNING_KEY_PASSWORD = "not the password"
    with django_capture_on_commit_callbacks(execute=True):
        case.move(case.reviewer, "approve")
    address = f"/labels/{case.certificate}/certificate.pdf"
    assert (case.certificate.status, client.get(address).status_code) == ("valid", 503)
    assert ("password is wrong" in caplog.text, "not the password" in caplog.text) == (True, False)
    settings.EMICERT_SIGNING_KEY_FILE = ""  # as on a worker that was not given the key
    assert (client.get(address).status_code, CertificateFile.objects.count()) == (503, 1)
    settings.EMICERT_SIGNING_KEY_FILE, settings.EMICERT_SIGNING_KEY_PASSWORD = str(key_file), password
    assert b"/ETSI.CAdES.detached" in client.get(address).content


def test_an_imported_label_has_no_certificate_until_it_is_renewed(client):
    label = imported_label("OLD1(續)")
    assert issue_certificate(label=label, actor=make_user("operator"), reason="A correction.") is None
    assert client.get("/api/v1/labels/OLD1/certificate/").json()["error"]["code"] == "no_certificate"
    for page in (client.get(address).text for address in (label.get_absolute_url(), "/verify/OLD1/")):
        assert ("until it is renewed here" in page, "certificate.pdf" in page) == (True, False)
    assert examine(b"%PDF-1.4 /Title (OLD1) %%EOF").match == "imported"

    facts = printed(approve(describe(renewal_of(label))))
    assert (facts.granted_on, facts.is_imported) == (label.valid_from, True)
