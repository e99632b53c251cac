"""A first application shows who the company is, and reviewers see whom it could be taken for."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.services.colleagues import update_profile
from body.models import Identity, Terms
from certification.applicants.services import accept_agreement, name_factory
from certification.applicants.standing import is_proved
from certification.issuing.facts import facts_in
from certification.issuing.services import latest_issue
from certification.models import Application, ImportedHolder, Particulars
from certification.requirements import approval_warnings, checklist, required_documents
from certification.services.applications import start_application
from certification.services.products import create_product
from tests.certification.factories import PDF, make_case, make_label
from tests.factories import make_organisation, make_user, refusal_of

pytestmark = pytest.mark.django_db
JSON = "application/json"
OF_THE_PRODUCT = ["installation", "conformity", "declaration"]


def publish_terms(number):
    terms = Terms.objects.create(number=number, text_en=f"Terms {number}")
    Identity.objects.create(name_en="Sample Body", revision=number, terms_version=terms, created_by=make_user())


def read(client, person, case):
    client.force_login(person)
    return client.get(f"/api/v1/applications/{case.application.pk}/").json()


def set_number(case, number):
    update_profile(actor=case.applicant, organisation=case.application.applicant, tax_id=number)


def test_a_client_that_only_follows_the_lists_gets_a_label_beside_a_lookalike(client):
    publish_terms(1)
    case = make_case("draft")
    company, address = case.application.applicant, f"/api/v1/applications/{case.application.pk}/"
    set_number(case, "04595257")
    make_user("manufacturer", make_organisation("manufacturer", name_en=f"{company}s", tax_id="0459-5257"))
    make_organisation("manufacturer", name_en="", name_zh=f"{company} Ltd.")  # an imported holder

    needed = read(client, case.applicant, case)["required_documents"]
    assert needed == [*OF_THE_PRODUCT, "registration", "factory", "agreement"]
    client.patch(address, {"laboratory": case.laboratory.organisations[0].pk}, JSON)
    for kind in needed:
        assert client.post(f"{address}actions/submit/").json()["error"]["code"] == "missing_document"
        client.post(f"{address}documents/", {"kind": kind, "file": SimpleUploadedFile("a.pdf", PDF)})
    assert client.post(f"{address}actions/submit/").json()["state"] == "testing"
    case.application.refresh_from_db()
    case.upload_rates().move(case.laboratory, "send_for_review")
    for outsider in (case.applicant, case.laboratory):
        assert read(client, outsider, case)["warnings"] == {}
        assert f"{company}s" not in client.get(case.application.get_absolute_url()).text
    assert client.get(f"{address}applicant/").status_code == 404

    seen = read(client, case.reviewer, case)
    assert set(seen["warnings"]) == {"namesake", "near_namesake", "shared_business_number"}
    assert {"registration", "factory", "agreement"} < set(seen["checklist"])
    assert "from an imported list" in client.get(case.application.get_absolute_url()).text
    client.post(f"{address}checklist/", {"checked": list(seen["checklist"])}, JSON)
    assert "same business number" in client.get(f"{case.application.get_absolute_url()}actions/approve/").text
    assert client.post(f"{address}actions/approve/").json()["error"]["code"] == "unacknowledged"
    done = client.post(f"{address}actions/approve/", {"acknowledged": list(seen["warnings"])}, JSON).json()
    assert (done["state"], done["required_documents"]) == ("approved", needed)

    factory = {"name": "Example Works", "address": "2 Example Road"}
    assert client.post(f"{address}factory/", factory).json()["error"]["code"] == "no_reason"
    shown = client.post(f"{address}factory/", factory | {"reason": "From its registration."}).json()
    assert (shown["proved_in"], shown["agreement"]["version"]) == (case.application.pk, None)
    case.application.refresh_from_db()
    assert facts_in(latest_issue(case.certificate)).factory == "Example Works\n2 Example Road"
    assert refusal_of(name_factory, actor=case.applicant, application=case.application, **factory) == "wrong_state"


def test_the_pages_ask_outright_and_a_proved_company_is_not_asked_again(client):
    publish_terms(1)
    case = make_case("draft")
    company, page = case.application.applicant, case.application.get_absolute_url()
    client.force_login(case.applicant)
    assert client.post(f"{page}details/", {"scheme": "tw-2005"}).url == f"{page}company/"
    typed = {"tax_id": "12345675", "company_address": "1 Road", "name": "Works", "address": "2 Road", "version": 1}
    assert "You must accept" in client.post(f"{page}company/", typed).text
    assert (
        "not a valid business" in client.post(f"{page}company/", typed | {"tax_id": "12345678", "accepts": "on"}).text
    )
    publish_terms(2)
    assert "not the terms in force" in client.post(f"{page}company/", typed | {"accepts": "on"}).text
    assert not Particulars.objects.exists()
    assert client.post(f"{page}company/", typed | {"accepts": "on", "version": 2}).url == f"{page}documents/"
    assert required_documents(case.application) == [*OF_THE_PRODUCT, "registration"]

    publish_terms(3)
    assert "agreement" in required_documents(case.application)
    assert refusal_of(accept_agreement, actor=case.applicant, application=case.application, version=2) == "other_terms"
    accepted = client.post(f"/api/v1{page}agreement/", {"version": 3}).json()["agreement"]
    assert (accepted["by"], accepted["version"]) == (case.applicant.name, 3)
    case.submit().upload_rates().send_for_review().move(case.reviewer, "approve")
    assert facts_in(latest_issue(case.certificate)).factory == "Works\n2 Road"

    product = create_product(actor=case.applicant, owner=company, name_en="Next", category="wall", material_class="dry")
    second = start_application(actor=case.applicant, product=product)
    form = client.get(f"{second.get_absolute_url()}company/").context["form"]
    assert ("tax_id" in form.fields, form["name"].value()) == (False, "Works")
    assert "registration" not in required_documents(second)
    set_number(case, "12345670")
    assert "registration" in required_documents(Application.objects.get(pk=second.pk))


def test_a_changed_business_number_is_seen_by_the_next_reviewer(client):
    case = make_case("in_review", (0.01, 0.02))
    set_number(case, "12345675")
    first = read(client, case.reviewer, case)["warnings"]
    assert "when this case was sent, and is now 12345675" in str(first)
    set_number(case, "12345670")
    assert refusal_of(case.move, case.reviewer, "approve", acknowledged=first) == "unacknowledged"
    case.move(case.reviewer, "approve", acknowledged=read(client, case.reviewer, case)["warnings"])

    set_number(case, "04595257")
    change = case.move_label(case.applicant, "change").submit(proposal={"name_en": "Renamed"}).check()
    seen = read(client, case.reviewer, change)["warnings"]
    assert "was 12345670 at the company's last approval" in " ".join(seen.values())
    change.move(case.reviewer, "approve", acknowledged=seen)
    again = case.move_label(case.applicant, "change").submit(proposal={"name_en": "Again"})
    assert read(client, case.reviewer, again)["warnings"] == {}


def test_a_rename_is_compared_when_drafted_when_sent_and_at_approval(client):
    case = make_label()
    make_user("manufacturer", make_organisation("manufacturer", name_en="Fictional Boards Ltd"))
    change = case.move_label(case.applicant, "change")
    assert refusal_of(change.complete, proposal={"company_name_zh": "FICTIONAL BOARDS"}) == "name_taken"
    change.complete(proposal={"company_name_en": f"{case.application.applicant} Ltd"})
    change.complete(proposal={"company_name_en": "Imaginary Paints"})
    rival = make_organisation("manufacturer", name_en="Imaginary Paints Co.")
    member = make_user("manufacturer", rival)
    assert refusal_of(change.move, case.applicant, "submit") == "name_taken"
    rival.exclusion, rival.is_approved = "disabled", False
    rival.save()
    change.submit().check()
    assert list(read(client, case.reviewer, change)["warnings"]) == ["namesake"]
    client.force_login(member)
    assert client.get(f"{change.application.get_absolute_url()}company/").status_code == 404


def test_an_imported_holder_is_no_namesake_of_the_company_that_claimed_it():
    case = make_case("draft")
    company = case.application.applicant
    holder = ImportedHolder.objects.create(organisation=make_organisation("manufacturer", name_en=company.name_en))
    assert list(approval_warnings(case.application)) == ["namesake"]
    holder.claimed_by = company
    holder.save()
    assert approval_warnings(case.application) == {}


def test_a_case_sent_before_the_upgrade_finishes_as_it_began():
    case = make_case("in_review", (0.01, 0.02))
    Particulars.objects.all().delete()
    publish_terms(1)
    assert required_documents(case.application) == OF_THE_PRODUCT
    assert "registration" not in checklist(case.application)
    case.move(case.reviewer, "approve")
    assert not is_proved(case.application.applicant)


def test_a_number_typed_after_approval_is_not_shown_beside_the_label(client):
    case = make_case("draft")
    company = update_profile(actor=case.applicant, organisation=case.application.applicant, tax_id="JP111222")
    case.submit().upload_rates().send_for_review().move(case.reviewer, "approve")
    update_profile(actor=case.applicant, organisation=company, tax_id="JP999888")
    page = f"/companies/{company.pk}/"
    for address in (
        page,
        f"/api/v1{page}",
        "/api/v1/companies/",
        "/api/v1/labels/",
        f"/api/v1/labels/{case.certificate}/",
    ):
        text = client.get(address).text
        assert ("JP111222" in text, "JP999888" in text) == (True, False), address
