from dataclasses import fields, replace
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from certification.guards import obstacles
from certification.models import PreviewedTest, SchemeDraft
from certification.schemes import drafts, previews, standing
from certification.schemes.words import RULES
from certification.services.applications import start_application
from certification.services.products import create_product
from certification.tasks import sweep_scheme_previews
from emissions.models import SchemeVersion
from emissions.schemes import BUILT_IN, Grade, Limit, Rules
from emissions.services.schemes import current_scheme_version, default_scheme_key, latest_scheme_version
from tests.certification.factories import days_before_the_end, make_case, make_label
from tests.factories import make_user, refusal_of

pytestmark = pytest.mark.django_db
REVISE = "/operations/schemes/tw-2005/revise/"


@pytest.fixture
def operator(client):
    client.force_login(user := make_user("operator"))
    return user


def shown(client, address):
    return {field.name: field.value() or "" for field in client.get(address).context["form"]}


def with_limit(key, hcho):
    scheme = latest_scheme_version(key).scheme
    last = scheme.grades[-1]
    return replace(scheme, grades=(*scheme.grades[:-1], Grade(last.name, last.limits | {"HCHO": Limit("<", hcho)})))


def publish(operator, scheme, **stated):
    draft = drafts.request_preview(actor=operator, draft=drafts.start_draft(actor=operator, scheme=scheme, **stated))
    sweep_scheme_previews()
    return drafts.publish_draft(actor=operator, draft=draft, token=previews.Preview(draft).token, reason="Revised.")


def test_every_rule_has_plain_words_and_grades_are_rows(client, operator):
    assert set(RULES) == {rule.name for rule in fields(Rules)}
    form = shown(client, REVISE)
    assert not any(f">{name}<" in client.get(REVISE).text for name in RULES)
    strict = {"limit_1_HCHO": "0.02", "limit_1_TVOC": "0.06"}
    for faulty, said in (
        ({"limit_1_HCHO": "0.02"}, "Give both limits"),
        (strict, "a name of its own"),
        (strict | {"limit_1_TVOC": "0.5"}, "stricter in one limit"),
        ({"rule_trend_samples": "2.5"}, "whole number"),
        ({"rule_deciding_h": "100"}, "no later than"),
        ({"starts_on": "0115-07-09"}, "Western year"),
        ({"starts_on": "2020-01-01"}, "has passed"),
    ):
        response = client.post(REVISE, form | faulty)
        assert (response.status_code, said in response.text) == (400, True), faulty
    form |= strict | {"grade_0": "B", "grade_1": "A", "guarded_acceptance": "on", "later": ""}
    assert [client.post(REVISE, form).status_code for _ in range(2)] == [302, 302]
    draft = SchemeDraft.objects.get()
    assert ([one.name for one in draft.scheme.grades], draft.scheme.guarded_acceptance) == (["A", "B"], True)

    edit = f"{draft.get_absolute_url()}edit/"
    mine = shown(client, edit)
    client.force_login(make_user("operator"))
    client.post(edit, mine | {"rule_window_h": "3"})
    client.post(edit, mine | {"grade_0": "", "limit_0_HCHO": "", "limit_0_TVOC": ""})
    draft.refresh_from_db()
    assert ([one.name for one in draft.scheme.grades], draft.scheme.rules.window_h) == (["B"], 3)
    client.post(f"{draft.get_absolute_url()}discard/")
    assert not SchemeDraft.objects.exists()


