"""Finding the harm that an earlier engine did, and leaving it to a reviewer."""

import io
import json
from datetime import timedelta
from unittest.mock import patch

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone

from accounts.models import AuditEntry, Notice
from certification.models import Application, Certificate, LabelEvent, Recheck
from certification.rechecks import labels_not_rechecked, progress
from certification.requirements import warnings_of
from certification.services import rechecks
from certification.tasks import sweep_rechecks
from emissions.models import Analysis, ChamberTest
from tests.certification.earlier_engine import (
    ASKS,
    CLEAN,
    DIRTY,
    approve,
    csv,
    old_label,
    overwrite,
    run,
    store,
    to_review,
)
from tests.certification.factories import days_before_the_end, make_case, make_label
from tests.factories import join, make_user, refusal_of

pytestmark = pytest.mark.django_db

E1, E2, E3 = (run(HCHO=hcho, TVOC=0.004) for hcho in (0.004, 0.015, 0.04))


def command(*arguments):
    output = io.StringIO()
    call_command("recheck_labels", *arguments, stdout=output)
    return output.getvalue()


def listed(*arguments):
    return [(entry["case"], entry["outcome"]) for entry in json.loads(command("--json", *arguments))["entries"]]


def named(*pairs):
    return [(case.application.reference, outcome) for case, outcome in pairs]


def test_each_harm_is_listed_worst_first_and_nothing_is_changed():
    better, lower = old_label(E2, E3, scheme="tw-graded"), old_label(E3, E2, scheme="tw-graded")
    missing, altered, asks = old_label(), old_label(), old_label(ASKS)
    unsettled, fails = old_label(run(HCHO=0.01)), old_label(DIRTY)
    old_label(), make_label()
    overwrite(missing, None), overwrite(altered, b"other")

    def rows():
        models = (Certificate, LabelEvent, Application, ChamberTest, Analysis)
        return [list(model.objects.order_by("pk").values()) for model in models]

    before = rows()
    assert listed() == named(
        (fails, "fail"),
        (unsettled, "inconclusive"),
        (asks, "question"),
        (altered, "altered"),
        (missing, "missing"),
        (lower, "lower_grade"),
        (better, "harmless"),
    )
    assert rows() == before
    report = command()
    assert report.startswith(f"Label {fails.certificate}, case {fails.application}")
    assert "\n    TVOC: " in report  # the reason names its analyte
    for words in ("Stored: pass E2 (HCHO 0.015", "Today: pass E3 (HCHO 0.04", "9 of 9. Waiting for a reviewer: 7."):
        assert words in report


def test_a_label_is_judged_under_its_own_scheme_version():
    version = old_label().certificate.analysis.scheme_version
    version.pk, version.version = None, version.version + 1
    version.definition["version"] = version.version
    version.definition["grades"][0]["limits"]["HCHO"]["value"] = 0.001
    version.save()
    assert (listed(), progress().checked) == ([], 1)


def test_every_test_that_a_label_still_rests_on_is_read():
    first = old_label(DIRTY)
    added = old_label(DIRTY, case=first.move_label(first.applicant, "add_models").submit(proposal={"model_names": "B"}))
    watched = old_label(DIRTY, case=first.move_label(first.reviewer, "order_surveillance"))
    with days_before_the_end(first.certificate, 30):
        assert [case.application.reference for case in (first, added, watched)] == [case for case, _ in listed()]
        Recheck.objects.all().delete()
        renewed = old_label(ASKS, case=first.move_label(first.applicant, "renew").submit())
        assert listed() == named((added, "fail"), (renewed, "question"))


@pytest.mark.parametrize(("file", "outcome"), [(E2, "harmless"), (E3, "lower_grade")])
def test_a_surveillance_need_only_reach_the_labels_grade(file, outcome):
    label = old_label(E2, E2, scheme="tw-graded")
    watched = old_label(file, E1, case=label.move_label(label.reviewer, "order_surveillance"))
    assert listed() == named((watched, outcome))


