"""A body's first day: from an empty site to an imported label, renewed under its own signed certificate."""

import io
import shutil
import subprocess
from datetime import date, timedelta

import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from tests.browser.applying import choose_file, name_the_factory, upload_documents
from tests.browser.deciding import complete_the_checklist, type_quality_control_and_send
from tests.browser.visitor import CHROMIUM
from tests.emissions.factories import abri_file
from tests.servers.empty_site import EmptySite

BODY, MAKER, LABORATORY = "Example Materials Institute", "Imaginary Panels Ltd.", "Example Testing Laboratory"
LABEL, PRODUCT = "OLD0100001", "Imaginary wall panel"

pytestmark = pytest.mark.skipif(not (CHROMIUM and shutil.which("pdfsig")), reason="needs Chromium and pdfsig")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with EmptySite(tmp_path_factory.mktemp("first-day")) as running:
        yield running


@pytest.fixture(scope="module")
def site(server):
    return server.address


def test_from_an_empty_site_to_a_signed_certificate(server, visit):
    operator = become_the_operator(server, visit())
    name_the_body(operator)
    set_the_fees(operator)
    confirm_the_limits(operator)
    add_a_signing_key(server, operator)
    import_the_labels(operator)
    reviewer = join(visit(), "reviewer", "It is a certification body", BODY)
    laboratory = join(visit(), "laboratory", "It is a testing laboratory", LABORATORY)
    admit_both(server, operator)

    maker = join(visit(), "manufacturer", "It makes or imports", MAKER)
    claim_the_labels(maker)
    consent(operator)
    apply_to_renew(maker)
    record_the_payment(operator)
    run_the_test(laboratory)
    approve(reviewer)

    anyone = visit()
    certificate = download_the_certificate(anyone, server.folder)
    check_with_pdfsig(certificate)
    check_on_the_site(anyone, certificate.read_bytes())
    read_the_record(server, operator, maker)


def sign_up(person, role):
    person.page.goto("/accounts/signup/")
    person.fill("Your name", f"Example {role}")
    person.fill("Email", f"{role}@example.test")
    person.fill("Password", "a-first-day-password")
    person.press("Create an account")


def join(person, role, kind, organisation):
    sign_up(person, role)
    person.tick(kind)
    person.fill("Name in English", organisation)
    person.press("Save and continue")
    return person


def start(person, words):
    person.page.goto("/workspace/")
    person.press(words)


def become_the_operator(server, person):
    sign_up(person, "operator")
    server.manage("make_operator", "operator@example.test")
    return person


def logo():
    picture, content = Image.new("RGBA", (240, 240)), io.BytesIO()
    ImageDraw.Draw(picture).regular_polygon((120, 120, 120), 6, fill="seagreen")
    picture.save(content, "PNG")
    return content.getvalue()


def name_the_body(operator):
    start(operator, "Name the certification body")
    for label, value in {
        "Name in Chinese": "範例建材研究所",
        "Name in English": BODY,
        "Address in English": "1 Example Road, Taipei",
        "Email address for enquiries": "enquiries@example.test",
        "Signatory's name in English": "Example director",
        "Signatory's title in English": "Director",
    }.items():
        operator.fill(label, value)
    operator.page.get_by_label("Logo").set_input_files({"name": "logo.png", "mimeType": "image/png", "buffer": logo()})
    operator.press("Save")
    operator.press("Publish the terms")
    operator.fill("Terms in English", "The holder tells us of any change to the product.")
    operator.press("Publish")
    expect(operator.page.get_by_role("banner")).to_contain_text(BODY)


def set_the_fees(operator):
    start(operator, "Set the fees")
    operator.fill("Currency", "TWD")
    operator.fill("Renewal", "20000")
    operator.fill("How to pay, in English", "By transfer to account 000-000000.")
    operator.tick("Hold approval until the fee is paid")
    operator.press("Save")


def confirm_the_limits(operator):
    start(operator, "Have a scheme")
    operator.press("Confirm the limits")
    operator.fill("Which document", "Example handbook, page 1")
    operator.press("Confirm")
    operator.sees("Example operator confirmed these limits")


def add_a_signing_key(server, operator):
    key, password = server.folder / "signing.p12", {"EMICERT_SIGNING_KEY_PASSWORD": "a-key-password"}
    server.manage("make_signing_key", key, **password)
    server.restart(EMICERT_SIGNING_KEY_FILE=str(key), **password)
    start(operator, "Add a signing key")
    operator.sees("New certificates are signed with this key")