def test_a_draft_is_published_only_as_it_was_previewed(client, operator):
    _same, lost, _gained = make_label(0.01, 0.02), make_label(0.06, 0.02), make_case("rejected", (0.01, 0.25))
    address = client.post(REVISE, shown(client, REVISE) | {"limit_0_HCHO": "0.05", "limit_0_TVOC": "0.3"}).url
    next(previews.run_previews())
    assert "1 of 3" in client.get(address).text
    assert client.post(address, {"token": "", "reason": "Too soon."}).status_code == 409
    assert client.get(f"{address}progress/").json() == {"finished": False}
    sweep_scheme_previews()
    page = client.get(address)
    assert [(row.change, row.label) for row in page.context["page"]] == [
        ("fail_to_pass", None),
        ("pass_to_fail", lost.certificate),
    ]
    assert "Passed, and would fail: <strong>1" in page.text

    seen = {"token": page.context["preview"].token, "reason": "Stricter."}
    make_label(0.055, 0.02)
    assert client.post(address, seen).status_code == 409
    sweep_scheme_previews()
    assert client.post(address, seen).status_code == 409
    seen["token"] = client.get(address).context["preview"].token
    assert [client.post(address, seen).status_code for _ in range(2)] == [302, 404]
    assert (current_scheme_version("tw-2005").scheme.limit("HCHO").value, lost.certificate.status) == (0.05, "valid")


def test_a_preview_belongs_to_one_definition_and_outlives_its_worker(client, operator, monkeypatch, settings):
    make_label(0.015, 0.02, scheme="tw-graded")
    definition = client.get("/api/v1/schemes/").json()["results"][1]["definition"]

    def send(method, address, **body):
        return getattr(client, method)(f"/api/v1/scheme-drafts/{address}", body, "application/json").json()

    own = f"{send('post', '', definition=definition)['id']}/"
    assert send("post", f"{own}preview/")["preview"]["finished"] is False
    PreviewedTest.objects.update(attempts=1, started_at=timezone.now())
    sweep_scheme_previews()
    assert PreviewedTest.objects.get().change == ""
    with time_machine.travel(timezone.now() + timedelta(seconds=settings.EMICERT_ANALYSIS_LEASE_S + 1)):
        sweep_scheme_previews()
    token = send("patch", own, reason="Tighter.")["preview"]["token"]
    definition["grades"][1]["limits"]["HCHO"]["value"] = 0.01
    edited = send("patch", own, definition=definition)
    assert (edited["preview"], len(edited["differences"])) == (None, 1)
    assert send("post", f"{own}publish/", token=token)["error"]["code"] == "not_previewed"

    with monkeypatch.context() as patched:
        patched.setattr(previews, "compute", None)
        send("post", f"{own}preview/"), sweep_scheme_previews()
    assert PreviewedTest.objects.get().change == "error"
    send("post", f"{own}preview/"), sweep_scheme_previews()
    (change,) = client.get(f"/api/v1/scheme-drafts/{own}changes/").json()["results"]
    assert (change["change"], change["grade_before"], change["grade"]) == ("grade", "E2", "E3")
    token = client.get(f"/api/v1/scheme-drafts/{own}").json()["preview"]["token"]
    assert send("post", f"{own}publish/", token=token)["version"] == 2


def test_a_stale_draft_keeps_its_changes_and_the_newer_versions(client, operator):
    scheme = BUILT_IN["tw-2005"]
    draft = drafts.start_draft(actor=operator, scheme=replace(scheme, rules=replace(scheme.rules, window_h=1)))
    publish(operator, with_limit("tw-2005", 0.05))
    assert refusal_of(drafts.request_preview, actor=operator, draft=draft) == "stale_draft"
    assert refusal_of(drafts.publish_draft, actor=operator, draft=draft, token="any") == "stale_draft"
    assert "Carry its changes over to tw-2005 v2" in client.get(draft.get_absolute_url()).text
    client.post(f"{draft.get_absolute_url()}update/")
    carried = SchemeDraft.objects.get().scheme
    assert (carried.version, carried.rules.window_h, carried.limit("HCHO").value) == (3, 1, 0.05)


