"""Which records a test relies on, and what they do to its verdict."""

from dataclasses import replace

import pytest
from django.db import DatabaseError, transaction

from accounts.refusals import NotAllowed, Refusal
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL, simulated_run
from emissions.measurements import TvocDefinition
from emissions.quality_control import Blank, RecordKind, assess
from emissions.services.analyses import run_analysis
from emissions.services.chamber_tests import keep_file
from emissions.services.drafts import ChamberSettings, Entry
from emissions.stored import to_stored
from laboratory.forms.quality import CheckSamplesForm
from laboratory.models import InstrumentCheck, QualityRecord, Reliance
from laboratory.quality.values import Values
from laboratory.services.quality import Use, rely_on_records, save_test_with_quality
from laboratory.services.quality_records import withdraw_record
from tests.emissions.factories import CHAMBER, make_commission, upload
from tests.factories import make_user
from tests.laboratory.quality_factories import BTEX, ago, good_values, make_bench

pytestmark = pytest.mark.django_db
RUN = "Time (h),HCHO (mg/m3),TVOC (mg/m3)\n" + "".join(
    f"{t},{0.02 - t / 1e4:.4f},{0.05 - t / 5e3:.4f}\n" for t in (24, 36, 48)
)
BENT = [[50, 1000], [200, 4000], [500, 9000], [1000, 14000], [3000, 18000]]


@pytest.fixture
def bench():
    return make_bench(make_user("laboratory"))


@pytest.fixture
def job(bench):
    commission = make_commission(bench.analyst)[1]
    upload(commission, bench.analyst, RUN.encode())
    return commission


def short(quality):
    report = getattr(quality, "quality_report", None) or assess(quality)
    return [(check.code, check.status) for check in report.shortcomings]


def calibration(standards=EXAMPLE_QUALITY_CONTROL.calibration, compound="toluene"):
    return [Values(compound=compound, kind=RecordKind.CALIBRATION, standards=standards)]


def test_one_set_is_stored_with_the_keys_it_always_had():
    keys = "blank calibration recovery precision detection_limit detection_limit_repeat"
    assert list(to_stored(EXAMPLE_QUALITY_CONTROL)) == keys.split()


def test_a_run_and_its_records_are_one_revision_however_often_they_are_sent(bench):
    commission = make_commission(bench.analyst)[1]
    content = simulated_run(seed="a", hcho_rate=0.02, tvoc_rate=0.05, tvoc=TvocDefinition.BTEX)
    source = keep_file(actor=bench.analyst, commission=commission, content=content, name="run.csv")
    entry = Entry(settings=ChamberSettings(**CHAMBER), source_file=source)
    for _ in range(2):
        test = save_test_with_quality(actor=bench.analyst, commission=commission, entry=entry, quality=bench.quality())
    run_analysis(test.current_analysis.pk)
    assert (test.revision, short(test), test.quality_report.findings()) == (1, [], [])
    assert test.current_analysis.verdict == "pass"
    assert set(QualityRecord.objects.filter(reliances__test=test)) == set(QualityRecord.objects.all())
    assert (Reliance.objects.count(), InstrumentCheck.objects.count()) == (6, 2)


@pytest.mark.parametrize(("days_ago", "in_force"), [(101, False), (100, True), (-100, True), (-101, False)])
def test_a_period_holds_its_first_and_last_day(bench, days_ago, in_force):
    assert set(short(bench.quality(days_ago))) == (set() if in_force else {(kind, "missing") for kind in RecordKind})


def test_a_record_out_of_its_period_leaves_the_verdict_and_is_not_relied_on(bench, job):
    test = bench.rely(job, 101)
    assert short(test)
    assert test.current_analysis.verdict == "pass"
    assert not QualityRecord.objects.filter(reliances__test=test).exists()


@pytest.mark.parametrize("found", [(None, 100), (100, None)])
def test_formaldehyde_and_the_vocs_each_need_a_check_sample(bench, found):
    assert short(bench.quality(found=found)) == [("recovery", "missing")]


def test_one_instrument_for_both_still_needs_two_check_samples(bench):
    bench.add(bench.gc, good_values("HCHO"))
    assert short(bench.quality(highest={"HCHO": 5})) == [("recovery", "missing")]


def test_a_tvoc_rests_on_the_records_of_all_that_it_sums(bench, job):
    test = bench.rely(job, vocs=["toluene"])
    assert short(test) == [("records", "missing")]
    assert "Benzene, Ethylbenzene, m,p-Xylene, o-Xylene" in str(test.quality_report.shortcomings[0].message)
    bench.add(bench.gc, good_values("TVOC"))
    assert short(bench.rely(job, vocs=["toluene", "TVOC"])) == []


def test_a_compound_that_is_not_judged_needs_no_record(bench, job):
    assert short(bench.rely(job, highest={"nonanal": 40})) == []


@pytest.mark.parametrize(
    ("amount", "unit", "verdict"), [(3000, "", "pass"), (3000.1, "ng", "inconclusive"), (3.1, "ug", "inconclusive")]
)
def test_a_result_above_the_top_standard_cannot_pass(bench, job, amount, unit, verdict):
    result = bench.rely(
        job, vocs=[], highest=dict.fromkeys(BTEX, 1) | {"toluene": amount}, unit=unit
    ).current_analysis.result
    assert result.verdict == verdict
    assert ("above_calibration_range" in [finding.code for finding in result.findings]) == (verdict != "pass")


