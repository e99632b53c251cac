import csv
import hashlib
import io
import zipfile
from datetime import timedelta

import pytest
import time_machine
from django.core import mail
from django.utils import timezone

from accounts.audit import trail_for
from accounts.models import Notice, Organisation
from accounts.services.notices import sweep_mail
from certification.corrections.labels import correct_label
from certification.handover.laboratories import release_if_stranded
from certification.handover.listing import case_listing
from certification.models import Application, Draw, Pick
from certification.services.case_file import add_comment
from certification.services.labels import move_label
from certification.services.moves import move_case
from certification.surveillance.letters import remind_of_overdue
from certification.surveillance.population import population_today
from certification.surveillance.services import draw_sample, excuse_pick, order_pick
from emicert.operations.verification import check_draws
from laboratory.services.correspondence import send_message
from laboratory.services.specimens import record_specimen
from tests.certification.factories import Case, make_label
from tests.certification.importing.lists import hand_to_new_maker, imported_label
from tests.factories import join, make_user, refusal_of

pytestmark = pytest.mark.django_db
SHOP = "Buy it in a shop"


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def draw(actor, **given):
    return draw_sample(actor=actor, **{"due_on": in_days(30), "instructions": SHOP, "is_unannounced": True} | given)


def read(client, user, address):
    client.force_login(user)
    response = client.get(address)
    if not address.endswith(".zip") or response.status_code != 200:
        return response.status_code, response.text
    with zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content))) as archive:
        return 200, "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".json"))


def places_of(case):
    job = case.commission_id
    both = (f"/applications/{case.pk}/", f"/commissions/{job}/")
    return [*both, *(f"/api/v1{one}" for one in (*both, f"/jobs/{job}/")), f"/applications/{case.pk}/dossier.zip"]


def told(user):
    mail.outbox.clear()
    sweep_mail()
    return " ".join(letter.body for letter in mail.outbox if letter.to == [user.email])


def test_a_label_is_weighed_by_its_worst_test_against_its_own_grade():
    graded, low, suspended = make_label(0.0165, 0.01, scheme="tw-graded"), make_label(), make_label()
    imported = imported_label()
    suspended.move_label(suspended.reviewer, "suspend")

    def weights():
        return {one["id"]: (one["pct_of_limit"], one["weight"]) for one in population_today()}

    assert graded.certificate.grade == "E2"
    assert weights() == {
        graded.certificate.pk: (82.5, 4),
        low.certificate.pk: (12.5, 1),
        imported.pk: (None, 4),
    }
    retest = low.move_label(low.reviewer, "order_surveillance").upload_rates(0.011, 0.14).send_for_review()
    retest.move(low.reviewer, "approve")
    assert weights()[low.certificate.pk] == (73.7, 4)


def test_a_draw_is_final_and_an_auditor_can_repeat_it_from_the_export(client):
    cases, operator = [make_label(hcho) for hcho in (0.01, 0.045, 0.06)], make_user("operator")
    client.force_login(operator)
    form = {"share_pct": "34", "instructions": SHOP, "due_on": in_days(30), "seed": "chosen"}
    assert client.post("/surveillance/draws/new/", {**form, "count": 1}).status_code == 400
    assert [client.post("/surveillance/draws/new/", form).status_code for _ in range(2)] == [302, 409]
    first = Draw.objects.get()
    assert (first.size, len(first.seed)) == (2, 64)
    rows = list(csv.DictReader(io.StringIO(client.get(f"{first.get_absolute_url()}record.csv").text.lstrip("\ufeff"))))

    def lowest(row):
        texts = (f"{row['seed']}:{row['number']}:{ticket + 1}" for ticket in range(int(row["weight"])))
        return min(hashlib.sha256(text.encode()).hexdigest() for text in texts)

    redrawn = {row["number"] for row in sorted(rows, key=lowest)[:2]}
    assert (
        redrawn
        == {row["number"] for row in rows if row["picked"] == "1"}
        == {p.label.number for p in first.picks.all()}
    )
    assert "was drawn by" in told(cases[0].reviewer)

    assert refusal_of(draw, operator, count=1, follows=first.pk) == "no_reason"
    assert refusal_of(draw, operator, count=2, follows=first.pk, reason="More.") == "impossible_size"
    assert refusal_of(draw, cases[0].applicant, count=1) == "not_your_move"
    more = {"count": 1, "follows": first.pk, "reason": "More.", "instructions": SHOP, "is_unannounced": False}
    second = client.post("/api/v1/draws/", {**more, "due_on": in_days(9)}, "application/json").json()
    assert (second["number"], second["record"]["reason"], second["picks"][0]["label"] in redrawn) == (2, "More.", False)

    assert "gives the same labels" in client.get(f"{first.get_absolute_url()}check/", follow=True).text
    first.picks.first().delete()
    assert client.get(f"/api/v1/draws/{first.pk}/check/").json() == {"is_reproduced": False}
    assert [bool(problem) for _name, problem in check_draws()] == [True, False]