def test_a_version_is_current_only_from_its_day(client, operator):
    day = timezone.localdate() + timedelta(days=10)
    publish(operator, with_limit("tw-2005", 0.05), starts_on=day)
    assert "tw-2005 v2 starts on" in client.get("/operations/schemes/").text
    with time_machine.travel(f"{day - timedelta(days=1)}T23:50+08:00"):
        early = make_case(run=None)
    with time_machine.travel(f"{day}T00:01+08:00"):
        assert make_case(run=None).application.commission.scheme_version.version == 2
        assert early.upload_rates(0.06).application.current_analysis.verdict == "pass"
    publish(operator, with_limit("tw-2005", 0.07))
    assert "starts on" not in client.get("/operations/schemes/").text
    with time_machine.travel(f"{day}T12:00+08:00"):
        assert current_scheme_version("tw-2005").version == 3


def test_a_retired_scheme_takes_no_new_period_but_its_labels_stand(client, operator):
    label, unsent = make_label(), make_case("draft").complete()
    retirement = {"successor": "tw-graded", "reason": "Superseded."}
    assert client.post("/operations/schemes/tw-2005/retire/", retirement).status_code == 302
    assert refusal_of(standing.retire_scheme, actor=operator, key="tw-graded", **retirement) == "last_scheme"
    assert [one.code for one in obstacles(unsent.application, "submit")] == ["retired_scheme"]
    product = create_product(
        actor=label.applicant,
        owner=label.applicant.organisations[0],
        name_en="New",
        category="wall",
        material_class="dry",
    )
    assert refusal_of(start_application, actor=label.applicant, product=product, scheme="tw-2005") == "retired_scheme"
    assert start_application(actor=label.applicant, product=product).scheme == "tw-graded"
    retest = label.move_label(label.reviewer, "order_surveillance")
    assert (label.certificate.status, retest.application.commission.scheme_version.key) == ("valid", "tw-2005")
    with days_before_the_end(label.certificate, 30):
        renewal = label.move_label(label.applicant, "renew")
        assert refusal_of(renewal.submit) == "retired_scheme"
        assert renewal.submit(scheme="tw-graded").application.commission.scheme_version.key == "tw-graded"
    record = f"/api/v1/scheme-records/{current_scheme_version('tw-2005').pk}/"
    assert client.get(record).json()["retirement"]["successor"] == "tw-graded"
    assert client.post(f"{record}restore/", {"reason": "Too early."}).json()["retirement"] is None
    assert default_scheme_key() == "tw-2005"


def test_secondary_limits_wait_for_a_confirmation_and_again_when_they_change(client, operator):
    def unconfirmed():
        return [str(version) for version in client.get("/operations/").context["unconfirmed"]]

    assert unconfirmed() == ["tw-graded v1"]
    address, document = "/operations/schemes/tw-graded/1/confirm/", {"document": "Handbook, page 9"}
    assert [client.post(address, sent).status_code for sent in ({}, document, document)] == [400, 302, 409]
    assert "Handbook, page 9" in client.get("/operations/schemes/").text
    publish(operator, replace(BUILT_IN["tw-graded"], name_en="Renamed"))
    assert unconfirmed() == []
    changed = publish(operator, with_limit("tw-graded", 0.06))
    publish(operator, BUILT_IN["tw-2005"], has_secondary_limits=True)
    publish(operator, with_limit("tw-2005", 0.06))
    assert unconfirmed() == ["tw-2005 v3", "tw-graded v3"]
    record = client.post(f"/api/v1/scheme-records/{changed.pk}/confirm/", document).json()
    assert (record["needs_confirmation"], record["confirmation"]["confirmed_by"]) == (False, str(operator))


def test_only_operators_work_on_schemes(client, operator):
    draft, version = drafts.start_draft(actor=operator, scheme=BUILT_IN["tw-2005"]), SchemeVersion.objects.first()
    client.force_login(make_user("reviewer"))
    pages = [draft.get_absolute_url() + end for end in ("", "edit/", "preview/", "progress/", "update/", "discard/")]
    pages += [f"/operations/schemes/tw-2005/{end}/" for end in ("revise", "retire", "restore", "1/confirm")]
    pages += [f"/api/v1/scheme-drafts/{draft.pk}/publish/", f"/api/v1/scheme-records/{version.pk}/retire/"]
    assert {method(page).status_code for page in pages for method in (client.get, client.post)} == {403}
