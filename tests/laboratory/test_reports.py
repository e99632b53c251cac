"""Preparing, authorising, amending and fetching reports."""

import hashlib
import io
import json
import zipfile
from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, transaction

from accounts.append_only import remove_guards
from accounts.models import Notice
from emicert.operations.verification import check_files, check_reports
from emissions.models import Commission
from laboratory.exports.amounts import Hit
from laboratory.models import Authorisation, Report, ReportFile, SignedReport
from laboratory.reports.needs import details_for, lacks
from laboratory.reports.standing import standing_of
from laboratory.reports.wording import authorisation_blocks
from laboratory.services import reports
from laboratory.services.identifying import record_identified
from laboratory.services.profile import end_signatory, name_signatory, save_heading
from laboratory.services.specimens import record_specimen
from tests.certification.factories import make_case
from tests.emissions.factories import CHAMBER, make_commission, upload
from tests.factories import make_user, refusal_of
from tests.laboratory.quality_factories import make_bench
from tests.laboratory.reporting import RUN, days_ago, draft_of, equip, ready_job, sign, words_of

pytestmark = pytest.mark.django_db
CORRECTED = RUN.replace(b"48,0.01,", b"48,0.009,")


@pytest.fixture(autouse=True)
def _no_drawing():
    """It is slow, and the tests of the wording cover it."""
    with patch.object(reports, "report_pdf", lambda report, language, signed: f"%PDF- {report} {language}".encode()):
        yield


def colleague(analyst, *, signs=True):
    person = make_user("laboratory", analyst.organisations[0])
    if signs:
        name_signatory(actor=analyst, laboratory=analyst.organisations[0], user=person, title="Director")
    return person


def lacking(commission):
    return " ".join(one.code for one in lacks(commission, details_for(commission)))


def test_all_that_is_lacking_is_listed_and_nothing_is_prepared(client):
    analyst, commission = make_commission()
    assert lacking(commission) == "laboratory_address signatory specimen start test customer customer_address method"
    assert refusal_of(draft_of, analyst, commission) == "report_lacks"
    equip(analyst, commission, condition="")
    upload(commission, analyst, RUN, chamber=CHAMBER | {"started_on": days_ago(11)})
    assert lacking(commission) == "condition specimen_differs customer customer_address method"
    client.force_login(analyst)
    page = client.post(f"/commissions/{commission.pk}/report/", {"as_before": "1"}, follow=True)
    assert "condition on receipt" in page.text
    assert not Report.objects.exists()


def test_the_next_job_takes_one_click_and_inherits_only_the_method(client):
    case = make_case("testing", (0.01, 0.02))
    commission, analyst = case.application.commission, case.laboratory
    equip(analyst, commission)
    _analyst, earlier = make_commission(analyst)
    equip(analyst, earlier)
    upload(earlier, analyst, RUN)
    draft_of(analyst, earlier, departures="A short specimen.")
    applicant = case.application.applicant
    applicant.address = "3 Example Lane"
    applicant.save()
    client.force_login(analyst)
    assert 'name="as_before"' in client.get(commission.get_absolute_url()).text
    pages = [client.post(f"/commissions/{commission.pk}/report/", {"as_before": "1"}) for _twice in range(2)]
    draft = commission.reports.get()
    assert [page.url for page in pages] == [draft.get_absolute_url()] * 2
    assert (draft.method, draft.departures) == ("MOIS 901014", "")
    assert f"Customer | {applicant}\nCustomer's address | 3 Example Lane" in words_of(draft)


def test_an_address_typed_for_an_applicant_is_offered_for_that_applicant_alone():
    case = make_case("testing", (0.01, 0.02))
    commission, analyst = case.application.commission, case.laboratory
    equip(analyst, commission)
    draft_of(analyst, commission)
    same, other = (
        Commission.objects.create(
            material=material,
            laboratory=commission.laboratory,
            scheme_version=commission.scheme_version,
            for_certification=True,
        )
        for material in (commission.material, make_case("draft").application.product)
    )
    assert [details_for(one).customer_address for one in (same, other)] == ["2 Example Road", ""]


@pytest.mark.parametrize(
    "change",
    [
        lambda analyst, job: upload(job, analyst, CORRECTED),
        lambda analyst, job: record_specimen(actor=analyst, commission=job, batch="B-8"),
        lambda analyst, job: save_heading(actor=analyst, laboratory=job.laboratory, address="Elsewhere"),
        lambda analyst, job: draft_of(analyst, job, with_annex=True),
    ],
)
def test_a_draft_whose_facts_have_changed_cannot_be_authorised(client, change):
    analyst, commission = ready_job()
    draft = draft_of(analyst, commission)
    change(analyst, commission)
    assert refusal_of(sign, analyst, draft) == "stale_draft"
    client.force_login(analyst)
    assert client.get(f"/reports/{draft.pk}/en.pdf").status_code == 409
    assert "Authorise the report" not in client.get(draft.get_absolute_url()).text
    assert sign(analyst, draft_of(analyst, commission)).number == draft.number


