"""Names, business numbers, administrators, and what an operator does to people and organisations."""

from importlib import import_module

import pytest
from django.apps import apps
from django.test import Client

from accounts import audit
from accounts.business_numbers import checked_number, is_mistyped
from accounts.models import Invitation, Membership, Organisation, User
from accounts.services import admissions, colleagues, people
from accounts.services.administrators import set_administrator
from accounts.services.organisations import create_organisation
from accounts.services.tokens import create_token
from body.identity import remember
from body.models import Identity
from tests.factories import PASSWORD, make_organisation, make_user, refusal_of

pytestmark = pytest.mark.django_db
JSON = "application/json"


def as_(person):
    client = Client()
    client.force_login(person)
    return client


def fresh(row):
    return type(row).objects.get(pk=row.pk)


def invited(host, **options):
    guest = make_user()
    invitation = colleagues.invite(actor=host, organisation=host.organisations[0], email=guest.email, **options)
    colleagues.accept_invitation(actor=guest, invitation=invitation)
    return guest, guest.memberships.get()


def test_the_digits_of_a_business_number():
    assert not any(
        map(is_mistyped, ["12345670", "12345671", "12345675", "04595257", "", "CZ12345678", "1234567890123"])
    )
    assert all(map(is_mistyped, ["12345678", "12345672", "04595253", "4595257", "TW 1234-5678", "１２３４５６７８"]))
    assert checked_number("TW ０459-5257", stored="") == "04595257"
    maker = make_user("manufacturer", make_organisation("manufacturer", tax_id="12345678"))
    address, client = f"/api/v1/organisations/{maker.organisations[0].pk}/", as_(maker)
    assert client.patch(address, {"tax_id": "12345678", "about": "Stored long ago."}, JSON).status_code == 200
    assert client.patch(address, {"tax_id": "12345672"}, JSON).json()["error"]["code"] == "bad_business_number"


def test_a_taken_name_is_refused_until_an_operator_frees_it():
    squatter, real, operator = make_user(), make_user(), make_user("operator")
    taken = create_organisation(actor=squatter, kind="manufacturer", name_en="Fictional Boards Ltd", name_zh="臺灣虛構")
    remember(Identity(pk=1, name_en="Sample & Body", contact_email="help@example.test"))
    for names in (
        {"name_en": "Fictional Boards Ltd."},
        {"name_zh": "Fіctional\u200b Boards"},
        {"name_en": "Quite another", "name_zh": "台湾虚构有限公司"},
    ):
        error = as_(real).post("/api/v1/organisations/", {"kind": "manufacturer", **names}).json()["error"]
        assert (error["code"], "Sample & Body (help@example.test)" in error["message"]) == ("name_taken", True)
    assert refusal_of(create_organisation, actor=real, kind="manufacturer", name_en="\u200b.") == "no_name"
    assert create_organisation(actor=squatter, kind="manufacturer", name_en="FICTIONAL BOARDS") == taken

    admissions.exclude(actor=operator, subject=taken, reason="Not the registered company.")
    assert refusal_of(create_organisation, actor=squatter, kind="manufacturer", name_zh="臺灣虛構") == "excluded"
    assert create_organisation(actor=real, kind="manufacturer", name_en="Fictional Boards Ltd") != taken
    imported = make_organisation("manufacturer", name_en="Imported Holder Ltd")
    assert create_organisation(actor=make_user(), kind="manufacturer", name_en="Imported Holder") != imported


def test_an_operator_sees_a_lookalike_and_declines_it():
    make_user("laboratory", make_organisation("laboratory", name_en="Example Testing Laboratory"))
    asker, client = make_user(), as_(make_user("operator"))
    laboratory = create_organisation(actor=asker, kind="laboratory", name_en="Example Testing Laboratories")
    page = f"/operations/organisations/{laboratory.pk}/"
    assert "similar name: Example Testing Laboratory" in client.get(f"{page}admit/").text
    assert client.post(f"{page}admit/").status_code == client.post(f"{page}exclude/").status_code == 400
    assert list(client.get(f"/api/v1/directory/organisations/{laboratory.pk}/").json()["warnings"]) == ["near_namesake"]

    client.post(f"{page}exclude/", {"reason": "No accreditation."})
    assert "Laboratories</a>" not in client.get("/operations/approvals/").text
    assert client.get("/api/v1/laboratories/").json()["count"] == 1
    assert "No accreditation." in client.get(page).text
    assert "No accreditation." in as_(asker).get("/notices/").text
    assert "has yet to approve" not in as_(asker).get("/workspace/").text

    assert create_organisation(actor=asker, kind="laboratory", name_en=laboratory.name_en).admission == "waiting"
    client.post(f"{page}admit/", {"acknowledged": "near_namesake"})
    assert fresh(asker).roles == {"laboratory"}