def test_amounts_in_an_extract_are_not_compared_with_amounts_on_a_tube(bench):
    assert short(bench.quality(unit="ug/mL")) == [("range", "missing")]


def test_a_failed_record_bars_a_pass(bench, job):
    bench.add(bench.gc, calibration(BENT), valid_from=ago(5), reason="New column")
    assert bench.rely(job).current_analysis.verdict == "inconclusive"
    assert bench.rely(job, 6).current_analysis.verdict == "pass"


def test_later_revisions_are_held_to_what_they_now_contain(bench, job):
    bench.rely(job, 3)
    higher = upload(job, bench.analyst, RUN.replace("0.0176", "0.0276").encode())
    assert short(higher) == [("range", "missing")]
    later = upload(job, bench.analyst, RUN.encode(), chamber=CHAMBER | {"started_on": ago(2)})
    assert short(later) == [("day", "missing")]
    wider = upload(job, bench.analyst, RUN.encode(), chamber=CHAMBER | {"tvoc_definition": "taiwan-12"})
    assert short(wider) == [("records", "missing")]


@pytest.mark.parametrize(("each", "expected"), [(1.9, []), (2, [("blank", "fail")])])
def test_the_blank_of_a_summed_tvoc_is_the_sum_of_its_parts(bench, each, expected):
    blank = [Blank(name, each, detected=name != "benzene") for name in ("HCHO", *BTEX)]
    assert short(replace(bench.quality(), blank=blank)) == expected
    assert short(replace(bench.quality(), blank=[Blank("HCHO", 1), Blank("toluene", 1)])) == [("blank", "missing")]


def test_two_methods_in_force_are_never_chosen_between(bench):
    bench.add(bench.gc, good_values(*BTEX), method="M2")
    assert {status for _code, status in short(bench.quality())} == {"missing"}
    assert short(bench.quality(method="M2")) == []


def test_superseding_needs_a_reason_and_the_old_record_never_comes_back(bench):
    with pytest.raises(Refusal, match="Say why"):
        bench.add(bench.gc, calibration(), valid_from=ago(5))
    [new] = bench.add(bench.gc, calibration(), valid_from=ago(5), method=" m1", reason="New column")
    assert new.replaced.record.last_day == ago(6)
    assert bench.add(bench.gc, calibration(), valid_from=ago(5)) == [new]
    with pytest.raises(Refusal, match="a later record starts"):
        bench.add(bench.gc, calibration(), valid_from=ago(50), reason="Found in a drawer")
    withdraw_record(actor=bench.analyst, record=new, reason="Wrong stock")
    assert (short(bench.quality(5)), short(bench.quality(6))) == ([("calibration", "missing")], [])


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"valid_from": ago(-9)}, "impossible_day"),
        ({"valid_until": ago(101)}, "impossible_period"),
        ({"values": calibration(BENT[:4], "styrene")}, "incomplete_record"),
        ({"values": calibration(BENT, "styrene") * 2}, "twice"),
        ({"values": good_values("HCHO"), "as_derivative": None}, "derivative_unknown"),
    ],
)
def test_unusable_records_are_refused(bench, changes, code):
    with pytest.raises(Refusal) as refused:
        bench.add(bench.gc, **{"values": good_values("styrene")} | changes)
    assert refused.value.code == code


def test_records_cannot_be_edited_or_touched_by_another_laboratory(bench, job):
    for change in (lambda rows: rows.update(unit="ug"), lambda rows: rows.delete()):
        with pytest.raises(DatabaseError), transaction.atomic():
            change(QualityRecord.objects.all())
    other = make_bench(make_user("laboratory"))
    with pytest.raises(NotAllowed):
        other.add(bench.gc, good_values("styrene"))
    with pytest.raises(Refusal):
        rely_on_records(actor=bench.analyst, commission=job, quality=other.quality())


def test_a_record_withdrawn_after_the_preview_is_not_stored(bench, job):
    quality = bench.quality()
    withdraw_record(actor=bench.analyst, record=bench.gc.records.first(), reason="Wrong stock")
    with pytest.raises(Refusal, match="just changed"):
        rely_on_records(actor=bench.analyst, commission=job, quality=quality)


def test_the_form_offers_the_last_amount_added_and_never_the_amount_found(bench):
    bench.check(1, 97, "benzene")
    uses, key = [Use(instrument=bench.gc, highest=dict.fromkeys(BTEX))], f"voc_{bench.gc.pk}"
    assert [field.value() for field in CheckSamplesForm(uses=uses)] == ["benzene", "100", None]
    typed = {f"check-{key}_compound": "benzene", f"check-{key}_added": "100", f"check-{key}_found": "0"}
    [sample] = CheckSamplesForm(typed, uses=uses).check_samples()
    assert (sample.compound, sample.recovery_pct) == ("benzene", 0)
    assert not CheckSamplesForm(typed | {f"check-{key}_added": ""}, uses=uses).is_valid()
    assert not CheckSamplesForm(uses=uses, known=[sample]).fields
