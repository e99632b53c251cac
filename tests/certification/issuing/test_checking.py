import hashlib
import io
import random
import shutil
import socket
import subprocess
import zlib
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from fpdf import FPDF
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

from certification.exports.certificate import certificate_pdf
from certification.issuing.clues import clues_in
from certification.issuing.examination import MAX_BYTES, examine
from certification.issuing.keys import signing_key
from certification.issuing.reissuing import reissue
from certification.issuing.signing import signed
from tests.certification.factories import days_before_the_end, make_label

pytestmark = pytest.mark.django_db


def answers(content, name=""):
    found = examine(content, name)
    return f"{found.match}: {found.genuine} {found.unaltered} {found.in_force}"


def made_up(title="", link="", password=""):
    pdf = FPDF()
    pdf.add_page()
    pdf.set_title(title)
    if link:
        pdf.link(0, 0, 9, 9, link)
    if password:
        pdf.set_encryption(password, password)
    return bytes(pdf.output())


def saved_again(content):
    writer, output = copy_into_new_writer(PdfFileReader(io.BytesIO(content))), io.BytesIO()
    writer.write(output)
    return output.getvalue()


def poppler(tool, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")
    return subprocess.run([tool, *arguments], capture_output=True).stdout


def test_pdfsig_accepts_the_signature_and_a_changed_byte_fails(use_key, tmp_path, monkeypatch):
    use_key()
    label, path = make_label().certificate, tmp_path / "certificate.pdf"
    with monkeypatch.context() as offline:
        offline.delattr(socket, "getaddrinfo")
        path.write_bytes(ours := certificate_pdf(label))
        assert answers(ours) == "identical: yes yes yes"
    report = poppler("pdfsig", "-nocert", path).decode()
    for words in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached", "Example Certification Body"):
        assert words in report
    printed = poppler("pdftocairo", "-pdf", path, "-")
    assert answers(printed, "print.pdf") == "unrecognised: unknown unknown unknown"
    assert answers(printed, f"{label}.pdf") == "different: unknown no unknown"

    changed = ours.replace(b"595.28", b"595.29", 1)
    path.write_bytes(changed)
    assert b"Digest Mismatch" in poppler("pdfsig", "-nocert", path)
    assert answers(changed) == "changed: unknown no unknown"


def test_nothing_but_the_same_bytes_is_genuine(use_key, quick_drawing):
    use_key()
    label = make_label().certificate
    ours, link = certificate_pdf(label), f"{label.verification_url}?issue=1"
    use_key("a stranger's key with our name.p12")
    packed = b"%PDF-1.7 <</Type/ObjStm>>stream\n" + zlib.compress(f"/URI({link})".encode()) + b"\nendstream %%EOF"
    expected = [
        (ours + b"\n", "added_to: unknown no unknown"),
        (ours + b"9 0 obj <<>> endobj\n%%EOF\n", "added_to: unknown no unknown"),
        (ours[:-1], "cut_short: unknown no unknown"),
        (ours[: ours.index(b"%%EOF") + 6], "cut_short: unknown no unknown"),  # whole, but for the signature
        (ours[:40], "cut_short: unknown no unknown"),
        (saved_again(ours), "changed: unknown no unknown"),
        (packed, "different: unknown no unknown"),
        (made_up(label.number), "different: unknown no unknown"),
        (signed(made_up(label.number, link), signing_key()), "other_signature: no no unknown"),
        (made_up(label.number, password="locked"), "encrypted: unknown no unknown"),
        (made_up("EMC9999999"), "unrecognised: unknown unknown unknown"),
        (f"PK {link}".encode(), "not_pdf: unknown unknown unknown"),
    ]
    assert [answers(content) for content, _answer in expected] == [answer for _content, answer in expected]
    draw = random.Random(1)
    for at in draw.sample(range(len(ours)), 60):
        found = examine(ours[:at] + bytes([ours[at] ^ draw.randrange(1, 256)]) + ours[at + 1 :])
        assert "yes" not in (found.genuine, found.unaltered, found.in_force)


def test_a_genuine_file_follows_its_label_through_new_keys_and_standings(client, use_key, quick_drawing):
    case = make_label()
    label, files = case.certificate, [certificate_pdf(case.certificate)]
    assert answers(files[0]) == "identical_unsigned: yes yes yes"
    assert all("Unsigned" in client.get(page).text for page in (label.verification_url, label.get_absolute_url()))
    use_key("first.p12")
    reissue(actor=case.reviewer, label=label, reason="We have a key.")
    files.append(certificate_pdf(label))
    use_key("second.p12")
    assert list(map(answers, files)) == ["identical_unsigned: yes yes no", "identical: yes yes yes"]
    assert "Unsigned" not in client.get(label.get_absolute_url()).text
    scans = [client.get(f"{label.verification_url}?issue={serial}").text for serial in (1, 2, 3)]
    assert [("was superseded" in page, "no record of" in page) for page in scans] == [
        (True, False), (False, False), (False, True),
    ]  # fmt: skip
    assert ["We have a key" in page for page in scans] == [False] * 3
    with days_before_the_end(label, 0):
        assert answers(files[1]) == "identical: yes yes yes"
    with days_before_the_end(label, -1):
        assert answers(files[1]) == "identical: yes yes no"
    for action, in_force in (("suspend", "no"), ("reinstate", "yes"), ("revoke", "no")):
        case.move_label(case.reviewer, action)
        assert answers(files[1]) == f"identical: yes yes {in_force}"
    assert answers(files[1] + b" ") == "added_to: unknown no no"


def test_the_page_and_the_api_answer_and_keep_nothing(client, quick_drawing, settings):
    label = make_label(name_en="<b>Board</b>").certificate
    ours = certificate_pdf(label)
    kept = sorted(Path(settings.MEDIA_ROOT).rglob("*"))

    def send(address, content):
        return client.post(address, {"file": SimpleUploadedFile("<i>.pdf", content)})

    page = send("/verify/", ours).text
    assert ("genuine, unaltered and in force today" in page, "<b>Board" in page, "<i>" in page) == (True, False, False)
    page = send("/verify/", ours + b" ").text
    assert ("Do not rely on this file" in page, "tag-pass" in page, "panel-pass" in page) == (True, False, False)
    assert "cannot confirm" in send("/verify/", b"GIF89a").text
    assert {"genuine": "yes", "in_force": "yes", "number": label.number, "serial": 1}.items() <= (
        send("/api/v1/certificate-checks/", ours).json().items()
    )
    assert send("/api/v1/certificate-checks/", b"GIF89a").json()["number"] is None
    for address in ("/verify/", "/api/v1/certificate-checks/"):
        assert "larger than 10 MB" in send(address, bytes(MAX_BYTES + 1)).text
        assert [send(address, b"").status_code, client.post(address).status_code] == [400, 400]
    assert sorted(Path(settings.MEDIA_ROOT).rglob("*")) == kept
    (listed,) = client.get(f"/api/v1/labels/{label}/certificates/").json()
    assert (listed["sha256"], listed["reason"]) == (hashlib.sha256(ours).hexdigest(), None)

    assert client.get("/verify/", {"number": f" {label.number.lower()} "}).url == f"/verify/{label}/"
    assert "no such label" in client.get("/verify/", {"number": "a/b?"}).text
    settings.EMICERT_RATES = settings.EMICERT_RATES | {"calculation": "1/hour"}
    assert [send("/verify/", ours).status_code for _ in range(2)][1] == 429


def test_any_bytes_give_clues():
    pieces = [
        b"%PDF-", b"/Title (", b"/Title <", b"FEFF", b"\xfe\xff", b"\\777", b"\\0", b")", b">", b"/verify/", b"/",
        b"\\", b"%00", b"%ED%A0%80", b"?issue=", b"9" * 30, b"/ObjStm stream\n", zlib.compress(bytes(10**6)), b"A",
    ]  # fmt: skip
    draw = random.Random(2)
    mentions = [one for _ in range(1500) for one in clues_in(b"".join(draw.choices(pieces, k=14))).mentions]
    assert len(mentions) > 100
    assert all(number.isprintable() and (serial or 0) < 10**6 for number, serial in mentions)
