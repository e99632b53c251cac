"""What the laboratory's record makes an approval acknowledge."""

import pytest

from certification.requirements import warnings_of
from laboratory.exports.amounts import Hit
from laboratory.reports.standing import standing_of
from laboratory.services.identifying import record_identified
from laboratory.services.profile import correct_accreditation
from tests.certification.factories import make_case
from tests.factories import refusal_of
from tests.laboratory.jobs import accredit, day
from tests.laboratory.quality_factories import make_bench
from tests.laboratory.reporting import draft_of, ready_job, sign

pytestmark = pytest.mark.django_db


def test_an_identified_compound_that_the_scheme_counts_and_the_run_lacks():
    case = make_case(run=(0.01, 0.02))
    hits = [Hit("Benzene", ""), Hit("Formaldehyde", ""), Hit("Hexanal", "66-25-1")]
    record_identified(actor=case.laboratory, commission=case.application.commission, compounds=hits)
    case.send_for_review()
    said = "Benzene was identified, and the scheme counts it, but the run has no values of it."
    assert warnings_of(case.application.current_analysis) == {"identified_not_quantified": said}
    assert refusal_of(case.move, case.reviewer, "approve") == "unacknowledged"


def test_a_report_whose_accreditation_is_taken_back_is_out_of_date_until_it_is_amended():
    analyst, job = ready_job()
    period = accredit(analyst, -99, 99)
    report, analysis = sign(analyst, draft_of(analyst, job)), job.current_test.current_analysis
    correct_accreditation(actor=analyst, accreditation=period, reason="Shortened.", valid_until=day(50))
    assert (standing_of(report).status, "report_out_of_date" in warnings_of(analysis)) == ("current", False)
    correct_accreditation(actor=analyst, accreditation=period, reason="Suspended.", valid_until=day(-20))
    assert standing_of(report).status == "out_of_date"
    assert "no longer covers" in warnings_of(analysis)["report_out_of_date"]
    sign(analyst, draft_of(analyst, job, reason="The test was not accredited."))
    correct_accreditation(actor=analyst, accreditation=period, reason="Earlier still.", valid_until=day(-21))
    assert "report_out_of_date" not in warnings_of(analysis)


def test_another_day_or_amount_for_the_same_results_does_not_quietly_lift_a_bar():
    analyst, job = ready_job()
    bench = make_bench(analyst)

    def restated(*days_ago, **values):
        test = bench.rely(job, *days_ago, **values)
        return [code for code in warnings_of(test.current_analysis) if code.startswith("facts_restated")]

    assert restated(1) == restated(2, highest={"toluene": 100}) == restated(highest={"toluene": 9000}) == []
    assert restated(highest={"toluene": 900}) == restated(101) == ["facts_restated_4"]
    assert restated() == ["facts_restated_4", "facts_restated_6"]