def test_a_pick_follows_its_case_and_is_chased_when_late(client):
    good, bad, gone = cases = [make_label() for _ in range(3)]
    reviewer, laboratory = good.reviewer, good.laboratory.organisations[0]
    sample = draw(reviewer, share_pct=100)

    def pick(case):
        return Pick.objects.get(label=case.certificate)

    def retest(case):
        return Case(pick(case).case, case.applicant, good.laboratory, reviewer)

    def statuses():
        return [pick(case).status for case in cases]

    client.force_login(reviewer)
    address = f"{sample.get_absolute_url()}picks/{good.certificate.pk}/order/"
    form = {field.name: field.value() for field in client.get(address).context["form"]} | {"laboratory": laboratory.pk}
    assert [client.post(address, form).status_code for _ in range(2)] == [302, 409]
    order = {"label": bad.certificate.number, "laboratory": laboratory.pk}
    assert client.post(f"/api/v1/draws/{sample.pk}/order/", order).json()["status"] == "ordered"
    assert (statuses(), pick(bad).case.is_concealed) == (["ordered", "ordered", "to_order"], True)
    assert refusal_of(excuse_pick, actor=reviewer, pick=pick(bad), reason="No.") == "wrong_state"
    retest(bad).move(reviewer, "cancel", reason="Wrong shop.")
    assert pick(bad).status == "to_order"
    order_pick(actor=reviewer, pick=pick(bad), laboratory=laboratory, due_on=in_days(60))

    for days, expected, reminders in (
        (30, ["ordered", "ordered", "to_order"], 0),
        (31, ["overdue", "ordered", "overdue"], 1),
    ):
        with time_machine.travel(timezone.now() + timedelta(days=days)):
            remind_of_overdue(), remind_of_overdue()
            assert statuses() == expected
            for person in (reviewer, good.laboratory):
                assert person.notices.filter(once_key__startswith="overdue").count() == reminders

    retest(good).upload_rates(0.02).send_for_review().move(reviewer, "approve")
    retest(bad).upload_rates(0.5).send_for_review().move(reviewer, "reject", reason="Over.")
    client.post(f"/api/v1/draws/{sample.pk}/excuse/", {"label": gone.certificate.number, "reason": "No longer made."})
    assert statuses() == ["passed", "failed", "excused"]
    assert "No longer made." in client.get(sample.get_absolute_url()).text
    assert "Failed the retest: 1" in client.get("/surveillance/").text


@pytest.mark.parametrize("side", ["applicant", "laboratory"])
def test_someone_with_a_tie_cannot_tell_whether_their_label_was_picked(client, side):
    own, other, tied = make_label(), make_label(), make_user("reviewer")
    join(tied, getattr(own, side).organisations[0])
    assert refusal_of(draw, tied, count=1) == "conflict_of_interest"
    sample = draw(other.reviewer, count=2)
    for address in (sample.get_absolute_url(), f"/api/v1/draws/{sample.pk}/"):
        text = read(client, tied, address)[1]
        assert other.certificate.number in text
        assert not any(secret in text for secret in (own.certificate.number, sample.seed, SHOP))
    ends = ("record.csv", "check/", f"picks/{own.certificate.pk}/excuse/")
    assert [client.get(sample.get_absolute_url() + end).status_code for end in ends] == [403, 403, 404]
    assert {read(client, getattr(own, side), one)[0] for one in ("/surveillance/", "/api/v1/draws/")} == {403}


def test_an_unannounced_retest_is_kept_from_the_holder_until_the_specimen_is_in_hand(client):
    case, insider, second = make_label(), make_user("operator"), make_user("laboratory")
    join(insider, case.applicant.organisations[0])
    number, holders = case.certificate.number, (case.applicant, insider)
    lists = ["applications/", "commissions/", "notices/", f"labels/{number}/management/", f"labels/{number}/"]

    def known():
        pages = [read(client, one, f"/api/v1/{address}") for one in holders for address in lists]
        return pages, Notice.objects.filter(user__in=holders).count(), trail_for(insider).count()

    before = known()
    client.force_login(case.reviewer)
    order = {"reason": "A complaint.", "instructions": SHOP, "is_unannounced": "on", "due_on": in_days(20)}
    client.post(
        f"/labels/{number}/actions/order_surveillance/", {**order, "laboratory": case.application.laboratory_id}
    )
    retest = Case(Application.objects.get(kind="surveillance"), case.applicant, second, case.reviewer)
    retest.move(case.laboratory, "decline", reason=f"We cannot {SHOP}.")
    retest.move(case.reviewer, "assign_laboratory", laboratory=case.laboratory.organisations[0])
    retest.move(case.reviewer, "reassign_laboratory", laboratory=second.organisations[0], reason=f"They can {SHOP}.")
    job = retest.application.commission
    letter = told(second)
    assert (SHOP in letter, "By when" in letter, "A complaint" in letter) == (True, True, False)
    assert SHOP in read(client, second, job.get_absolute_url())[1]
    assert client.post(f"{job.get_absolute_url()}accept/").status_code == 302
    record = client.get(f"/api/v1/jobs/{job.pk}/").json()
    assert record["sampling"] == {"instructions": SHOP, "due_on": str(in_days(20)), "is_concealed": True}
    assert (record["stage"], record["due_on"]) == ("awaiting_specimen", str(in_days(20)))
    assert refusal_of(send_message, actor=second, commission=job, text="Hello") == "unannounced"
    add_comment(actor=case.reviewer, application=retest.application, text="For later.", audience="applicant")

    assert known() == before
    for person in holders:
        assert {read(client, person, place)[0] for place in places_of(retest.application)} == {404}
        for page in ("/workspace/", f"/labels/{number}/manage/", "/queue/?stage=all"):
            assert retest.application.reference not in read(client, person, page)[1]

    record_specimen(actor=second, commission=job, received_on=timezone.localdate())
    assert "has received the specimen" in told(case.applicant)
    for person in holders:
        for place in places_of(retest.application):
            status, text = read(client, person, place)
            assert (status, SHOP in text, "A complaint" in text) == (200, False, False), place


