import pytest
from django.core.management.sql import emit_post_migrate_signal

from accounts.services.colleagues import update_profile
from certification.applicants.records import record_approval
from certification.models import Certificate, LabelSearch, Particulars
from certification.registry import Search
from certification.search import rebuild_entries
from emissions.database import find_listings
from emissions.models import Listing, Material
from tests.certification.factories import make_label

pytestmark = pytest.mark.django_db


def numbers(q, **more):
    return [label.number for label in Search(q=q, **more)[:20]]


def copy_of(label, number, *, state="active", category="other", holder=None, **product):
    holder = holder or label.holder
    material = Material.objects.create(owner=holder, category=category, material_class="dry", **product)
    dates = {"valid_from": label.valid_from, "valid_until": label.valid_until}
    kept = {"holder": holder, "product": material, "category": category, "state": state}
    Certificate.objects.create(number=number, listed_number=number, **kept, **dates)


def test_the_best_match_comes_first(client):
    label = make_label(name_en="Tile", name_zh="").certificate
    company = type(label.holder).objects.create(kind="manufacturer", name_en="Fictional Paint Works")
    copy_of(label, "PAINT", name_en="Putty", state="revoked")
    copy_of(label, "WHOLE", name_en="Paint")
    copy_of(label, "NAME", name_en="Snow paint", category="paint")
    copy_of(label, "ENDED", name_en="Snow paint", category="paint", state="revoked")
    copy_of(label, "MODEL", name_en="Putty", model_names="paint-7")
    copy_of(label, "COMPANY", name_en="Putty", holder=company)
    copy_of(label, "SYNONYM", name_zh="乳膠漆")
    copy_of(label, "CATEGORY", name_en="Snow", category="paint")
    copy_of(label, "INSIDE", name_en="Repaintable")
    rebuild_entries(Certificate.objects.all())
    best = ["PAINT", "WHOLE", "NAME", "ENDED", "MODEL", "COMPANY", "SYNONYM", "CATEGORY", "INSIDE"]
    assert numbers("paint") == numbers("piant") == best
    assert numbers("paint", sort="newest")[:2] == ["INSIDE", "CATEGORY"]
    assert (numbers("乳胶漆"), numbers("paint", category="paint")) == (["SYNONYM"], ["NAME", "ENDED", "CATEGORY"])
    for one in Certificate.objects.filter(number__in=best).exclude(number="ENDED"):
        Listing.objects.create(material=one.product, code=one.number, is_reference=False)
    reference = Material.objects.create(reference_code="R", name_zh="油漆", category="paint")
    Listing.objects.create(material=reference, code="R", is_reference=True)
    assert [one.code for one in find_listings(q="paint")] == [*best[:3], *best[4:6], "R", *best[6:]]
    assert [row["number"] for row in client.get("/api/v1/labels/?q=paint").json()["results"]] == best


def test_every_page_shares_the_search_and_tells_of_a_slip(client):
    number = make_label(name_zh="普通合板", name_en="Zephyr <i>").certificate.number
    pages = ["/registry/?q=", "/database/?q=", "/rooms/materials/?q=", "/rooms/?find=", "/verify/?number="]
    for page in pages:
        texts = {typed: client.get(page + typed).text for typed in ("夾板", "zephir", "granite")}
        assert [number in text for text in texts.values()] == [True, True, False], page
        told = ["Showing results for <strong>zephyr</strong>" in text for text in texts.values()]
        assert (told, "<i>" in texts["zephir"]) == ([False, True, False], False), page
    for page in pages[:3]:
        texts = [client.get(page + typed).text for typed in (f"{number}(續)", number[:-1], f"X{number[1:]}")]
        assert [number in text for text in texts] == [True, True, False], page
        assert ["compare every character" in text for text in texts] == [False, True, False], page
    for route in ("labels", "listings"):
        answers = [client.get(f"/api/v1/{route}/", {"q": typed}).json() for typed in ("plywod", "plywood")]
        assert [(one["count"], one["corrected_q"]) for one in answers] == [(1, "plywood"), (1, "")]


def test_verification_offers_labels_but_vouches_for_nothing_typed(client):
    case = make_label(name_en="Zephyr")
    number = case.certificate.number
    for typed in ("Zephyr", number.replace("0", "O", 1), number[:-1]):
        response = client.get("/verify/", {"number": typed})
        page = response.text.partition("<main")[2].partition("</main>")[0]
        assert (response.status_code, f'href="/verify/{number}/"' in page) == (404, True)
        assert "valid" not in page.lower()
        assert ("not certified here" in page) == (typed != "Zephyr")
    case.move_label(case.reviewer, "suspend")
    assert "Suspended" in client.get("/verify/?number=Zephyr").text


def test_only_the_business_number_that_the_public_sees_is_found():
    case = make_label()
    company = case.application.applicant

    def found_after(number):
        update_profile(actor=case.applicant, organisation=company, tax_id=number)
        return [Search(q=one).count() for one in ("04595257", "JP111222")]

    assert found_after("04595257") == [0, 0]
    company.refresh_from_db()
    record_approval(case.application)
    assert Search(q="04595257").count() == 1
    assert found_after("JP111222") == [1, 0]
    assert found_after("") == [0, 0]
    Particulars.objects.all().delete()  # as for a label of release 0.1.0
    assert found_after("JP111222") == [0, 1]


def test_migrating_rebuilds_entries_that_are_outdated_or_missing():
    old, missing = (make_label(name_zh="合板").certificate for _ in range(2))
    LabelSearch.objects.filter(label=old).update(text="合板", grams="合 合板 板")  # as release 0.1.0 stored it
    LabelSearch.objects.filter(label=missing).delete()
    assert numbers("plywood") == []
    emit_post_migrate_signal(0, False, "default")
    assert numbers("plywood") == [missing.number, old.number]
