"""What a failed check or a withdrawn record touches, and who is told."""

import pytest

from accounts.refusals import Refusal
from certification.requirements import warnings_of
from certification.tasks import announce_quality_concerns
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.services.chamber_tests import record_quality_control
from laboratory.quality.concerns import checks_of, concerns_of, failures_among, touched_by_failed_checks
from laboratory.services.quality_records import withdraw_check, withdraw_record
from tests.certification.factories import make_case
from tests.emissions.factories import make_commission, upload
from tests.factories import make_user
from tests.laboratory.quality_factories import ago, good_values, make_bench

pytestmark = pytest.mark.django_db


@pytest.fixture
def bench():
    return make_bench(make_user("laboratory"))


def job_on(bench, days_ago, **more):
    commission = make_commission(bench.analyst, f"Specimen {days_ago}")[1]
    upload(commission, bench.analyst, b"Time (h),HCHO (mg/m3),toluene (mg/m3)\n24,0.02,0.02\n48,0.01,0.01\n")
    bench.rely(commission, days_ago, **more)
    return commission


def touched(bench):
    return [one for failure in failures_among(list(checks_of(bench.gc))) for one in failure.commissions()]


def case_on_records(days_ago=5, **more):
    case = make_case(run=(0.01, 0.02))
    bench = make_bench(case.laboratory)
    bench.rely(case.application.commission, days_ago, **more)
    return case.send_for_review(), bench


def test_a_failure_touches_the_tests_between_the_good_checks_of_its_compound(bench):
    bench.check(20, 85, "benzene")
    jobs = {days: job_on(bench, days) for days in (21, 20, 15, 10, 8, 5)}
    bench.check(10, 84.9, "benzene")
    bench.check(5, 115, "benzene")
    assert touched(bench) == [jobs[days] for days in (20, 15, 10, 8)]
    assert [job for job in jobs.values() if concerns_of(job.current_test)] == touched(bench)
    assert touched_by_failed_checks([job.pk for job in jobs.values()]) == {job.pk for job in touched(bench)}


def test_a_test_with_its_own_good_check_after_the_failure_is_clear(bench):
    before = job_on(bench, 4)
    bench.check(3, 60)
    job_on(bench, 3)
    assert touched(bench) == [before]


def test_nothing_that_the_laboratory_enters_later_hides_a_failure(bench):
    job = job_on(bench, 9)
    failed = bench.check(3, 60)
    bench.check(4, 100)
    bench.rely(job, 1)
    withdraw_check(actor=bench.analyst, check=failed, reason="Mistyped")
    assert "Mistyped" in concerns_of(job.current_test)[f"failed_check_{failed.pk}"]


def test_a_failed_check_sample_that_is_typed_again_stays_in_sight(bench):
    job = job_on(bench, 2, found=(100, 70))
    assert "own check sample" in "".join(concerns_of(bench.rely(job, 2)).values())


def test_withdrawing_a_good_check_widens_the_failure(bench):
    job = job_on(bench, 9)
    good = bench.check(6, 100)
    bench.check(3, 60)
    assert touched(bench) == []
    withdraw_check(actor=bench.analyst, check=good, reason="Wrong vial")
    assert touched(bench) == [job]


def test_only_a_record_superseded_for_the_day_of_the_test_is_a_concern(bench):
    job = job_on(bench, 9)
    bench.add(bench.hplc, good_values("HCHO")[:1], valid_from=ago(8), reason="New column")
    assert concerns_of(job.current_test) == {}
    bench.add(bench.gc, good_values("toluene")[:1], valid_from=ago(9), reason="Corrected")
    assert "superseded" in "".join(concerns_of(job.current_test).values())
    assert concerns_of(bench.rely(job, 9)) == {}


def test_one_set_does_not_quietly_clear_a_result_above_the_range(bench):
    job = job_on(bench, 1, highest={"toluene": 9000})
    test = record_quality_control(actor=bench.analyst, commission=job, entries=EXAMPLE_QUALITY_CONTROL)
    assert "above the top standard" in concerns_of(test)["records_replaced_2"]


def test_a_record_out_of_its_period_blocks_approval():
    case, _bench = case_on_records(101)
    with pytest.raises(Refusal, match="No record was in force"):
        case.move(case.reviewer, "approve", acknowledged=warnings_of(case.application.current_analysis))


def test_a_reviewer_must_acknowledge_a_failure_and_is_not_told_of_it_again(client):
    case, bench = case_on_records()
    seen = list(warnings_of(case.application.current_analysis))
    failed = bench.check(2, 60)
    client.force_login(case.reviewer)
    page = client.get(case.application.get_absolute_url()).text
    assert ("60 % was recovered" in page, "In doubt" in page, "Every check recorded" in page) == (True, True, False)
    assert "An instrument check failed" in client.get("/queue/").text
    with pytest.raises(Refusal, match="Acknowledge"):
        case.move(case.reviewer, "approve", acknowledged=seen)
    case.move(case.reviewer, "approve", acknowledged=[*seen, f"failed_check_{failed.pk}"])
    announce_quality_concerns()
    assert not case.reviewer.notices.filter(once_key__startswith="quality").exists()


def test_reviewers_are_told_once_of_each_doubt_behind_a_label(django_capture_on_commit_callbacks):
    case, bench = case_on_records()
    case.move(case.reviewer, "approve", acknowledged=warnings_of(case.application.current_analysis))
    told = case.reviewer.notices.filter(once_key__startswith="quality").order_by("pk")
    with django_capture_on_commit_callbacks(execute=True):
        bench.check(2, 60)
    announce_quality_concerns()
    assert case.certificate.number in told.get().texts["en"]
    with django_capture_on_commit_callbacks(execute=True):
        withdraw_record(actor=bench.analyst, record=bench.hplc.records.first(), reason="Expired stock")
    assert ["Expired stock" in str(notice.paragraphs) for notice in told.all()] == [False, True]
    assert case.certificate.status == "valid"
