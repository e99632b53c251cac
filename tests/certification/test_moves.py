from datetime import date, timedelta

import pytest
import time_machine

from accounts.refusals import NotAllowed, Refusal
from certification.models import Certificate, LabelCounter
from certification.requirements import missing_documents
from certification.services.applications import start_application as apply
from certification.services.certificates import last_valid_day
from certification.services.products import create_product
from emissions.models import SchemeVersion
from tests.certification.factories import make_case
from tests.emissions.factories import upload_run
from tests.factories import join, make_organisation, make_user, refusal_of

pytestmark = pytest.mark.django_db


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
    case.move(case.reviewer, "request_retest", reason="Wrong specimen.")
    upload_run(case.application.commission, "94-GR-03", actor=case.laboratory)
    case.move(case.laboratory, "send_for_review")
    assert refusal_of(case.move, case.reviewer, "approve", analysis_id=seen) == "superseded"


def test_numbers_already_taken_are_stepped_over():
    for number in (1, 2, 4):
        LabelCounter.objects.update(last=number - 1)
        make_case("approved")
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
    maker = make_user("manufacturer")
    described = {"name_en": "Board", "category": "wall", "material_class": "dry"}
    first, second = (create_product(actor=maker, owner=maker.organisations[0], **described) for _ in range(2))
    assert first == second
    assert len({apply(actor=maker, product=first) for _ in range(2)}) == 1
    sent, another = make_case(run=None), make_organisation("laboratory")
    assert (
        refusal_of(apply, actor=sent.applicant, product=sent.application.product, laboratory=another)
        == "already_applied"
    )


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


def test_a_draft_needs_its_documents_and_is_the_applicants_alone(client):
    case = make_case("draft", is_plasticised=True)
    assert refusal_of(case.move, case.applicant, "submit") == "laboratory_not_approved"
    apply(actor=case.applicant, product=case.application.product, laboratory=case.laboratory.organisations[0])
    assert refusal_of(case.move, case.applicant, "submit") == "missing_document"
    assert "phthalates" in missing_documents(case.application)
    for outsider in (case.reviewer, case.laboratory, make_user("operator")):
        client.force_login(outsider)
        assert client.get(f"/api/v1/applications/{case.application.pk}/").status_code == 404


def test_warnings_and_marginal_results_must_be_acknowledged():
    case = make_case(run=None)
    case.upload_rates(hcho=0.079)
    case.send_for_review()
    assert refusal_of(case.move, case.reviewer, "approve") == "unacknowledged"
    case.move(case.reviewer, "approve", acknowledged=["marginal"])
    assert case.application.decisions.get().acknowledged == ["marginal"]


def test_an_answer_clears_the_checklist():
    case = make_case("information_requested")
    case.move(case.applicant, "answer", reason="Here it is.")
    assert refusal_of(case.move, case.reviewer, "approve") == "checklist"


def test_missing_quality_control_blocks_approval():
    case = make_case(run=None)
    upload_run(case.application.commission, actor=case.laboratory, quality_control=None)
    case.send_for_review()
    assert refusal_of(case.move, case.reviewer, "approve") == "quality_control"


def test_the_setting_for_a_second_person(settings):
    settings.EMICERT_SECOND_DECIDER = True
    case = make_case("in_review")
    assert refusal_of(case.move, case.reviewer, "approve") == "needs_second_person"
    assert refusal_of(case.move, case.reviewer, "reject", reason="No.") == "needs_second_person"
    case.move(case.reviewer, "recommend", reason="Approve it.")
    assert refusal_of(case.move, case.reviewer, "approve") == "own_recommendation"
    case.move(make_user("reviewer"), "approve")
    assert case.certificate.status == "valid"


def test_an_appeal_is_heard_once_by_someone_uninvolved_and_cannot_turn_a_failure_into_a_label():
    case, outsider = make_case("appealed", "93-M1-02"), make_user("reviewer")
    assert refusal_of(case.move, case.reviewer, "uphold_appeal", reason="Sorry.") == "own_decision"
    case.move(outsider, "uphold_appeal", reason="Look again.")
    assert refusal_of(case.move, outsider, "approve") == "not_a_pass"
    case = make_case("appealed")
    case.move(outsider, "dismiss_appeal", reason="It stands.")
    assert refusal_of(case.move, case.applicant, "appeal", reason="Again.") == "already_appealed"


def test_an_appeal_has_a_deadline():
    case = make_case("rejected")
    with time_machine.travel(timedelta(days=31)):
        assert refusal_of(case.move, case.applicant, "appeal", reason="Late.") == "too_late"