def test_reviewers_join_one_body_and_its_first_is_its_administrator():
    first, second, operator = make_user(), make_user(), make_user("operator")
    body = create_organisation(actor=first, kind="certification_body", name_en="Sample Body")
    assert create_organisation(actor=second, kind="certification_body", name_en="SAMPLE BODY Ltd") == body
    Organisation.objects.update(about="Private")
    assert as_(second).get(f"/api/v1/organisations/{body.pk}/").json()["about"] == ""
    for person in (second, first):
        admissions.admit(actor=operator, subject=person.memberships.get())
    assert [one.user for one in body.memberships.filter(is_administrator=True)] == [second]
    colleagues.remove_colleague(actor=second, membership=first.memberships.get())
    assert [one["user"] for one in as_(operator).get("/api/v1/reviewers/").json()["results"]] == [second.pk]
    assert first.email not in as_(operator).get("/operations/approvals/").text
    admissions.exclude(actor=operator, subject=body, reason="Closed.")
    assert refusal_of(admissions.admit, actor=operator, subject=first.memberships.get()) == "organisation_disabled"


def test_only_administrators_add_and_remove_and_there_is_always_one():
    founder = make_user("manufacturer")
    company, own = founder.organisations[0], founder.memberships.get()
    (clerk, clerks), (late, lates) = invited(founder), invited(founder)
    waiting = colleagues.invite(actor=founder, organisation=company, email="new@example.test")
    for service, given in (
        (colleagues.invite, {"organisation": company, "email": "a@example.test"}),
        (colleagues.cancel_invitation, {"invitation": waiting}),
        (colleagues.remove_colleague, {"membership": lates}),
        (set_administrator, {"membership": clerks, "is_administrator": True}),
    ):
        assert refusal_of(service, actor=clerk, **given) == "not_an_administrator"
    for path in (f"/organisations/{company.pk}/invite/", f"/memberships/{lates.pk}/end/"):
        assert as_(clerk).get(path).status_code == 403
        assert path not in as_(clerk).get(company.get_absolute_url()).text
        assert path in as_(founder).get(company.get_absolute_url()).text
    assert refusal_of(set_administrator, actor=founder, membership=own, is_administrator=False) == "last_administrator"

    page = as_(founder).get(f"/memberships/{own.pk}/end/").text
    assert "New administrator (1)" in page and "new@example.test" in page
    as_(founder).post(f"/memberships/{own.pk}/end/", {"reason": "Retired."})
    assert (fresh(clerks).is_administrator, fresh(lates).is_administrator) == (True, False)
    assert not Invitation.objects.exists()
    assert as_(founder).get(f"/api/v1/organisations/{company.pk}/").status_code == 404
    assert "has yet to approve" not in as_(founder).get("/workspace/").text
    assert refusal_of(create_organisation, actor=founder, kind="manufacturer", name_en=company.name_en) == "name_taken"

    again = colleagues.invite(actor=clerk, organisation=company, email=founder.email)
    colleagues.accept_invitation(actor=founder, invitation=again)
    assert not fresh(own).is_administrator
    as_(clerk).post(f"/api/v1/colleagues/{lates.pk}/administrator/", {"is_administrator": True})
    assert as_(late).post(f"/api/v1/colleagues/{clerks.pk}/end/", {"reason": "Left."}).status_code == 204
    assert invited(late, is_administrator=True)[1].is_administrator


def test_disabling_stops_sessions_and_tokens_and_an_operator_appoints_a_successor():
    maker, operator, heir = make_user("manufacturer"), make_user("operator"), make_user()
    company, open_page, idle, client = maker.organisations[0], as_(maker), as_(maker), as_(operator)
    token = {"Authorization": f"Bearer {create_token(actor=maker, name='LIMS')}"}
    appoint = f"/api/v1/directory/organisations/{company.pk}/administrator/"
    assert client.post(appoint, {"email": heir.email, "reason": "Asked."}).json()["error"]["code"] == "not_needed"
    touched = client.get(f"/api/v1/directory/people/{maker.pk}/removal/").json()["touched"]
    assert {one["code"]: one["count"] for one in touched} == {"deserted": 1, "tokens": 1}

    client.post(f"/operations/people/{maker.pk}/disable/", {"reason": "Stolen password."})
    assert open_page.get("/account/").status_code == 302
    assert Client().get("/api/v1/me/", headers=token).status_code == 401
    signing_in = Client().post("/accounts/login/", {"login": maker.email, "password": PASSWORD}, follow=True)
    assert "has been disabled" in signing_in.text and "disabled" in maker.notices.get().text
    assert "Appoint an administrator" in client.get(f"/operations/organisations/{company.pk}/").text
    assert client.post(appoint, {"email": operator.email, "reason": "Me."}).status_code == 403
    client.post(f"/operations/organisations/{company.pk}/administrator/", {"email": heir.email, "reason": "By letter."})
    colleagues.accept_invitation(actor=heir, invitation=Invitation.objects.get())
    assert heir.memberships.get().is_administrator

    assert client.post(f"/api/v1/directory/people/{maker.pk}/restore/", {"reason": "Reset."}).json()["is_active"]
    assert fresh(maker).roles == {"manufacturer"}
    assert (idle.get("/account/").status_code, Client().get("/api/v1/me/", headers=token).status_code) == (302, 401)
    assert "Stolen password." in client.get(f"/operations/people/{maker.pk}/").text


