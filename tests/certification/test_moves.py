from datetime import date

import pytest

from accounts.refusals import NotAllowed, Refusal
from certification.models import Certificate, LabelCounter
from certification.services.applications import apply, create_product
from certification.services.certificates import last_valid_day
from emissions.models import SchemeVersion
from tests.certification.factories import make_case
from tests.emissions.factories import upload_run
from tests.factories import join, make_organisation, make_user

pytestmark = pytest.mark.django_db


def refusal_of(call, *arguments, **keywords):
    with pytest.raises(Refusal) as raised:
        call(*arguments, **keywords)
    return raised.value.code


def test_an_approval_issues_one_numbered_label_for_the_analysis_decided_on():
    case = make_case("approved")
    assert case.certificate.number == "EMC0000001"
    assert case.certificate.analysis == case.application.current_analysis
    assert refusal_of(case.move, case.reviewer, "approve") == "wrong_state"
    assert Certificate.objects.count() == 1


@pytest.mark.parametrize(
    ("run", "scheme"), [("93-M1-02", "tw-2005"), ("92-R1-01", "tw-2005"), ("94-GR-01", "tw-graded")]
)
def test_only_a_pass_can_be_approved(run, scheme):
    case = make_case("in_review", run, scheme)
    assert refusal_of(case.move, case.reviewer, "approve") == "not_a_pass"
    assert not Certificate.objects.exists()


def test_nothing_goes_to_review_without_a_test():
    case = make_case(run=None)
    assert refusal_of(case.move, case.laboratory, "send_for_review") == "no_test"


def test_a_rejection_needs_reasons():
    case = make_case("in_review")
    assert refusal_of(case.move, case.reviewer, "reject", reason=" ") == "no_reason"


@pytest.mark.parametrize("party", ["applicant", "laboratory"])
def test_someone_who_had_a_part_cannot_decide_even_after_leaving(party):
    case = make_case("in_review")
    join(case.reviewer, getattr(case, party).organisations[0])
    case.reviewer.memberships.filter(organisation=getattr(case, party).organisations[0]).update(is_approved=False)
    with pytest.raises(NotAllowed, match="had a part"):
        case.move(case.reviewer, "approve")


def test_a_laboratory_that_lost_its_approval_cannot_carry_a_label():
    case = make_case("in_review")
    laboratory = case.laboratory.organisations[0]
    laboratory.is_approved = False
    laboratory.save()
    assert refusal_of(case.move, case.reviewer, "approve") == "laboratory_not_approved"


def test_data_is_frozen_in_review_and_a_stale_page_cannot_approve_its_replacement():
    case = make_case("in_review")
    seen = case.application.current_analysis.pk
    with pytest.raises(Refusal):
        upload_run(case.application.commission, "94-GR-03", actor=case.laboratory)
    case.move(case.reviewer, "return_to_laboratory", reason="Wrong specimen.")
    upload_run(case.application.commission, "94-GR-03", actor=case.laboratory)
    case.move(case.laboratory, "send_for_review")
    assert refusal_of(case.move, case.reviewer, "approve", analysis_id=seen) == "superseded"


def test_numbers_already_taken_are_stepped_over():
    for number in (1, 2, 4):
        Certificate.objects.filter(pk=make_case("approved").certificate.pk).update(number=f"EMC{number:07d}")
    LabelCounter.objects.all().delete()
    assert [make_case("approved").certificate.number for _ in range(2)] == ["EMC0000003", "EMC0000005"]


def test_a_case_keeps_the_scheme_version_it_was_filed_under():
    case = make_case(run=None)
    filed = case.application.commission.scheme_version
    for version in (2, 3, 4):
        SchemeVersion.objects.create(
            key=filed.key, version=version, definition={**filed.definition, "version": version}
        )
    upload_run(case.application.commission, actor=case.laboratory)
    assert case.application.current_analysis.result.scheme_version == 1
    assert make_case(run=None).application.commission.scheme_version.version == 4


def test_a_double_click_makes_one_product_and_one_application():
    maker, laboratory = make_user("manufacturer"), make_organisation("laboratory")
    described = {"name_en": "Board", "category": "wall", "material_class": "dry"}
    first, second = (create_product(actor=maker, owner=maker.organisations[0], **described) for _ in range(2))
    assert first == second
    assert len({apply(actor=maker, product=first, laboratory=laboratory) for _ in range(2)}) == 1
    another = make_organisation("laboratory")
    assert refusal_of(apply, actor=maker, product=first, laboratory=another) == "already_applied"


def test_only_an_approved_laboratory_can_be_chosen():
    case = make_case("withdrawn", run=None)
    for organisation in (make_organisation("laboratory", is_approved=False), case.application.applicant):
        code = refusal_of(apply, actor=case.applicant, product=case.application.product, laboratory=organisation)
        assert code == "laboratory_not_approved"


@pytest.mark.parametrize(
    ("first", "years", "last"),
    [
        (date(2026, 7, 9), 4, date(2030, 7, 8)),
        (date(2026, 1, 1), 4, date(2029, 12, 31)),
        (date(2028, 2, 29), 4, date(2032, 2, 28)),
        (date(2028, 2, 29), 3, date(2031, 2, 28)),
    ],
)
def test_a_label_lasts_whole_years(first, years, last):
    assert last_valid_day(first, years) == last