def test_a_revision_saved_while_the_pdfs_are_drawn_stops_the_authorisation():
    analyst, commission = ready_job()
    draft = draft_of(analyst, commission)
    with patch.object(reports, "report_pdf", lambda *_: upload(commission, analyst, CORRECTED) and b"%PDF-"):
        assert refusal_of(sign, analyst, draft) == "stale_draft"
    assert not (Authorisation.objects.exists() or ReportFile.objects.exists())


def test_only_a_signatory_in_force_authorises_and_only_what_they_saw():
    analyst, commission = ready_job()
    draft, former, second = draft_of(analyst, commission), colleague(analyst), colleague(analyst)
    end_signatory(actor=analyst, signatory=commission.laboratory.signatories.get(user=former))
    people = (make_user("laboratory"), colleague(analyst, signs=False), former)
    assert [refusal_of(sign, one, draft) for one in people] == ["not_your_test", "not_a_signatory", "not_a_signatory"]
    assert refusal_of(reports.authorise_report, actor=analyst, report=draft, sha256="0" * 64) == "not_as_seen"
    assert sign(analyst, draft) == sign(analyst, draft)
    assert refusal_of(sign, second, draft) == "already_authorised"
    assert (Authorisation.objects.get().is_own_work, ReportFile.objects.count()) == (True, 2)


def test_a_laboratory_may_require_a_second_person(client):
    analyst, commission = ready_job()
    preparer, director = colleague(analyst), colleague(analyst)
    client.force_login(analyst)
    address = f"/api/v1/laboratory-profiles/{commission.laboratory_id}/report-policy/"
    client.put(address, {"needs_second_person": True}, "application/json")
    assert client.get(address).json() == {"needs_second_person": True}
    draft = draft_of(preparer, commission)
    assert [notice.user for notice in Notice.objects.filter(path=draft.get_absolute_url())] == [director]
    assert [refusal_of(sign, one, draft) for one in (analyst, preparer)] == ["needs_second_person"] * 2
    assert "neither saved" in authorisation_blocks(sign(director, draft).authorisation)[-1].text
    client.force_login(make_user("laboratory"))
    assert client.put(address, {"needs_second_person": False}, "application/json").status_code == 404


def test_an_amendment_names_what_it_replaces_and_why():
    analyst, commission = ready_job()
    first = sign(analyst, draft_of(analyst, commission))
    record_specimen(actor=analyst, commission=commission, batch="B-8")
    assert (standing_of(first).status, lacking(commission)) == ("out_of_date", "reason")
    assert refusal_of(draft_of, analyst, commission, reason=" ") == "report_lacks"
    amendment = draft_of(analyst, commission, reason="The batch was mistyped.")
    assert standing_of(first).status == "out_of_date"
    amendment = sign(analyst, amendment)
    assert (amendment.number, amendment.wording("en").title) == (f"J{commission.pk}-R2", "Amended test report")
    for language in ("en", "zh-hant"):
        opening = amendment.wording(language).blocks[0].text
        assert (first.number in opening, "mistyped" in opening) == (True, True)
    assert [standing_of(one).status for one in (first, amendment)] == ["replaced", "current"]
    assert lacking(commission) == "reason"


def test_a_check_that_fails_later_puts_a_report_out_of_date_until_an_amendment_tells_of_it():
    analyst, commission = ready_job()
    bench = make_bench(analyst)
    bench.rely(commission, 7)
    first = sign(analyst, draft_of(analyst, commission))
    assert "GC, M1 | Calibration line" in words_of(first)
    bench.check(5, found=60)
    assert (standing_of(first).status, "60 % was recovered" in standing_of(first).why) == ("out_of_date", True)
    amendment = sign(analyst, draft_of(analyst, commission, reason="A check failed."))
    assert (standing_of(amendment).status, "60 % was recovered" in words_of(amendment)) == ("current", True)


def test_compounds_identified_later_put_a_report_out_of_date_and_are_in_its_amendment():
    analyst, commission = ready_job()
    first = sign(analyst, draft_of(analyst, commission))
    record_identified(actor=analyst, commission=commission, compounds=[Hit("nonanal", "")])
    assert standing_of(first).status == "out_of_date"
    assert "CAS\nNonanal | 124-19-6" in words_of(draft_of(analyst, commission, reason="The qualitative run."))