def test_no_operator_decides_on_themselves_and_one_always_remains():
    first = make_user("operator")
    assert refusal_of(people.disable_person, actor=first, person=first, reason="x") == "last_operator"
    second = make_user("operator")
    assert refusal_of(people.disable_person, actor=first, person=first, reason="x") == "own_request"
    assert refusal_of(people.disable_person, actor=first, person=second, reason=" ") == "no_reason"
    people.disable_person(actor=first, person=second, reason="Left.")
    assert (
        refusal_of(people.disable_person, actor=second, person=first, reason="At the same moment.") == "last_operator"
    )
    own = create_organisation(actor=first, kind="manufacturer", name_en="The operator's own")
    assert refusal_of(admissions.exclude, actor=first, subject=own) == "own_request"


def test_finding_people_and_organisations_and_changing_ones_name():
    company = make_organisation("manufacturer", name_zh="臺灣虛構股份有限公司", tax_id="04595257")
    maker, client = make_user("manufacturer", company), as_(make_user("operator"))
    make_user("laboratory")
    as_(maker).post("/account/name/", {"name": "Dvořák"})
    assert as_(maker).patch("/api/v1/me/", {"name": "範例 Dvořák"}, JSON).json()["name"] == "範例 Dvořák"
    assert as_(maker).patch("/api/v1/me/", {"name": "\u200b"}, JSON).status_code == 400
    assert audit.history_of(maker).first().details["changes"] == {"name": ["Example manufacturer", "Dvořák"]}
    for query, expected in {
        "people/?q=dvorak 范例": [maker.pk],
        "people/?role=manufacturer&status=active": [maker.pk],
        "people/?status=disabled": [],
        "organisations/?q=台湾虚构有限公司": [company.pk],
        "organisations/?q=0459": [company.pk],
        "organisations/?kind=manufacturer&status=approved": [company.pk],
        "organisations/?status=waiting": [],
    }.items():
        assert [one["id"] for one in client.get(f"/api/v1/directory/{query}").json()["results"]] == expected, query
        assert [one.pk for one in client.get(f"/operations/{query}").context["page"]] == expected, query
    assert client.get("/operations/people/?status=odd").status_code == 400


@pytest.mark.parametrize("role", ["manufacturer", "reviewer"])
def test_the_directory_is_for_operators_only(role):
    other, client = make_user("reviewer"), as_(make_user(role))
    person, body, tie = other.pk, other.organisations[0].pk, other.memberships.get().pk
    paths = f"""people/ people/{person}/ people/{person}/disable/ people/{person}/restore/ organisations/
        organisations/{body}/ organisations/{body}/admit/ organisations/{body}/exclude/
        organisations/{body}/administrator/""".split()
    addresses = [prefix + path for prefix in ("/operations/", "/api/v1/directory/") for path in paths]
    addresses += [f"/operations/reviewers/{tie}/{verb}/" for verb in ("admit", "exclude")]
    addresses += [f"/api/v1/{path}/removal/" for path in (f"reviewers/{tie}", f"directory/people/{person}")]
    assert {method(address).status_code for address in addresses for method in (client.get, client.post)} == {403}


def test_the_upgrade_tells_those_put_out_from_those_who_wait():
    gone, waiting = (make_user("reviewer").memberships.get() for _ in range(2))
    laboratory = make_organisation("laboratory", is_approved=False)
    Membership.objects.update(is_approved=False)
    for subject, actions in ((gone, "join leave"), (waiting, "leave join"), (laboratory, "approve withdraw_approval")):
        for action in actions.split():
            audit.record(actor=User.objects.first(), action=action, subject=subject)
    import_module("accounts.migrations.0004_earlier_exclusions").mark_exclusions(apps, None)
    assert [fresh(one).admission for one in (gone, waiting, laboratory)] == ["ended", "waiting", "withdrawn"]