def test_a_label_that_has_ended_is_left_unless_it_may_come_back():
    suspended, revoked, expired = (old_label(DIRTY) for _ in range(3))
    suspended.move_label(suspended.reviewer, "suspend"), revoked.move_label(revoked.reviewer, "revoke")
    yesterday = timezone.localdate() - timedelta(days=1)
    Certificate.objects.filter(pk=expired.certificate.pk).update(valid_from=yesterday, valid_until=yesterday)
    assert listed() == named((suspended, "fail"))
    revoked.move_label(revoked.applicant, "appeal_revocation")
    assert listed() == named((suspended, "fail"), (revoked, "fail"))


def test_a_case_that_was_open_at_the_upgrade_is_not_approved_in_silence(client):
    case = make_case(run=None)
    store(case, CLEAN, DIRTY)
    analysis = to_review(case).application.current_analysis  # today's engine, on the earlier one's reading
    seen = list(warnings_of(analysis))
    assert (analysis.verdict, "not_rechecked" in seen) == ("pass", True)
    sweep_rechecks()
    assert refusal_of(case.move, case.reviewer, "approve", acknowledged=seen) == "unacknowledged"
    client.force_login(case.reviewer)
    warnings = client.get(f"/api/v1/applications/{case.application.pk}/").json()["warnings"]
    assert (set(warnings) ^ set(seen), "0.3" in warnings["recheck_fail"]) == ({"recheck_fail", "not_rechecked"}, True)
    assert "Would now fail" in client.get(case.application.get_absolute_url()).text
    assert "/actions/request_retest/" in client.get("/rechecks/").text
    assert approve(case).certificate == Recheck.objects.found().get().subject


def test_a_sound_case_is_left_with_no_warning_from_the_recheck():
    old, new = make_case(run=None), make_case("in_review", (0.01, 0.02))
    store(old, CLEAN, CLEAN), to_review(old)
    assert "not_rechecked" not in warnings_of(new.application.current_analysis)
    sweep_rechecks()
    assert not [code for code in warnings_of(old.application.current_analysis) if "recheck" in code]


def test_the_sweep_works_in_turns_with_open_cases_first_and_pages_read_no_file(client, settings):
    old_label(DIRTY), old_label(), make_label()
    waiting = make_case("in_review", (0.01, 0.02))
    client.force_login(make_user("operator"))
    with patch.object(rechecks, "reread") as reread:
        assert "have not been rechecked: 2." in client.get("/operations/").text
        assert "Tests rechecked: 0 of 4." in client.get("/rechecks/").text
    reread.assert_not_called()
    settings.EMICERT_SWEEP_S = -1
    sweep_rechecks()
    assert Recheck.objects.exclude(checked_at=None).get().case == waiting.application
    sweep_rechecks()
    assert (labels_not_rechecked(), client.get("/rechecks/progress/").json()) == (1, {"finished": False})
    sweep_rechecks(), sweep_rechecks()
    assert client.get("/api/v1/rechecks/progress/").json() == {"checked": 4, "total": 4, "finished": True}
    assert "have not been rechecked" not in client.get("/operations/").text


def test_a_crash_is_listed_and_does_not_stop_the_rest():
    crashes, fails = old_label(), old_label(DIRTY)
    ChamberTest.objects.filter(commission=crashes.application.commission).update(read_options={"unknown": 1})
    assert listed() == named((fails, "fail"), (crashes, "error"))


def test_a_test_that_kills_its_worker_is_tried_three_times_and_then_listed():
    case = old_label()
    with time_machine.travel(timezone.now()) as clock, patch.object(rechecks, "reread", side_effect=SystemExit):
        for _attempt in range(3):
            with pytest.raises(SystemExit):
                sweep_rechecks()
            assert "The list is not whole" in command()  # still held
            clock.shift(timedelta(hours=1))
        assert listed() == named((case, "error"))


