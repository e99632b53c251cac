import re
from html import unescape
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from rest_framework.test import APIClient

from emissions.models import Commission
from emissions.services.analyses import compute
from emissions.services.originals import marked_original
from emissions.services.rereading import reread
from laboratory.exports.sheet import read_sampling_sheet
from laboratory.models import Quantification, Tube
from laboratory.services.requantifying import requantify
from tests.emissions.factories import CHAMBER, make_commission
from tests.factories import make_user
from tests.laboratory.export_files import batch_table, gcms_injection
from tests.laboratory.quality_factories import BTEX, ago, good_values, make_bench

pytestmark = pytest.mark.django_db
EXAMPLES = Path(__file__).parents[2] / "examples" / "exports"
HCHO, VOCS = "hcho-labsolutions.txt", "voc-masshunter.csv"
ANSWERS = {"aldehydes_unit": "ug/mL", "vocs_unit": "ng", "as_derivative": "derivative"}
DAYS = {"aldehydes_day": ago(1), "vocs_day": ago(1)}


def example(name, old=b"", new=b""):
    return SimpleUploadedFile(name, (EXAMPLES / name).read_bytes().replace(old, new))


def make_job(analyst=None, name="Board"):
    analyst, job = make_commission(analyst, name)
    for tube in read_sampling_sheet((EXAMPLES / "sampling-sheet.csv").read_bytes())[0]:
        Tube.objects.create(commission=job, kind="sample" if tube.time_h else "blank", **vars(tube))
    return analyst, job


def calibrate(analyst):
    bench = make_bench(analyst, with_records=False)
    bench.add(bench.hplc, good_values("HCHO"), unit="ug/mL", as_derivative=True)
    bench.add(bench.gc, good_values(*BTEX))
    return bench


class Page:
    """Sends a form back as a browser would, with what was changed."""

    def __init__(self, client, analyst, job, *files):
        client.force_login(analyst)
        client.cookies["django_language"] = "en"
        self.client, self.url = client, reverse("laboratory:quantify", args=[job.pk])
        self.response = client.post(self.url, {"exports": files or [example(HCHO), example(VOCS)]})

    @property
    def text(self):
        return " ".join(unescape(self.response.content.decode()).split())

    def send(self, *, save=False, **changes):
        context = self.response.context
        forms = [form for name in ("form", "reading", "checks") if (form := context[name])]
        data = {field.html_name: field.value() for form in forms for field in form if field.value()}
        data |= {"asked": context["asked"], "held": [one.pk for one in context["exports"]]}
        self.response = self.client.post(self.url, data | changes | ({"save": context["seen"]} if save else {}))
        return self


def result_of(job):
    return compute(job.current_test, job.scheme_version.scheme, with_fits=False)


def test_a_first_job_is_asked_and_a_second_only_confirms(client):
    analyst, job = make_job()
    bench = calibrate(analyst)
    page = Page(client, analyst, job)
    form = page.response.context["form"]
    assert (page.response.status_code, form["as_derivative"].value(), form["vocs_unit"].value()) == (200, None, None)
    assert form["vocs_instrument"].value() == bench.gc.pk
    page.send(loading_m2_m3=0.4, aldehydes_unit="ug/mL", vocs_unit="ng", **DAYS)
    assert "as_derivative" in page.response.context["form"].errors
    assert "says otherwise" in page.send(as_derivative="aldehyde").text
    assert "1.5 µg/mL × 5 mL × 0.1429 (DNPH) ÷ (1000 mL/min × 30 min)" in page.send(as_derivative="derivative").text
    checks = {
        f"check-{key}_{name}": 100
        for key in (f"HCHO_{bench.hplc.pk}", f"voc_{bench.gc.pk}")
        for name in ("added", "found")
    }
    assert page.send(save=True, **checks).response.status_code == 302

    test = job.current_test
    assert (test.revision, result_of(job).verdict, test.quality_report.shortcomings) == (1, "pass", [])
    benzene = next(one for one in test.measurements.series if one.compound == "benzene").samples[-1]
    limit = Quantification.objects.get().methods["vocs"].limits["benzene"].amount
    assert (benzene.detected, benzene.value) == (False, pytest.approx(limit / 6000))
    assert {one.compound: one.ug_m3 for one in test.quality_report.entries.blank}["toluene"] == 0.7

    second = Page(client, analyst, make_job(analyst, "Second")[1]).response.context["form"]
    assert {name: second[name].value() for name in ANSWERS} == ANSWERS


def saved_job(client, *files, **answers):
    analyst, job = make_job()
    page = Page(client, analyst, job, *files).send(loading_m2_m3=0.4, **ANSWERS | answers)
    assert page.send(save=True).response.status_code == 302
    return analyst, job


def test_a_sheet_may_be_chosen_with_the_exports(client):
    page = Page(client, *make_commission(), example(VOCS), example("sampling-sheet.csv"))
    assert (page.response.context["sheet"].name, len(page.response.context["exports"])) == ("sampling-sheet.csv", 1)


