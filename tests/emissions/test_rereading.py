"""Working out which files make up a revision, and what they give today."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emissions.findings import Finding, Severity
from emissions.measurements import ReportedResult
from emissions.messages import say
from emissions.readers import ColumnChoice, ReadOptions
from emissions.services.rereading import Rejudged, reread
from tests.certification.earlier_engine import ASKS, CLEAN, DIRTY, TIMES, csv, overwrite, run, store
from tests.certification.factories import make_case
from tests.emissions.factories import CHAMBER, make_commission, upload

pytestmark = pytest.mark.django_db

FIRST_DAY, SECOND_DAY = (run(times, HCHO=0.01, TVOC=0.02) for times in (TIMES[:12], TIMES[12:]))
HCHO_ONLY = run(HCHO=0.01)
LOW, HIGH = ({"HCHO": hcho, "TVOC": 0.02} for hcho in (0.01, 0.3))


def today(test):
    readings = reread(test, test.commission.scheme_version.scheme)
    return {one.result.verdict if isinstance(one, Rejudged) else one.trouble for one in readings}


# Each revision is what was stored, and what its file really holds.
HISTORIES = {
    "read rightly": ([(CLEAN, CLEAN)], {"pass"}),
    "misread": ([(CLEAN, DIRTY)], {"fail"}),
    "raises a question": ([(CLEAN, ASKS)], {"question"}),
    "is refused": ([(CLEAN, b"%PDF-1.4")], {"unreadable"}),
    "a misread file was replaced": ([(run(HCHO=0.02, TVOC=0.02), DIRTY), (CLEAN, CLEAN)], {"pass"}),
    "a doubtful file was replaced": ([(DIRTY, ASKS), (CLEAN, CLEAN)], {"pass"}),
    "later hours were appended": ([(FIRST_DAY, FIRST_DAY), (CLEAN, SECOND_DAY)], {"pass"}),
    "a compound was appended": ([(HCHO_ONLY, HCHO_ONLY), (CLEAN, run(TVOC=0.02))], {"pass"}),
    "the first of two was misread": ([(HCHO_ONLY, run(HCHO=0.3)), (CLEAN, run(TVOC=0.02))], {"fail"}),
    "the second of two was misread": ([(HCHO_ONLY, HCHO_ONLY), (CLEAN, run(TVOC=0.9))], {"fail"}),
    "the first of two raises a question": ([(FIRST_DAY, ASKS), (CLEAN, SECOND_DAY)], {"question"}),
    "appended or replaced": ([(HCHO_ONLY, run(HCHO=0.3)), (CLEAN, CLEAN)], {"pass", "fail"}),
    "a doubt does not hide a failure": ([(FIRST_DAY, ASKS), (CLEAN, DIRTY)], {"question", "fail"}),
    "samples with no file": ([(DIRTY, None)], {"fail"}),
    "only typed": ([(run(results=LOW), None)], {"pass"}),
    "typed beside a file": ([(run(HCHO=0.01, results={"TVOC": 0.02}), HCHO_ONLY)], {"pass"}),
    "typed later": ([(HCHO_ONLY, run(HCHO=0.3)), (run(HCHO=0.01, results={"TVOC": 0.02}), None)], {"fail"}),
    "a result was misread": ([(run(results=LOW), run(results=HIGH))], {"fail"}),
    "a result was corrected by hand": ([(run(results=HIGH), run(results=HIGH)), (run(results=LOW), None)], {"pass"}),
    "a misread result outlived its file": (
        [
            (run(TVOC=0.03, results={"HCHO": 0.01}), run(TVOC=0.03, results={"HCHO": 0.3})),
            (run(TVOC=0.02, results={"HCHO": 0.01}), run(TVOC=0.02)),
        ],
        {"fail"},
    ),
}


@pytest.mark.parametrize(("history", "expected"), HISTORIES.values(), ids=HISTORIES)
def test_a_revision_is_rebuilt_from_the_files_that_made_it(history, expected):
    case = make_case(run=None)
    for stored, file in history:
        store(case, stored, file)
    corrected = store(case, history[-1][0], report_number="Corrected, with no file")
    store(case, DIRTY, b"%PDF-1.4 a later revision does not count")
    assert today(corrected) == expected


def test_a_file_whose_note_was_dropped_was_replaced():
    case, note = make_case(run=None), Finding("rows_skipped", Severity.INFO, say("Rows"))
    store(case, FIRST_DAY, ASKS, stored_findings=[note])
    assert today(store(case, CLEAN, CLEAN)) == {"pass"}


def test_the_laboratorys_answers_and_corrected_conditions_are_used():
    case, content = make_case(run=None), b"Time (h),HCHO,TVOC (ug/m3)\n" + b"".join(b"%d,30,16\n" % t for t in TIMES)
    first = store(case, CLEAN, content, read_options=ReadOptions(columns={"B": ColumnChoice("HCHO", "ug/m3")}))
    assert (today(first), today(store(case, CLEAN, loading_m2_m3=0.1))) == ({"pass"}, {"fail"})


@pytest.mark.parametrize(("content", "trouble"), [(None, "missing"), (csv(CLEAN) + b"\n", "altered")])
def test_a_lost_or_changed_file_is_named(content, trouble):
    case = make_case(run=None)
    store(case, FIRST_DAY, FIRST_DAY)
    test = store(case, CLEAN, SECOND_DAY)
    overwrite(case, content)
    (reading,) = reread(test, test.commission.scheme_version.scheme)
    assert (reading.trouble, "“1.csv”, the file of revision 1" in str(reading.message)) == (trouble, True)


UPLOADS = st.tuples(
    st.sampled_from([CLEAN, DIRTY, FIRST_DAY, SECOND_DAY, HCHO_ONLY, run(TVOC=0.9)]),
    st.booleans(),
    st.sampled_from([(), (ReportedResult("TVOC", 0.02),)]),
)


@settings(max_examples=30)
@given(st.lists(UPLOADS, min_size=1, max_size=4))
def test_whatever_is_uploaded_today_reads_again_as_it_was_stored(uploads):
    actor, commission = make_commission()
    for file, append, typed in uploads:
        test = upload(commission, actor, csv(file), chamber=CHAMBER, append=append, reported=typed)
    readings = reread(test, commission.scheme_version.scheme)
    assert {(one.result.verdict, one.has_other_values) for one in readings} == {(test.current_analysis.verdict, False)}
