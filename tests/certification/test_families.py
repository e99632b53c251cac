"""Lists of models, the one that is tested, and additions without a test."""

import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from certification.corrections.applications import correct_application
from certification.failures import failures_against
from certification.families.coverage import family_of
from certification.families.lists import as_typed, read_models
from certification.families.services import describe_family
from certification.issuing.facts import facts_in
from certification.issuing.services import latest_issue
from certification.models import Certificate
from certification.requirements import checklist, warnings_of
from certification.timeline import public_history
from laboratory.services.specimens import record_specimen
from tests.certification.factories import make_case, make_label
from tests.editing import as_opened
from tests.factories import make_user, refusal_of


@pytest.mark.parametrize(
    ("pasted", "names"),
    [
        ("A-1\r\nB-2\r\n\r\n", ["A-1", "B-2"]),
        ("A-1\t\tB-2\nC-3\tD-4", ["A-1", "B-2", "C-3", "D-4"]),
        ("甲型、乙型；丙型; D", ["甲型", "乙型", "丙型", "D"]),
        ("Vinyl 1,2 mm; Vinyl 2,0 mm, grey", ["Vinyl 1,2 mm", "Vinyl 2,0 mm, grey"]),
        ("合板（9mm、12mm）、Tile (red; blue)", ["合板（9mm、12mm）", "Tile (red; blue)"]),
        ("Open (bracket\nB、C)", ["Open (bracket", "B", "C)"]),
        ('"Oak\nwide"\t"12"" tile"\t"A; B"', ["Oak wide", '12" tile', "A; B"]),
        ('12" tile\n18" tile', ['12" tile', '18" tile']),
        ("\ufeffAB-1\nab-1\nＡＢ－１\n AB-1\u00a0\nAB1", ["AB-1", "AB1"]),
    ],
)
def test_a_pasted_list_is_read(pasted, names):
    assert read_models(pasted) == names


@given(st.text('ab1 ,;、"()（）\n\t', max_size=30))
def test_a_list_that_is_shown_reads_back_the_same(text):
    names = read_models(text)
    assert read_models(as_typed(names)) == names


def receive(case, model):
    job = case.application.commission
    record_specimen(actor=case.laboratory, commission=job, model_name=model, received_on=timezone.localdate())


def untested_addition(case, **equivalents):
    addition = case.move_label(case.applicant, "add_models").complete(proposal={"model_names": "\n".join(equivalents)})
    addition.application = describe_family(
        actor=case.applicant, application=addition.application, without_test=True, equivalents=equivalents
    )
    return addition


@pytest.mark.django_db
def test_a_family_goes_from_a_pasted_list_to_its_label_and_certificate(client):
    case = make_case("draft").complete()
    page, edit = case.application.get_absolute_url(), f"/products/{case.application.product_id}/edit/"
    client.force_login(case.applicant)
    pasted = "\t".join(f"Tile {number},5 mm" for number in [*range(400), 7])
    assert client.post(edit, as_opened(client.get(edit)) | {"model_names": pasted}).status_code == 302
    assert client.post(f"{page}details/", as_opened(client.get(f"{page}details/"))).url == f"{page}models/"
    assert "All 400 models" in client.get(f"{page}models/").text
    assert "no_tested_model" in [one.code for one in client.get(f"{page}check/").context["obstacles"]]
    client.post(f"{page}models/", {"tested_model": "Tile 399,5 mm", "why_representative": "The thickest."})
    case.submit()

    client.force_login(case.laboratory)
    assert "<strong>Tile 399,5 mm</strong>" in client.get(case.application.commission.get_absolute_url()).text
    receive(case, "tile 399,5 MM")
    assert "other_model" not in warnings_of(case.upload_rates().application.current_analysis)
    receive(case, "Tile 1,5 mm")
    assert "representative_model" in case.send_for_review().application.checked
    assert refusal_of(case.move, case.reviewer, "approve") == "unacknowledged"
    case.move(case.reviewer, "approve", acknowledged=["other_model"])

    label = case.certificate
    assert facts_in(latest_issue(label)).tested_model == "Tile 1,5 mm"
    assert client.get(f"/api/v1/labels/{label}/").json()["family"]["tested_model"] == "Tile 1,5 mm"
    assert "<dd>Tile 1,5 mm</dd>" in client.get(label.get_absolute_url()).text


@pytest.mark.django_db
def test_a_program_need_not_name_the_model_but_the_reviewer_is_told(client):
    case = make_case("draft", model_names="A; 1\nB")
    client.force_login(case.applicant)
    address = f"/api/v1{case.application.get_absolute_url()}"
    refused = client.patch(address, {"tested_model": "C", "scheme": "tw-graded"}, "application/json")
    after = client.get(address).json()
    assert (refused.status_code, after["models"], after["scheme"]) == (400, ["A; 1", "B"], "tw-2005")
    assert client.patch(address, {"without_test": True}, "application/json").json()["error"]["code"] == "test_needed"
    assert "representative_not_stated" in checklist(case.submit().application)


