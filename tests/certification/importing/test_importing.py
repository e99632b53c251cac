import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from accounts.models import Notice, Organisation
from certification.importing import services
from certification.importing.planning import stored_plan
from certification.models import Certificate, LabelImport
from emicert.operations.verification import check_files, check_labels
from tests.certification.factories import make_label
from tests.certification.importing.lists import COMPANY, day, import_rows, imported_label, listed, row
from tests.factories import make_organisation, make_user, refusal_of

pytestmark = pytest.mark.django_db


def preview(*rows):
    return services.preview_import(actor=None, content=listed(*rows), name="list.csv")


def test_the_command_reports_then_applies_and_never_doubles(tmp_path):
    def run(*flags):
        call_command("import_labels", file, *flags, stdout=(out := io.StringIO()))
        return out.getvalue()

    file = tmp_path / "list.csv"
    with pytest.raises(CommandError, match="cannot be read") as missing:
        run()
    file.write_bytes(b"a,b\n1,2")
    with pytest.raises(CommandError, match="no labels under these headings") as unusable:
        run("--apply")
    assert (missing.value.returncode, unusable.value.returncode) == (2, 2)

    file.write_bytes(listed(row("OLD1(續)"), row("OLD2", status="廢止"), row("OLD3", label_class="再生")))
    report = run()
    assert "Row 4, OLD3: It is listed as “再生”" in report and "Labels to import: 2 (1 valid, 1 revoked)" in report
    assert not (Certificate.objects.exists() or LabelImport.objects.exists())
    assert "Labels imported: 2" in run("--apply") and "Labels imported: 0" in run("--apply")
    label = Certificate.objects.get(number="OLD1")
    assert (label.listed_number, label.valid_from, label.valid_until) == ("OLD1(續)", day(-400), day(900))
    assert (label.grade, label.level, label.category, label.hcho_rate, label.product.material_class) == (
        "",
        "",
        "",
        None,
        "",
    )
    assert [problem for _what, problem in [*check_labels(), *check_files()]] == ["", "", ""]
    Certificate.objects.update(state="active", valid_from=day(-400))
    assert [bool(problem) for _what, problem in check_labels()] == [False, True]


def test_a_number_that_is_here_is_left_alone():
    ours = make_label().certificate
    import_rows(*(row(f"OLD{index}") for index in range(4)))
    later = preview(
        row("old0 (增)"),
        row("OLD1(續)", end=2000),
        row("OLD2", company="乙"),
        row("OLD3", status="廢止"),
        row(ours.number),
    )
    plan = stored_plan(later)
    assert [one.code for one in plan.left_out] == ["already_here", "differs", "differs", "ended_in_list", "issued_here"]
    assert "OLD3" in str(plan.notes[0])
    assert refusal_of(services.apply_import, actor=None, source=later) == "nothing_to_import"


def test_an_import_is_what_was_previewed_or_nothing(monkeypatch):
    stale = preview(row("OLD1"), row("OLD2"))
    assert preview(row("OLD1"), row("OLD2")) == stale
    assert refusal_of(services.apply_import, actor=make_user("reviewer"), source=stale) == "not_an_operator"
    before = Organisation.objects.count()
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(services.audit, "record", lambda **entry: 1 / 0)
        services.apply_import(actor=None, source=stale)
    assert (Certificate.objects.count(), Organisation.objects.count()) == (0, before)
    imported_label("OLD2")
    assert refusal_of(services.apply_import, actor=None, source=stale) == "preview_out_of_date"
    assert Certificate.objects.count() == 1


def test_many_rows_take_few_queries_and_no_name_earns_a_label(django_assert_max_num_queries):
    namesake = make_organisation("manufacturer", name_zh=COMPANY)
    make_user("manufacturer", namesake)
    companies = [COMPANY, f" {COMPANY[:2]} {COMPANY[2:]}", "虛構塗料有限公司"]
    source = preview(*(row(f"OLD{index}", company=companies[index % 3]) for index in range(300)))
    assert any("have signed up" in str(note) for note in stored_plan(source).notes)
    with django_assert_max_num_queries(50):
        services.apply_import(actor=None, source=source)
    assert Certificate.objects.values("holder").distinct().count() == 2
    assert not (namesake.certificates.exists() or Notice.objects.exists())


def test_by_page_and_by_api(client):
    def upload(address, *rows):
        return client.post(address, {"file": SimpleUploadedFile("list.csv", listed(*rows))})

    client.force_login(make_user("operator"))
    assert "no labels under these headings" in upload("/operations/imports/").text
    page = upload("/operations/imports/", row("OLD1"), row("=1+2", name="<b>")).url
    assert "Labels ready to import: 1" in client.get(page).text
    assert "&lt;b&gt;" in client.get(f"{page}?show=left-out").text
    assert ",3,'=1+2,<b>," in client.get(f"{page}left-out.csv").text
    for _twice in range(2):
        assert "Labels imported: 1" in client.post(f"{page}apply/", follow=True).text

    made = upload("/api/v1/label-imports/", row("OLD1"), row("OLD2")).json()
    assert [(one["row"], one["code"]) for one in made["plan"]["left_out"]] == [(2, "already_here")]
    address = f"/api/v1/label-imports/{made['id']}/"
    assert client.get(f"{address}left-out/xlsx/").content.startswith(b"PK")
    assert client.post(f"{address}apply/").json()["applied_at"] and Certificate.objects.count() == 2

    for role in ("reviewer", "manufacturer"):
        client.force_login(make_user(role))
        reads = ["/operations/imports/", page, f"{page}left-out.csv", address, f"{address}left-out/csv/"]
        writes = [f"{page}apply/", f"{address}apply/", "/api/v1/label-imports/"]
        assert {response.status_code for response in (*map(client.get, reads), *map(client.post, writes))} == {403}
