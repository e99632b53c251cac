import json

import pytest
from django.db import IntegrityError
from django.urls import reverse

from certification.families.coverage import models_of
from certification.importing.claims import undo_consent
from certification.importing.describing import describe_for_case, describe_for_retest
from certification.importing.services import apply_import, preview_import
from certification.label_page.peers import standing_in_category
from certification.models import Certificate, Claim
from certification.rechecks import labels_not_rechecked
from certification.registry import Search
from certification.requirements import required_documents
from certification.services.announcements import remind_of_expiry
from certification.services.applications import start_application
from certification.services.certificates import last_valid_day
from certification.services.labels import move_label
from certification.services.misuse import report_misuse
from certification.services.products import update_product
from certification.statistics import overview
from emicert.operations.verification import check_labels
from emissions.models import Category
from tests.certification.factories import Case, make_label
from tests.certification.importing.lists import HEADINGS, day, hand_to_new_maker, imported_label, listed, row
from tests.factories import make_user, refusal_of

pytestmark = pytest.mark.django_db
DRY_WALL = {"category": "wall", "material_class": "dry"}


def is_verified():
    return not any(problem for _what, problem in check_labels())


def renewal_of(label):
    maker = hand_to_new_maker(label)
    return Case(
        move_label(actor=maker, label=label, action="renew"), maker, make_user("laboratory"), make_user("reviewer")
    )


def describe(case, **more):
    describe_for_case(actor=case.applicant, application=case.application, **DRY_WALL, is_plasticised=False, **more)
    return case


def test_it_cannot_be_given_a_grade():
    imported_label()
    with pytest.raises(IntegrityError):
        Certificate.objects.update(grade="E1")


def test_it_says_everywhere_that_nothing_was_measured(client):
    measured, label = make_label().certificate, imported_label("OLD1(續)", category="牆壁類", end=30)
    for address in (
        "/registry/?q=OLD1（續）", "/labels/OLD1/", "/labels/old1（續）/", "/verify/OLD1/", "/verify/OLD1(續)/",
        "/labels/OLD1/badge.svg", f"/companies/{label.holder_id}/", "/registry/compare/?label=OLD1",
        f"/registry/compare/?label=OLD1&label={measured}", "/rooms/?find_walls=水性漆",
    ):  # fmt: skip
        response = client.get(address)
        assert response.status_code == 200 and "no measurements" in response.text.lower(), address
    assert "/labels/OLD1/" in client.get("/sitemap-1.xml").text
    for order in ("hcho", "tvoc"):
        assert Search(sort=order)[0:2] == [measured, label]
    assert (Search(level="unmeasured")[0:2], Search(level="low")[0:2]) == ([label], [measured])
    assert standing_in_category(measured)["labels"] == 1 and labels_not_rechecked() == 0
    figures = overview(make_user("operator"))
    assert (figures["valid_labels"], figures["valid_without_measurements"]) == (2, 1)
    assert report_misuse(number="old1(續)", seen_at="A shop", description="Another paint.").label == label

    exported, exported_measured = json.loads(client.get("/registry/labels.json").getvalue())
    unknown = ["scheme", "hcho_mg_m2_h", "tvoc_mg_m2_h", "hcho_is_detection_limit"]
    assert [exported[key] for key in unknown] == [None] * 4 and exported["is_measured"] is False
    assert exported_measured["hcho_is_detection_limit"] is False and exported_measured["is_measured"] is True
    in_list, alone = client.get("/api/v1/labels/").json()["results"][0], client.get("/api/v1/labels/OLD1(續)/").json()
    for shown in (in_list, alone):
        assert [shown[key] for key in ("is_measured", "scheme", "hcho_rate", "grade")] == [False, None, None, ""]
        assert (shown["product"]["material_class"], shown["product"]["is_plasticised"]) == ("", None)
    assert (alone["result"], alone["in_category"]) == (None, {})

    maker = hand_to_new_maker(label)
    remind_of_expiry()
    assert "Apply to renew it" in " ".join(maker.notices.latest("pk").particulars["en"])


def test_one_that_starts_later_is_not_valid_today(client):
    label, started = imported_label(start=1), imported_label("OLD2", start=0)
    assert label.status == "not_yet_valid" and list(Certificate.objects.valid()) == [started]
    assert (Search(status="valid")[0:2], Search(status="not_yet_valid")[0:2]) == ([started], [label])
    assert "not certified before then" in client.get(f"/verify/{label}/").text