def test_an_interrupted_command_goes_on_where_it_stopped():
    case = old_label(DIRTY)
    with patch.object(rechecks, "reread", side_effect=KeyboardInterrupt), pytest.raises(KeyboardInterrupt):
        command()
    assert listed() == named((case, "fail"))


def test_a_restored_file_is_tried_again_and_a_new_outcome_reopens_its_entry(client):
    case = old_label(DIRTY)
    overwrite(case, None), sweep_rechecks()
    rechecks.close_recheck(actor=case.reviewer, recheck=Recheck.objects.get(), resolution="Asked for a copy.")
    assert "Waiting for a reviewer: 0." in command("--all")
    overwrite(case, csv(DIRTY))
    client.force_login(case.reviewer)
    assert [client.post(path).status_code for path in ("/rechecks/retry/", "/api/v1/rechecks/retry/")] == [403, 403]
    client.force_login(make_user("operator"))
    assert "queued to be rechecked: 1." in client.post("/rechecks/retry/", follow=True).text
    sweep_rechecks()
    assert list(Recheck.objects.values_list("outcome", "is_closed")) == [("fail", False)]
    assert AuditEntry.objects.get(action="close_recheck").reason == "Asked for a copy."


@pytest.mark.django_db(transaction=True)
def test_printed_mail_stays_out_of_the_json(settings, capsys):
    old_label(DIRTY)
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    call_command("recheck_labels", "--json")
    printed = capsys.readouterr()
    assert (len(json.loads(printed.out)["entries"]), "Would now fail" in printed.err) == (1, True)


def test_reviewers_without_a_tie_are_told_once():
    case, tied = old_label(DIRTY), make_user("reviewer")
    join(tied, case.laboratory.organisations[0])
    command()
    notices = Notice.objects.filter(path="/rechecks/")
    assert [(one.user, case.certificate.number in one.texts["zh-hant"]) for one in notices] == [(case.reviewer, True)]
    old_label(DIRTY), command("--all")
    assert notices.filter(user=case.reviewer).count() == 1


@pytest.mark.parametrize(
    ("who", "sees", "closing"),
    [
        ("reviewer", True, 200),
        ("operator", True, 403),
        ("reviewer tied to the holder", False, 404),
        ("reviewer tied to the laboratory", False, 404),
        ("operator tied to the holder", False, 404),
        ("holder", False, 403),
    ],
)
def test_who_may_see_and_close_an_entry(client, who, sees, closing):
    case = old_label(DIRTY)
    sweep_rechecks()
    user = case.applicant if who == "holder" else make_user(who.split()[0])
    if "tied" in who:
        join(user, (case.applicant if "holder" in who else case.laboratory).organisations[0])
    client.force_login(user)
    for address in ("/rechecks/", "/api/v1/rechecks/", f"/labels/{case.certificate}/manage/"):
        assert ("giving other values" in client.get(address).text) == sees, address
    answer = client.post(f"/api/v1/rechecks/{Recheck.objects.get().pk}/close/", {"resolution": "Suspended."})
    assert (answer.status_code, Recheck.objects.get().is_closed) == (closing, closing == 200)


def test_a_reviewer_acts_from_the_page_and_records_it(client):
    case = old_label(DIRTY)
    sweep_rechecks()
    client.force_login(case.reviewer)
    suspend, close = f"/labels/{case.certificate}/actions/suspend/", f"/rechecks/{Recheck.objects.get().pk}/close/"
    page = client.get("/rechecks/").text
    assert all(words in page for words in (suspend, close, "/actions/order_surveillance/", "0.3"))
    assert "Rechecked labels (1)" in client.get("/queue/").text
    client.post(suspend, {"reason": "The file fails."})
    assert client.post(close, {"outcome": " "}).status_code == 400
    page = client.post(close, {"outcome": "<b>Suspended</b>"}, follow=True).text
    assert ("&lt;b&gt;Suspended" in page, close in page, case.certificate.status) == (True, False, "suspended")
    assert client.post(close, {"outcome": "Again"}).status_code == 409