def test_only_what_was_previewed_is_saved(client):
    analyst, job = make_job()
    page = Page(client, analyst, job).send(loading_m2_m3=0.4, **ANSWERS)
    job.tubes.filter(name="V-48").update(duration_min=60)
    assert page.send(save=True).response.status_code == 200
    assert job.current_test is None
    page.send(exports=SimpleUploadedFile("notes.txt", b"nothing here"))
    assert "notes.txt: This is not an export" in page.text
    assert ("loading_m2_m3", "0.4") in page.response.context["carried"]


def test_a_missing_late_tube_bars_a_pass_until_it_is_left_out_for_a_reason(client):
    analyst, job = saved_job(client, example(HCHO), example(VOCS, b"V-48", b"Other customer"))
    assert result_of(job).verdict == "inconclusive"
    assert "Other customer" not in str(job.current_test.stored_findings)
    assert "Other customer" in str(Quantification.objects.get().stored_findings)

    again = {"staged": job.current_test.source_file_id, "tvoc_definition": "btex", **CHAMBER}
    preview = client.post(reverse("emissions:upload", args=[job.pk]), again).context["result"]
    assert preview.verdict == "inconclusive"

    page = Page(client, analyst, job, example(HCHO), example(VOCS, b"V-48", b"Other customer"))
    assert "Say why" in page.send(leave_out="V-48").text
    page.send(reason="The tube broke").send(save=True)
    assert result_of(job).verdict == "pass"
    assert "The tube broke" in " ".join(str(one.message) for one in result_of(job).findings)


def test_the_originals_and_the_arithmetic_are_for_the_laboratory_and_the_reviewer(client):
    _, job = saved_job(client)
    saved, applicant = Quantification.objects.get(), make_user("manufacturer")
    Commission.objects.update(for_certification=True)
    type(job.material).objects.update(owner=applicant.organisations[0])
    original = reverse("laboratory:kept_file", args=[saved.pk, saved.files[0].pk])
    assert saved.get_absolute_url() in client.get(job.get_absolute_url()).content.decode()
    client.force_login(make_user("reviewer"))
    assert "186 ng ÷ (200 mL/min × 30 min)" in client.get(saved.get_absolute_url()).content.decode()
    assert client.get(original).getvalue() == (EXAMPLES / HCHO).read_bytes()
    for user in (applicant, make_user("laboratory")):
        client.force_login(user)
        assert client.get(saved.get_absolute_url()).status_code == client.get(original).status_code == 404


def test_a_recheck_reads_the_exports_again_and_the_sheet_is_marked(client):
    _, job = saved_job(client)
    test, saved = job.current_test, Quantification.objects.get()
    (today,) = reread(test, job.scheme_version.scheme)
    assert (today.result.verdict, today.has_other_values, requantify(test)) == ("pass", False, [])
    assert marked_original(test, test.source_file).caveat is None
    Quantification.objects.update(stored_choices={"as_derivative": False})
    assert [one.trouble for one in requantify(test)] == ["question"]
    Path(saved.files[1].file.path).write_bytes(b"changed")
    assert [(one.trouble, VOCS in str(one.message)) for one in requantify(test)] == [("altered", True)]


def test_an_export_sent_as_a_run_leads_here(client):
    analyst, job = make_job()
    client.force_login(analyst)
    page = client.post(reverse("emissions:upload", args=[job.pk]), {"file": example(VOCS)}).content.decode()
    link = re.search(r'href="([^"]*exports/\?held=\d+)"', page)[1]
    assert [one.name for one in client.get(link).context["exports"]] == [VOCS]
    assert "emicert quantify" in client.post(reverse("emissions:self_check"), {"file": example(HCHO)}).content.decode()
    api = APIClient()
    api.force_authenticate(analyst)
    refused = api.post(f"/api/v1/commissions/{job.pk}/tests/", {"file": example(VOCS), **CHAMBER}, format="multipart")
    assert (refused.status_code, "instrument_export" in refused.content.decode()) == (400, True)


def test_the_api_previews_saves_and_takes_check_samples_from_the_export():
    analyst, job = make_commission()
    bench, api = calibrate(analyst), APIClient()
    api.force_authenticate(analyst)
    checked = batch_table([("Second source", "QC", {"Toluene": 200})]).replace(
        b"200.0000,200.0000", b"190.0000,190.0000"
    )

    def send(path="", **changes):
        files = [example(HCHO), example(VOCS), SimpleUploadedFile("check.csv", checked)]
        data = {"commission": job.pk, "exports": files, "sheet": example("sampling-sheet.csv"), **CHAMBER, **DAYS}
        data |= ANSWERS | {"as_derivative": True, "aldehydes_instrument": bench.hplc.pk, "vocs_instrument": bench.gc.pk}
        data |= {"check_samples": '[{"compound": "Formaldehyde", "added": 2, "found": 2.1}]', **changes}
        given = {name: value for name, value in data.items() if value is not None}
        return api.post(f"/api/v1/quantifications/{path}", given, format="multipart")

    assert "no_dnph_answer" in send(as_derivative=None).content.decode()
    assert "no_unit" in send(vocs_unit=None).content.decode()
    assert (
        "not_your_instrument"
        in send(vocs_instrument=make_bench(make_user("laboratory"), with_records=False).gc.pk).content.decode()
    )
    assert (send("preview/").json()["result"]["verdict"], job.current_test) == ("pass", None)
    saved = send().json()
    assert (send().json()["id"], job.tests.count()) == (saved["id"], 1)
    assert {"tube": "V-48", "compound": "toluene", "mg_m3": 0.031}.items() in [
        {key: one[key] for key in ("tube", "compound", "mg_m3")}.items() for one in saved["workings"]
    ]
    assert [one.recovery_pct for one in job.current_test.quality_report.entries.check_samples] == [95, 105]
    sheet = api.get(f"/api/v1/quantifications/{saved['id']}/files/{saved['sheet']['id']}/")
    assert sheet.getvalue() == (EXAMPLES / "sampling-sheet.csv").read_bytes()
    Commission.objects.update(is_frozen=True)
    assert "frozen" in send().content.decode()