def test_it_is_suspended_and_revoked_like_any_other_but_not_changed():
    label, revoked = imported_label(), imported_label("OLD2", status="廢止")
    maker, reviewer = hand_to_new_maker(label), make_user("reviewer")
    for action in ("add_models", "change"):
        assert refusal_of(move_label, actor=maker, label=label, action=action) == "renew_first"
    assert refusal_of(update_product, actor=maker, product=label.product, name_zh="別的漆") == "product_fixed"
    assert (
        refusal_of(move_label, actor=maker, label=revoked, action="appeal_revocation", reason="No.")
        == "decided_elsewhere"
    )
    for action, status in (("suspend", "suspended"), ("reinstate", "valid"), ("revoke", "revoked")):
        move_label(actor=reviewer, label=label, action=action, reason="Because.")
        assert label.status == status and is_verified()
    move_label(actor=make_user("reviewer"), label=label, action="undo_revocation", reason="The wrong label.")
    assert label.status == "valid" and is_verified()


@pytest.mark.parametrize(("days_left", "starts_in"), [(900, 0), (30, 31)])
def test_a_renewal_asks_what_the_list_lacked_and_makes_it_measured(client, days_left, starts_in):
    case = renewal_of(imported_label("OLD1(續)", end=days_left))
    page = f"/applications/{case.application.pk}"
    assert refusal_of(case.submit) == "not_described"
    client.force_login(case.applicant)
    assert client.get(f"{page}/details/").url == f"{page}/product/"
    assert client.post(f"{page}/product/", DRY_WALL).status_code == 400
    assert client.post(f"/api/v1{page}/product/", DRY_WALL, "application/json").status_code == 400
    client.post(f"{page}/product/", {**DRY_WALL, "is_plasticised": "True", "model_names": "P-1\nP-2"})
    case.submit(proposal={})
    assert "phthalates" in required_documents(case.application)
    assert "P-1" not in client.get("/labels/OLD1/").text
    assert refusal_of(case.move, case.laboratory, "send_for_review") == "no_test"
    assert (
        refusal_of(undo_consent, actor=make_user("operator"), claim=Claim.objects.get(), reason="No.")
        == "already_applied"
    )
    case.upload_rates().send_for_review().move(case.reviewer, "approve")

    label = case.certificate
    assert (label.number, label.hcho_rate, label.category, label.product.model_list) == (
        "OLD1",
        0.01,
        "wall",
        ["P-1", "P-2"],
    )
    assert (label.valid_from, label.valid_until) == (day(-400), last_valid_day(day(starts_in), 4))
    assert "No measurements" not in client.get("/labels/OLD1/").text and is_verified()
    assert client.get("/rooms/?material_1=OLD1").status_code == 200
    assert refusal_of(case.move_label, case.applicant, "renew") == "too_early"
    assert case.move_label(case.applicant, "add_models")


def test_an_expired_one_needs_a_new_application_which_asks_the_same():
    label = imported_label(end=-1)
    maker = hand_to_new_maker(label)
    assert refusal_of(move_label, actor=maker, label=label, action="renew") == "expired"
    draft = start_application(actor=maker, product=label.product)
    case = Case(draft, maker, make_user("laboratory"), make_user("reviewer"))
    assert refusal_of(case.submit) == "not_described"
    describe(case).submit().upload_rates().send_for_review().move(case.reviewer, "approve")
    assert case.certificate != label and case.certificate.category == "wall" and is_verified()


def test_a_failed_renewal_suspends_it_until_a_retest_passes():
    case = describe(renewal_of(imported_label())).submit().upload_rates(hcho=5).send_for_review()
    assert refusal_of(case.move, case.reviewer, "approve") == "not_a_pass"
    case.move(case.reviewer, "reject", reason="Over the limit.")
    assert (case.certificate.status, case.certificate.is_measured) == ("suspended", False)
    assert refusal_of(case.move_label, case.reviewer, "reinstate") == "failed_retest"
    case.move_label(case.reviewer, "order_surveillance").upload_rates().send_for_review().move(case.reviewer, "approve")
    case.move_label(case.reviewer, "reinstate")
    label = case.certificate
    assert (label.status, label.hcho_rate, label.valid_until, is_verified()) == ("valid", 0.01, day(900), True)