def test_an_order_with_only_a_reason_sends_it_to_the_laboratory_and_not_to_the_holder(client):
    case = make_label()
    laboratory = case.laboratory.organisations[0]
    client.force_login(case.reviewer)
    address = f"/api/v1/labels/{case.certificate}/actions/order_surveillance/"
    opened = {
        client.post(address, {"reason": SHOP, "laboratory": laboratory.pk}).json()["application"] for _ in range(2)
    }
    retest = Application.objects.get(pk__in=opened)
    assert SHOP in told(case.laboratory)
    for place in places_of(retest):
        status, text = read(client, case.applicant, place)
        assert (status, SHOP in text) == (200, False), place
    assert all(SHOP in read(client, case.laboratory, place)[1] for place in places_of(retest)[:3])
    again = {"actor": case.reviewer, "label": case.certificate, "action": "order_surveillance", "reason": SHOP}
    assert refusal_of(move_label, **again, laboratory=laboratory, is_unannounced=True) == "already_applied"
    assert draw(case.reviewer, count=1).picks.get().case == retest


def test_results_end_the_concealment_where_no_specimen_was_recorded():
    case = make_label()
    pick = draw(case.reviewer, count=1).picks.get()
    sister = make_user("laboratory")
    its_own = sister.organisations[0]
    join(sister, case.applicant.organisations[0])
    assert refusal_of(order_pick, actor=case.reviewer, pick=pick, laboratory=its_own) == "laboratory_tied"
    retest = order_pick(actor=case.reviewer, pick=pick, laboratory=case.laboratory.organisations[0]).case
    retest.laboratory.is_approved = False
    release_if_stranded(retest, make_user("operator"))
    again = Organisation.objects.get(pk=retest.laboratory_id)
    move_case(actor=case.reviewer, application=retest, action="assign_laboratory", laboratory=again)
    retest.refresh_from_db()
    assert not case.applicant.notices.filter(path=retest.get_absolute_url()).exists()
    assert case_listing("cases", "", "", Application.objects.filter(pk=retest.pk), case.applicant).count == 0
    Case(retest, case.applicant, case.laboratory, case.reviewer).upload_rates()
    assert retest in Application.objects.visible_to(case.applicant)


def test_an_imported_label_is_described_and_retested_without_its_holder_knowing(client):
    label, reviewer, analyst = imported_label(), make_user("reviewer"), make_user("laboratory")
    holder, sample = hand_to_new_maker(label), draw(reviewer, count=1)
    management, describe = f"/api/v1/labels/{label}/management/", f"/labels/{label}/product/"
    before = read(client, holder, management)
    assert describe in read(client, reviewer, sample.get_absolute_url())[1]
    assert client.get(f"{sample.get_absolute_url()}picks/{label.pk}/order/").status_code == 409
    client.post(describe, {"category": "wall", "material_class": "dry"})
    retest = order_pick(actor=reviewer, pick=sample.picks.get(), laboratory=analyst.organisations[0]).case
    assert read(client, holder, management) == before
    Case(retest, holder, analyst, reviewer).upload_rates().send_for_review().move(reviewer, "approve")
    assert sample.picks.get().status == "passed"


def test_an_analyst_tied_to_the_holder_hears_nothing_when_an_unannounced_job_is_corrected_or_moved():
    case = make_label()
    label, laboratory = case.certificate, case.application.laboratory
    tied = make_user("laboratory", laboratory)
    tied.memberships.create(organisation=label.holder, is_approved=False)
    order = {"action": "order_surveillance", "reason": SHOP, "laboratory": laboratory, "is_unannounced": True}
    retest = move_label(actor=case.reviewer, label=label, **order)
    before = case.laboratory.notices.count()
    correct_label(actor=case.reviewer, label=label, reason="A typo.", name_en="Baord")
    elsewhere = {"reason": "Nearer.", "laboratory": make_user("laboratory").organisations[0]}
    move_case(actor=case.reviewer, application=retest, action="reassign_laboratory", **elsewhere)
    assert (tied.notices.count(), case.laboratory.notices.count()) == (0, before + 2)