@pytest.mark.django_db
def test_a_new_pack_size_comes_in_without_a_test_and_the_label_says_so(client, settings):
    case = make_label(model_names="P 1 L")
    settings.EMICERT_SECOND_DECIDER = True
    addition = case.move_label(case.applicant, "add_models").complete()
    page = addition.application.get_absolute_url()
    client.force_login(case.applicant)
    client.post(f"{page}details/", {"model_names": "P 5 L、p 1 l", "without_test": "on"})
    assert refusal_of(addition.move, case.applicant, "submit") == "no_equal"
    opened = as_opened(client.get(f"{page}models/"))
    client.post(f"{page}models/", dict.fromkeys(opened, "P 1 L") | {"opened": opened["opened"]})
    addition.move(case.applicant, "submit")
    assert (addition.application.state, addition.application.commission) == ("in_review", None)
    assert "P 5 L (equal to P 1 L)" in client.get(page).text

    assert "equivalent_models" in addition.check().application.checked
    assert refusal_of(addition.move, case.reviewer, "approve") == "needs_second_person"
    addition.move(case.reviewer, "recommend", reason="The same paint.")
    addition.move(make_user("reviewer"), "approve")
    label, facts = case.certificate, facts_in(latest_issue(case.certificate))
    assert (facts.models, facts.tested_model, facts.untested_models) == (("P 1 L", "P 5 L"), "P 1 L", ("P 5 L",))
    assert [(one.kind, one.test_id) for one in public_history(label)][-1] == ("added_untested", None)
    assert "P 5 L (equal to P 1 L)" in client.get(label.get_absolute_url()).text
    assert refusal_of(untested_addition, case, X="P 5 L") == "unknown_model"


@pytest.mark.django_db
def test_a_required_test_that_fails_cannot_be_dodged(client):
    case = make_label(model_names="A")
    addition = untested_addition(case, B="A", C="A")
    addition.move(case.applicant, "submit")
    addition.move(case.reviewer, "require_test", reason="Another resin.")
    client.force_login(case.applicant)
    page = addition.application.get_absolute_url()
    assert f"{page}models/" in client.get(page).text
    assert refusal_of(describe_family, actor=case.applicant, application=addition.application, without_test=True)
    client.post(f"{page}models/", {"tested_model": "C", "why_representative": "Thicker."})
    addition.move(case.applicant, "choose_laboratory", laboratory=case.application.laboratory)
    assert (addition.application.state, addition.application.tested_model) == ("testing", "C")
    addition.upload_rates(0.5, 0.02).move(case.applicant, "withdraw")

    assert refusal_of(untested_addition(case, b="A").move, case.applicant, "submit") == "model_failed"
    renamed = untested_addition(case, D="A")
    renamed.move(case.applicant, "submit")
    assert addition.application.reference in checklist(renamed.application)["doubts_about_basis"]


@pytest.mark.django_db
def test_an_untested_addition_needs_a_sound_basis_when_it_is_decided():
    case = make_label(model_names="A")
    addition = untested_addition(case, B="A")
    addition.move(case.applicant, "submit")
    addition.check()
    case.move_label(case.reviewer, "suspend")
    assert refusal_of(addition.move, case.reviewer, "approve") == "label_not_valid"
    case.move_label(case.reviewer, "reinstate")
    case.move_label(case.reviewer, "order_surveillance").upload_rates(0.5, 0.02)
    assert refusal_of(addition.move, case.reviewer, "approve") == "failed_retest"
    Certificate.objects.update(listed_number="X", analysis=None, hcho_rate=None, tvoc_rate=None, grade="", level="")
    assert refusal_of(addition.move, case.reviewer, "approve") == "unmeasured_basis"


@pytest.mark.django_db
def test_a_model_taken_off_a_draft_never_reaches_the_label():
    case = make_label(model_names="A")
    addition = untested_addition(case, B="A", C="A").submit(proposal={"model_names": "B"})
    addition.check().move(case.reviewer, "approve")
    assert family_of(case.certificate).equivalents == {"B": "A"}


@pytest.mark.django_db
def test_a_failed_model_is_known_after_a_correction_and_with_an_invisible_mark():
    case = make_label(model_names="A")
    failed = case.move_label(case.applicant, "add_models").submit(proposal={"model_names": "B\nCD"}).upload_rates(0.5)
    correct_application(actor=case.applicant, application=failed.application, reason="A slip.", models={"B": "Q"})
    failed.move(case.applicant, "withdraw")
    for name in ("B", "Q", "C\u2060D"):
        assert refusal_of(untested_addition(case, **{name: "A"}).move, case.applicant, "submit") == "model_failed"


@pytest.mark.django_db
@pytest.mark.parametrize(("proposed", "received"), [("a", ""), ("B", "A")])
def test_a_covered_model_that_fails_in_an_addition_counts_against_the_label(proposed, received):
    case = make_label(model_names="A")
    addition = case.move_label(case.applicant, "add_models").submit(proposal={"model_names": proposed})
    if received:
        receive(addition, received)
    assert refusal_of(addition.upload_rates(0.5).move, case.applicant, "withdraw") == "not_optional"
    addition.send_for_review().move(case.reviewer, "reject", reason="Over the limit.")
    assert case.certificate.status == "suspended"
    assert refusal_of(case.move_label, case.reviewer, "reinstate") == "failed_retest"


@pytest.mark.django_db
def test_a_new_model_that_fails_and_then_passes_does_not():
    case = make_label(model_names="A")
    for hcho, action in ((0.5, "reject"), (0.01, "approve")):
        addition = case.move_label(case.applicant, "add_models").submit(proposal={"model_names": "B"})
        addition.upload_rates(hcho).send_for_review().move(case.reviewer, action, reason="As measured.")
    assert case.certificate.status == "valid" and not list(failures_against(case.certificate))
