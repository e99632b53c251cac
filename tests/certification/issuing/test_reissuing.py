import io
import zipfile
from datetime import timedelta

import pytest
import time_machine
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from django.core import checks
from django.utils import timezone

from accounts.models import Notice
from body.services import update_identity
from certification.exports.certificate import certificate_pdf
from certification.issuing.facts import facts_in
from certification.issuing.health import key_health
from certification.issuing.keys import signing_key
from certification.issuing.services import latest_issue
from certification.models import CertificateFile
from emissions.models import Material
from tests.certification.factories import make_label
from tests.emicert.test_stored_data import manage
from tests.factories import join, make_user

pytestmark = pytest.mark.django_db


def test_who_may_reissue_and_fetch_stored_files(client, quick_drawing):
    case, tied = make_label(), make_user("reviewer")
    label = case.certificate
    join(tied, case.laboratory.organisations[0])
    people = {
        "holder": case.applicant, "laboratory": case.laboratory, "stranger": make_user("manufacturer"),
        "tied reviewer": tied, "reviewer": case.reviewer, "operator": make_user("operator"),
    }  # fmt: skip

    def admitted(method, address, **data):
        def status(user):
            client.force_login(user) if user else client.logout()
            response = method(address, data)
            return 401 if "/login/" in response.get("Location", "") else response.status_code

        return [name for name, user in {**people, "anyone": None}.items() if status(user) < 400]

    for address in (f"/labels/{label}/reissue/", f"/api/v1/labels/{label}/reissue/"):
        assert admitted(client.post, address, reason="The holder asked.") == ["reviewer", "operator"]
    assert latest_issue(label).serial == 5
    assert "The holder asked." in str(vars(Notice.objects.filter(user=case.applicant).latest("pk")))
    for address in ("/operations/signing/", "/api/v1/signing/"):
        assert admitted(client.get, address) == ["operator"]
    assert admitted(client.post, "/api/v1/signing/reissue/", reason="A new key.") == ["operator"]
    stored = (f"/labels/{label}/certificates/1.pdf", f"/api/v1/labels/{label}/certificates/1/")
    assert [admitted(client.get, address) for address in stored] == [["holder", "reviewer", "operator"]] * 2

    client.force_login(case.reviewer)
    assert "1-superseded.pdf" in client.get(stored[0])["Content-Disposition"]
    assert client.post(f"/labels/{label}/reissue/", {"reason": " "}).status_code == 400
    assert client.post(f"/labels/{label}/reissue/", {"reason": "Again.", "supersedes": 4}).status_code == 409
    case.move_label(case.reviewer, "revoke")
    assert client.post(f"/api/v1/labels/{label}/reissue/", {"reason": "Again."}).status_code == 409
    assert [admitted(client.get, address) for address in stored] == [["reviewer", "operator"]] * 2


def test_a_new_key_or_identity_leaves_certificates_behind_until_they_are_reissued(
    client, use_key, quick_drawing, monkeypatch
):
    case, ended, operator = make_label(), make_label(), make_user("operator")
    ended.move_label(ended.reviewer, "revoke")
    first = certificate_pdf(case.certificate)
    client.force_login(operator)

    def behind():
        return client.get("/api/v1/signing/").json()["left_behind"]

    assert (behind(), "No signing key is set" in client.get("/operations/").text) == (0, True)
    for change in (use_key, lambda: update_identity(actor=operator, name_en="Example Body", signatory_name_en="Head")):
        change()
        assert behind() == 1
        client.post("/operations/signing/", {"reason": "A change."})
        latest = certificate_pdf(case.certificate)
        assert behind() == 0
    update_identity(actor=operator, footer_en="Not on certificates")
    assert (behind(), facts_in(latest_issue(case.certificate)).body.signatory_name.en) == (0, "Head")

    monkeypatch.setattr("certification.exports.dossier.report_pdf", lambda analysis: b"")
    client.force_login(case.applicant)
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"/applications/{case.application.pk}/dossier.zip").getvalue()))
    names = (f"certificates/{case.certificate}-1-superseded.pdf", f"certificates/{case.certificate}-3.pdf")
    assert [archive.read(name) for name in (*names, "certificate.pdf")] == [first, latest, latest]

    assert "Problems" not in manage("verify")
    stored = CertificateFile.objects.first().file
    stored.storage.delete(stored.name)
    Material.objects.filter(pk=case.certificate.product_id).update(model_names="Slipped in")
    report = manage("verify")
    assert ("is missing" in report, "latest certificate" in report, "found: 2" in report) == (True, True, True)
    assert client.get(f"/applications/{case.application.pk}/dossier.zip").status_code == 200


def test_a_bad_key_is_told_by_the_check_and_to_the_operator(client, use_key, settings):
    path, label = use_key(), make_label().certificate
    good, key = path.read_bytes(), signing_key()
    client.force_login(make_user("operator"))

    def told():
        return " ".join(one.msg for one in checks.run_checks() if one.id.startswith("certification."))

    assert (told(), key_health().state) == ("", "ready")
    assert key.fingerprint in client.get("/operations/signing/").text
    for moment, words in (
        (key.expires_at - timedelta(days=29), "expires on"),
        (key.expires_at + timedelta(seconds=1), "expired on"),
        (timezone.now() - timedelta(days=1), "not valid until"),
    ):
        with time_machine.travel(moment):
            assert words in told()
    settings.EMICERT_SIGNING_KEY_PASSWORD = ""
    for content, words in (
        (good, "password is wrong"),
        (b"", "not PKCS#12"),
        (pkcs12.serialize_key_and_certificates(None, None, key.certificate, None, NoEncryption()), "must hold"),
        (pkcs12.serialize_key_and_certificates(None, key.private_key, None, None, NoEncryption()), "must hold"),
    ):
        path.write_bytes(content)
        assert words in key_health().problem
    path.unlink()
    assert all("cannot be read" in text for text in (told(), client.get("/operations/").text))
    refused = client.post(f"/api/v1/labels/{label}/reissue/", {"reason": "Now."})
    assert (refused.json()["error"]["code"], latest_issue(label).serial) == ("cannot_sign", 1)


def test_the_command_makes_a_private_key_and_never_replaces_one(settings, tmp_path):
    path = tmp_path / "signing.p12"
    assert "Set EMICERT_SIGNING_KEY_PASSWORD" in manage("make_signing_key", path)
    settings.EMICERT_SIGNING_KEY_FILE, settings.EMICERT_SIGNING_KEY_PASSWORD = str(path), "密碼 of ours"
    assert "no name yet" in manage("make_signing_key", path)
    assert "Made a key" in manage("make_signing_key", path, "--name", "虛構" * 30)
    assert (path.stat().st_mode & 0o777, signing_key().name) == (0o600, "虛構" * 10 + "虛")
    assert "File exists" in manage("make_signing_key", path, "--name", "Another")