def test_identified_compounds(client):
    analyst, job = saved_job(client, example(HCHO))
    url = reverse("laboratory:identify", args=[job.pk])
    hits = [(1, 1, 96, "108 - 38 - 3", "Benzene, 1,3-dimethyl- $$ m-Xylene"), (1, 2, 90, "95 - 47 - 6", "o-Xylene")]
    search = SimpleUploadedFile("scan.txt", gcms_injection("scan", {}, hits=hits))
    offered = client.post(url, {"compounds": "Hexanal\t66-25-1\n鄰苯二甲酸二丁酯\n117-81-7", "file": search})
    assert not job.identified.exists()
    assert client.post(url, {"compounds": offered.context["form"]["compounds"].value()}).status_code == 302
    expected = [("Hexanal", "66-25-1"), ("DBP", "84-74-2"), ("DEHP", "117-81-7"), ("m-xylene", "108-38-3")]
    assert list(job.identified.values_list("name", "cas")) == expected
    assert "m-Xylene was identified" in client.get(job.get_absolute_url()).content.decode()
    for wrong in ("Hexanal 66-25-2", "Toluene 71-43-2", "66-25-1"):
        assert client.post(url, {"compounds": wrong}).status_code == 400
    for language in ("en", "zh-hant"):
        client.cookies["django_language"] = language
        client.post(url, {"compounds": client.get(url).context["form"]["compounds"].value()})
        assert list(job.identified.values_list("name", "cas")) == expected

    api, path = APIClient(), f"/api/v1/identified-compounds/{job.pk}/"
    api.force_authenticate(analyst)
    replaced = api.put(path, {"compounds": [{"name": "Benzene"}]}, format="json").json()
    assert replaced == {"compounds": [{"name": "benzene", "cas": "71-43-2"}], "counted": ["benzene"]}
    api.force_authenticate(make_user("laboratory"))
    assert api.get(path).status_code == 404


def test_a_later_revisions_own_blank_replaces_a_clean_one_and_old_amounts_stay_tied_to_old_results(client):
    analyst, job = make_commission()
    bench, api = calibrate(analyst), APIClient()
    api.force_authenticate(analyst)

    def save(sample, blank, **more):
        export = SimpleUploadedFile("amounts.csv", f"Sample,Toluene\nV48,{sample}\nB,{blank}\n".encode())
        sheet = SimpleUploadedFile("sheet.csv", b"Sample,Time (h),Volume (L),Kind\nV48,48,6,sample\nB,,6,blank\n")
        data = {"commission": job.pk, "exports": [export], "sheet": sheet, "vocs_unit": "ng", **CHAMBER, **more}
        assert api.post("/api/v1/quantifications/", data, format="multipart").status_code == 201
        return {one.code: one.status for one in job.current_test.quality_report.checks}

    first = save(186, 3, vocs_instrument=bench.gc.pk, vocs_day=ago(1))
    assert (first["blank"], first["range"]) == ("missing", "pass")
    later = save(5000, 600)
    assert (later["blank"], later["range"]) == ("fail", "missing")


def test_a_note_on_another_customers_injection_stays_out_of_the_test(client):
    both = gcms_injection("Rival board", {"Styrene": None}) + gcms_injection("V-48", {"Styrene": None})
    doubtful = both.replace(b"No peak is found.", b"Ratio of reference ion does not match.")
    table = SimpleUploadedFile("more.csv", b"Sample,Compound,Amount\nV-48,Limonene,6\nRival paint,Limonene,\n")
    _, job = saved_job(client, example(HCHO), example(VOCS), SimpleUploadedFile("more.txt", doubtful), table)
    told = " ".join(str(one.message) for one in job.current_test.findings)
    assert ("Styrene in “V-48”" in told, "Rival" in told) == (True, False)


def test_a_dilution_on_the_jobs_sheet_multiplies_its_tube_alone(client):
    analyst, job = make_job()
    job.tubes.filter(name="H-48").update(dilution=10)
    Page(client, analyst, job).send(**ANSWERS, **CHAMBER).send(save=True)
    workings = Quantification.objects.get().workings
    assert {one.tube: one.result for one in workings if one.dilution != 1} == {"H-48": "0.35725 mg/m³"}