def attach(client, commission, content=b"%PDF-1.7 signed", name="簽署.pdf", **more):
    sent = {"file": SimpleUploadedFile(name, content), **more}
    return client.post(f"/api/v1/jobs/{commission.pk}/signed-reports/", sent).json()


def test_who_sees_what_and_all_see_it_go_out_of_date(client):
    case = make_case("testing", (0.01, 0.02))
    commission, analyst = case.application.commission, case.laboratory
    equip(analyst, commission)
    client.force_login(analyst)
    details = {"method": "MOIS 901014", "customer_address": "3 Example Lane"}
    draft = client.post(f"/api/v1/jobs/{commission.pk}/report/", details, "application/json").json()
    page, api = f"/reports/{draft['id']}/", f"/api/v1/reports/{draft['id']}/"
    own = attach(client, commission)["id"]
    files = (f"{page}en.pdf", f"{api}pdf/zh-hant/", f"/signed-reports/{own}/", f"/api/v1/signed-reports/{own}/file/")
    for person in (case.applicant, case.reviewer):
        client.force_login(person)
        assert [client.get(address).status_code for address in (page, api, *files[:2])] == [404] * 4
        assert attach(client, commission)["error"]["code"] == "not_your_test"
    client.force_login(analyst)
    issued = client.post(f"{api}authorise/", {"sha256": draft["sha256"]}).json()
    assert issued["files"][0]["sha256"] == hashlib.sha256(client.get(files[0]).getvalue()).hexdigest()
    assert Notice.objects.filter(user=case.applicant, path=page).count() == 1
    upload(commission, analyst, CORRECTED)
    for person in (case.applicant, case.reviewer, analyst):
        client.force_login(person)
        assert all("OUT-OF-DATE" in client.get(address)["Content-Disposition"] for address in files)
        assert client.get(api).json()["standing"]["status"] == "out_of_date"
        for address in (page, commission.get_absolute_url(), case.application.get_absolute_url()):
            assert "a later one has been saved" in client.get(address).text
    client.force_login(case.reviewer)
    dossier = zipfile.ZipFile(io.BytesIO(client.get(f"/applications/{case.application.pk}/dossier.zip").getvalue()))
    index = json.loads(dossier.read("reports/index.json"))
    assert [(one["status"], hashlib.sha256(dossier.read(one["file"])).hexdigest()) for one in index] == [
        ("out_of_date", one.sha256) for one in (*ReportFile.objects.all(), SignedReport.objects.get())
    ]
    client.force_login(make_user("laboratory"))
    assert {client.get(address).status_code for address in (page, api, *files)} == {404}


def test_a_signed_report_is_a_pdf_and_replaces_another_only_with_a_reason(client):
    analyst, commission = ready_job()
    client.force_login(analyst)
    for content, name in ((b"<html>", "a.pdf"), (b"%PDF-1.7", "a.html")):
        assert attach(client, commission, content, name)["error"]["code"] == "wrong_type"
    first = attach(client, commission)["id"]
    assert attach(client, commission)["id"] == first
    assert attach(client, commission, b"%PDF-2", replaces=first)["error"]["code"] == "no_reason"
    attach(client, commission, b"%PDF-2", replaces=first, reason="A wrong date.")
    assert attach(client, commission, b"%PDF-3", replaces=first, reason="Again.")["error"]["code"] == "not_replaceable"
    listed = client.get(f"/api/v1/jobs/{commission.pk}/signed-reports/").json()
    assert [one["standing"]["status"] for one in listed] == ["replaced", "current"]


def test_the_database_refuses_changes_and_verify_finds_those_made_past_it():
    analyst, commission = ready_job()
    report = sign(analyst, draft_of(analyst, commission))
    signed = reports.attach_signed_report(actor=analyst, commission=commission, content=b"%PDF-1.7", name="a.pdf")
    for model, field in ((Report, "method"), (Authorisation, "name"), (ReportFile, "name"), (SignedReport, "name")):
        with pytest.raises(IntegrityError), transaction.atomic():
            model.objects.update(**{field: "Other"})

    def problems():
        return [problem for _what, problem in (*check_files(), *check_reports()) if problem]

    assert problems() == []
    for stored in (report.files.first().file, signed.file):
        with stored.storage.open(stored.name, "wb") as file:
            file.write(b"other")
    remove_guards()
    Report.objects.update(content={})
    assert problems() == ["its content has changed"] * 2 + ["its wording has changed since it was prepared"]
