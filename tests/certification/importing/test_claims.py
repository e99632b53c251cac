import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.services.organisations import create_organisation
from certification.importing import claims
from certification.models import Claim
from certification.registry import Search
from certification.services.labels import move_label
from emicert.operations.verification import check_labels
from tests.certification.factories import PDF
from tests.certification.importing.lists import COMPANY, claim_for, hand_to_new_maker, imported_label
from tests.factories import make_user, refusal_of

pytestmark = pytest.mark.django_db


def evidence(name="proof.pdf"):
    return {"statement": "Our certificate.", "file": SimpleUploadedFile(name, PDF)}


def test_a_namesake_is_led_to_claim_and_consent_hands_the_labels_over(client):
    label, maker, rival = imported_label(), make_user(), make_user("manufacturer")
    address = label.origin.holder.get_absolute_url()
    assert address in client.get(label.get_absolute_url()).text
    client.force_login(maker)
    assert "First add your company" in client.get(address).text
    company = create_organisation(actor=maker, kind="manufacturer", name_zh=COMPANY)
    assert address in client.get("/workspace/").text and address in client.get("/imported-holders/?q=OLD0000001").text
    assert client.post(address, evidence("proof.exe")).status_code == 400
    page = client.post(address, evidence()).url
    assert client.post(address, evidence()).url == page
    rivals_claim = claim_for(rival, label)
    assert str(rival.organisations[0]) not in client.get(page).text
    assert client.get(f"/labels/{label}/manage/").status_code == 404

    client.force_login(make_user("operator"))
    assert page in client.get("/workspace/").text and page in client.get("/claims/").text
    assert str(rival.organisations[0]) in client.get(f"{page}actions/consent/").text
    assert "The names differ" in client.get(rivals_claim.get_absolute_url()).text
    assert client.get(f"{page}evidence/").getvalue() == PDF
    assert client.post(f"{page}actions/consent/", {"reason": " "}).status_code == 400
    client.post(f"{page}actions/consent/", {"reason": "The certificate agrees."})
    old_page = f"/companies/{label.holder_id}/"
    label.refresh_from_db()
    assert label.holder == label.product.owner == company and client.get(old_page).url == f"/companies/{company.pk}/"
    assert Claim.objects.get(pk=rivals_claim.pk).state == "declined"
    assert (maker.notices.count(), rival.notices.count()) == (1, 1)
    assert refusal_of(claim_for, rival, label) == "already_claimed"
    assert imported_label("OLD2").holder == company
    assert imported_label("OLD3", company="虛構塗料有限公司").holder != company
    assert not any(problem for _what, problem in check_labels())


@pytest.mark.parametrize("action", claims.OPERATORS_ACTIONS)
def test_only_an_operator_with_no_tie_decides(action):
    label, maker, rival = imported_label(), make_user("manufacturer"), make_user("manufacturer")
    claim, _rivals = claim_for(maker, label), claim_for(rival, label)
    decide = claims.OPERATORS_ACTIONS[action]
    if action == "undo":
        claims.consent_to_claim(actor=make_user("operator"), claim=claim, reason="Yes.")
    for actor in (maker, make_user("reviewer")):
        assert refusal_of(decide, actor=actor, claim=claim, reason="Yes.") == "not_an_operator"
    for company in (maker.organisations[0], rival.organisations[0]):
        operator = make_user("operator")
        operator.memberships.create(organisation=company, is_approved=False)
        assert refusal_of(decide, actor=operator, claim=claim, reason="Yes.") == "conflict_of_interest"
    operator = make_user("operator")
    assert refusal_of(decide, actor=operator, claim=claim, reason="") == "no_reason"
    decide(actor=operator, claim=claim, reason="Because.")
    assert refusal_of(decide, actor=operator, claim=claim, reason="Again.") == "wrong_state"


def test_a_wrong_consent_is_taken_back_with_its_drafts():
    label = imported_label()
    listed_company, maker = label.holder, hand_to_new_maker(label)
    assert Search(q=maker.organisations[0].name).count() == 1
    draft = move_label(actor=maker, label=label, action="renew")
    claims.undo_consent(actor=make_user("operator"), claim=Claim.objects.get(), reason="Forged.")
    label.refresh_from_db()
    draft.refresh_from_db()
    assert (label.holder, label.product.owner, draft.state) == (listed_company, listed_company, "withdrawn")
    assert Search(q=maker.organisations[0].name).count() == 0
    assert imported_label("OLD2").holder == listed_company


def test_by_api_and_not_for_strangers(client):
    label, maker = imported_label(), make_user("manufacturer")
    client.force_login(maker)
    (holder,) = client.get("/api/v1/imported-holders/?q=虛構").json()["results"]
    claiming = f"/api/v1/imported-holders/{holder['id']}/claim/"
    first = client.post(claiming, evidence()).json()["id"]
    assert client.post(f"/api/v1/claims/{first}/withdraw/").json()["state"] == "withdrawn"
    second = client.post(claiming, evidence()).json()["id"]
    for role in ("manufacturer", "laboratory", "reviewer"):
        client.force_login(make_user(role))
        for start in (f"/claims/{second}/", f"/api/v1/claims/{second}/"):
            for method, end in (("get", ""), ("get", "evidence/"), ("post", "withdraw/"), ("post", "actions/consent/")):
                assert getattr(client, method)(start + end, {"reason": "Mine."}).status_code in (403, 404)
    client.force_login(make_user("operator"))
    assert client.post(f"/api/v1/claims/{second}/withdraw/").status_code == 403
    decided = client.post(f"/api/v1/claims/{second}/actions/consent/", {"reason": "Agreed."}).json()
    assert (decided["state"], decided["rivals"]) == ("consented", [first])
    assert client.get(f"/api/v1/labels/{label}/").json()["holder"]["id"] == maker.organisations[0].pk
