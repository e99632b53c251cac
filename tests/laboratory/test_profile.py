"""What a laboratory enters about itself, on pages and through the API."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accounts.services.colleagues import remove_colleague
from emissions.services.commissions import set_frozen
from laboratory.services.equipment import change_equipment
from laboratory.services.profile import name_signatory, signatories_of
from tests.emissions.factories import make_commission
from tests.factories import make_user, refusal_of
from tests.laboratory.jobs import make_chamber, picture, receive

pytestmark = pytest.mark.django_db
PERIOD = {"body": "Body", "number": "L-1", "scope": "VOCs", "valid_from": "2024-01-01", "valid_until": "2027-01-01"}


@pytest.fixture
def analyst(client):
    client.force_login(user := make_user("laboratory"))
    return user


def test_the_pages_enter_everything(client, analyst):
    home = client.get("/laboratory/").url
    for path, values in {
        "heading/": {"address": "1 Road", "contact": "02-1234", "logo": SimpleUploadedFile("a.png", picture())},
        "accreditations/new/": PERIOD,
        "signatories/new/": {"user": analyst.pk, "title": "<b>Head</b>"},
        "chambers/new/": {"name": "Small one", "volume_m3": "0.055"},
        "instruments/new/": {"name": "GC 7", "description": "Serial 12"},
    }.items():
        assert (client.get(home + path).status_code, client.post(home + path, values).status_code) == (200, 302)
    page = client.get(home).text
    shown = ("1 Road", "02-1234", "Body L-1", "&lt;b&gt;Head", "0.055 m³", "Serial 12")
    assert [text for text in shown if text not in page] == []
    logo = Image.open(io.BytesIO(client.get(f"{home}logo.jpg").getvalue()))
    assert (logo.format, logo.size) == ("JPEG", (600, 300))

    refused = client.post(f"{home}heading/", {"address": "2 Road", "logo": SimpleUploadedFile("a.png", b"<svg/>")})
    assert (refused.status_code, "2 Road" in refused.text, "1 Road" in client.get(home).text) == (400, True, True)
    client.post(f"{home}heading/", {"remove_logo": "on"})
    assert client.get(f"{home}logo.jpg").status_code == 404


def test_the_api_does_the_same(client, analyst):
    def call(method, path, body=None):
        return getattr(client, method)(f"/api/v1/{path}/", body, content_type="application/json")

    period = call("post", "accreditations", PERIOD).json()["id"]
    assert call("patch", f"accreditations/{period}", {"number": "L-2"}).json()["error"]["code"] == "no_reason"
    assert call("patch", f"accreditations/{period}", {"number": "L-2", "reason": "Typo"}).status_code == 200
    assert call("delete", f"accreditations/{period}").status_code == 405
    chamber = call("post", "chambers", {"name": "A", "volume_m3": 1}).json()["id"]
    assert call("post", "chambers", {"name": "a", "volume_m3": 2}).json()["error"]["code"] == "name_taken"
    call("patch", f"chambers/{chamber}", {"is_retired": True})
    call("post", "instruments", {"name": "GC"})
    signatory = call("post", "signatories", {"user": analyst.pk, "title": "Head"}).json()["id"]
    own = f"laboratory-profiles/{analyst.organisations[0].pk}"
    found = call("patch", own, {"contact": "02-1234"}).json()
    assert (found["contact"], found["chambers"][0]["is_retired"], len(found["instruments"])) == ("02-1234", True, 1)
    assert [one["before"] and one["before"]["number"] for one in found["accreditation_changes"]] == [None, "L-1"]
    assert (len(found["signatories"]), call("delete", f"signatories/{signatory}").status_code) == (1, 204)
    assert call("get", own).json()["signatories"] == []

    client.force_login(make_user("laboratory"))
    assert call("patch", f"chambers/{chamber}", {"name": "Mine"}).status_code == 404
    assert call("post", "instruments", {"name": "B", "owner": analyst.organisations[0].pk}).status_code == 403


def test_only_a_present_member_is_a_signatory(analyst):
    laboratory = analyst.organisations[0]
    colleague, naming = (
        make_user("laboratory", laboratory),
        {"actor": analyst, "laboratory": laboratory, "title": "Head"},
    )
    assert refusal_of(name_signatory, user=make_user("laboratory"), **naming) == "not_a_member"
    named = name_signatory(user=colleague, **naming)
    assert list(signatories_of(laboratory)) == [named]
    remove_colleague(actor=analyst, membership=colleague.memberships.get())
    assert list(signatories_of(laboratory)) == []


def test_a_volume_that_a_sent_test_rests_on_is_fixed():
    analyst, commission = make_commission()
    chamber = make_chamber(analyst)
    receive(analyst, commission, chamber=chamber)
    assert change_equipment(actor=analyst, item=chamber, volume_m3=0.05).volume_m3 == 0.05
    set_frozen(commission, True)
    assert refusal_of(change_equipment, actor=analyst, item=chamber, volume_m3=0.5) == "volume_in_use"