def import_the_labels(operator):
    began, ends = date.today() - timedelta(days=1400), date.today() + timedelta(days=60)
    rows = f"""核定編號,建材名稱,公司名稱,標章類別,啟用日期,截止日期
{LABEL}(續),{PRODUCT},{MAKER},健康,{began},{ends}
OLD0100002,虛構水性漆,虛構塗料有限公司,健康,{began},{ends}
OLD0100003,虛構再生磚,虛構磚業有限公司,再生,{began},{ends}
"""
    start(operator, "Bring in your existing labels")
    choose_file(operator, "labels.csv", rows.encode())
    operator.press("Preview")
    operator.sees("Labels ready to import: 2")
    operator.press("Rows left out (1)")
    operator.sees("OLD0100003")
    operator.press("Import these labels")
    operator.sees("Labels imported: 2")


def admit_both(server, operator):
    assert "reviewer@example.test" in server.mail_to("operator@example.test")[0].get_content()
    for step, name in (("Approve a reviewer", "Example reviewer"), ("Approve a laboratory", LABORATORY)):
        start(operator, step)
        operator.press(f"Approve {name}")
        operator.press("Approve")
    operator.page.goto("/workspace/")
    expect(operator.page.locator("main")).not_to_contain_text("Setting up")


def claim_the_labels(maker):
    start(maker, "Claim these labels")
    choose_file(maker, "registration.pdf", b"%PDF-1.4")
    maker.fill("How does it show", "It is our registration, under the listed name.")
    maker.press("Send the claim")


def consent(operator):
    start(operator, MAKER)
    operator.press("Consent to the claim")
    operator.fill("Reason", "The registration agrees with our files.")
    operator.press("Consent")


def apply_to_renew(maker):
    maker.page.goto("/workspace/")
    maker.sees("Renewal is open")
    maker.page.get_by_role("link", name=PRODUCT, exact=True).click()
    maker.sees("No measurements")
    assert "If the renewal is approved before" not in maker.page.content()  # that day has gone by
    maker.press("Renew the label")
    maker.press("Renew the label")
    assert maker.accessibility_faults() == []  # no page of the demo asks this
    maker.page.get_by_label("Category").select_option("wall")
    maker.tick("Dry, such as")
    maker.page.get_by_label("No", exact=True).check()
    maker.fill("Models", "IP-9\nIP-12")
    maker.press("Save and continue")
    maker.tick(LABORATORY)
    maker.press("Save and continue")
    maker.page.get_by_label("Which model will be tested?").select_option("IP-12")
    maker.fill("Why does it stand for the rest?", "It is the thicker, and the same otherwise.")
    maker.press("Save and continue")
    maker.fill("Business number", "12345675")
    maker.fill("registered address", "2 Example Road, Taipei")
    maker.fill("Address of the factory", "3 Example Road, Taoyuan")
    name_the_factory(maker)
    upload_documents(maker)
    maker.press("Continue")
    maker.press("Send the application")
    maker.sees(f"It is the turn of {LABORATORY}")


def record_the_payment(operator):
    operator.page.goto("/fees/")
    operator.press("20,000")
    operator.press("Record a payment")
    operator.press("Save and continue")
    operator.sees("Nothing owed")


def run_the_test(laboratory):
    start(laboratory, PRODUCT)
    laboratory.press("Upload the chamber run")
    laboratory.page.set_input_files("[name=file]", abri_file("94-GR-01"))
    laboratory.fill("Loading", "0.4")
    laboratory.press("Preview")
    laboratory.press("Save the test")
    laboratory.press("Record the quality control")
    type_quality_control_and_send(laboratory)


def approve(reviewer):
    start(reviewer, PRODUCT)
    reviewer.sees("The material meets the limits")
    complete_the_checklist(reviewer)
    reviewer.press("Approve")
    reviewer.press("Approve")
    reviewer.sees("The status is now: Approved")


def download_the_certificate(anyone, folder):
    anyone.page.goto(f"/verify/{LABEL}/")
    anyone.sees("Renewed")
    with anyone.page.expect_download() as download:
        anyone.press("Certificate")
    download.value.save_as(folder / "certificate.pdf")
    return folder / "certificate.pdf"


def check_with_pdfsig(certificate):
    said = subprocess.run(["pdfsig", "-nocert", certificate], capture_output=True, text=True, check=True).stdout
    assert "Signature is Valid" in said
    assert "Total document signed" in said
    assert f"Common Name: {BODY}" in said


def check_on_the_site(anyone, content):
    changed = bytearray(content)
    changed[len(content) // 2] ^= 1
    for file, answer in ((content, "is genuine, unaltered and in force today"), (changed, "Do not rely on this file")):
        anyone.page.goto("/verify/")
        choose_file(anyone, "certificate.pdf", bytes(file))
        anyone.press("Check the file")
        anyone.sees(answer)
    assert anyone.accessibility_faults() == []


def read_the_record(server, operator, maker):
    operator.page.goto("/operations/audit-trail/")
    operator.sees(f"Example reviewer renewed label {LABEL}")
    maker.page.goto("/notices/")
    maker.sees(f"Approved · {PRODUCT}")
    letter = server.mail_to("manufacturer@example.test")[-1]
    assert f"[{BODY}] Approved" in letter["Subject"]
    assert LABEL in letter.get_content()