def test_an_unclaimed_label_can_be_retested_once_a_reviewer_has_described_it(client):
    label, reviewer, analyst = imported_label(), make_user("reviewer"), make_user("laboratory")
    order = {"action": "order_surveillance", "reason": "A complaint.", "laboratory": analyst.organisations[0]}
    assert refusal_of(move_label, actor=reviewer, label=label, **order) == "not_described"
    assert refusal_of(describe_for_retest, actor=make_user("operator"), label=label, **DRY_WALL) == "not_your_move"
    client.force_login(reviewer)
    assert f"/labels/{label}/product/" in client.get(f"/labels/{label}/manage/").text
    assert client.post(f"/labels/{label}/product/", {**DRY_WALL, "material_class": "wet"}).status_code == 302
    assert client.post(f"/api/v1/labels/{label}/product/", DRY_WALL).status_code == 204
    retest = Case(move_label(actor=reviewer, label=label, **order), None, analyst, reviewer)
    assert client.post(f"/api/v1/labels/{label}/product/", {**DRY_WALL, "material_class": "wet"}).status_code == 400
    retest.upload_rates(hcho=5).send_for_review().move(reviewer, "reject", reason="Over the limit.")
    maker = hand_to_new_maker(label)
    retest.move(maker, "appeal", reason="It was not ours.")
    assert (label.status, retest.application.state) == ("suspended", "appealed")


def test_a_draft_changes_nothing_that_the_public_reads(client):
    describe(renewal_of(imported_label("OLD1", category="塗料類")))
    product = client.get("/api/v1/labels/OLD1/").json()["product"]
    assert (product["category"], product["material_class"]) == ("paint", "")
    for page in ("/labels/OLD1/", "/verify/OLD1/"):
        assert f"<dd>{Category.PAINT.label}</dd>" in client.get(page).text


def test_plasticisers_cannot_be_unsaid_once_it_has_gone_to_a_laboratory():
    case = renewal_of(imported_label())
    describe_for_case(actor=case.applicant, application=case.application, **DRY_WALL, is_plasticised=True)
    case.submit().move(case.applicant, "withdraw")
    assert refusal_of(describe, case.move_label(case.applicant, "renew")) == "already_tested"


def test_a_number_with_slashes_is_found_as_it_was_listed(client):
    label = imported_label("GB/2020/001")
    assert client.get("/verify/", {"number": "gb/2020/001"}).url == "/verify/GB-2020-001/"
    assert "GB/2020/001" in client.get(label.get_absolute_url()).text
    assert Search(q="GB/2020/001")[0:2] == [label]


def test_listed_models_are_previewed_and_a_renewal_must_stand_for_them(client):
    content = listed(row("OLD1") + ",P-1、<P-2>", headings=f"{HEADINGS},Models")
    source = preview_import(actor=None, content=content, name="list.csv")
    client.force_login(make_user("operator"))
    assert "&lt;P-2&gt;" in client.get(source.get_absolute_url()).text
    apply_import(actor=None, source=source)
    (label,) = Search(q="P-1")[0:2]
    case = describe(renewal_of(label), model_names="P-3").submit()
    assert models_of(case.application) == ["P-1", "<P-2>", "P-3"]


def test_the_planner_takes_it_as_unknown_and_the_rest_as_a_floor(client):
    measured, _label = make_label(hcho=0.04).certificate.number, imported_label("OLD1")

    def plan(*codes, **more):
        body = {"materials": [{"code": code, "area_m2": 40, "installed_on": day(-10)} for code in codes], **more}
        return client.post("/api/v1/room-plans/", body, "application/json").json()

    known, mixed, alone = plan(measured), plan(measured, "old1(續)"), plan("OLD1")
    assert mixed["compounds"]["HCHO"]["concentration"] == known["compounds"]["HCHO"]["concentration"]
    reading = {"value": 0.02, "unit": "mg/m³", "measured_on": day(0), "temperature_c": 25, "relative_humidity_pct": 50}
    readings = [reading | {"compound": name, "method": "laboratory"} for name in ("HCHO", "TVOC")]
    for found in (mixed, alone, plan("OLD1", readings=readings)):
        assert (found["likely_on"], found["cautious_on"], found["air_change_needed"]) == (None, None, None)
        assert found["outcome"] == "unknown" and found["unknown"]["HCHO"] == found["unknown"]["TVOC"] == ["OLD1"]
        assert "No measurements are held for 水性漆 (OLD1)" in " ".join(found["explanation"])
        assert not any(one["cautious_on"] for one in found["by_air_change"])
    for query in ("material_1=OLD1", f"material_1=OLD1&material_2={measured}"):
        assert "No measurements held" in client.get(f"/rooms/?{query}").text
        for address in (reverse("rooms:details"), *(reverse("rooms:download", args=[one]) for one in ("csv", "pdf"))):
            assert client.get(f"{address}?{query}").status_code == 200
