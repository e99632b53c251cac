"""A lapse blocks approval, and no missing date or later edit hides one."""

from datetime import UTC, datetime

import pytest
import time_machine

from certification.guards import obstacles
from certification.requirements import warnings_of
from emissions.measurements import ReportedResult
from emissions.services.chamber_tests import save_test
from emissions.services.drafts import ChamberSettings, Entry
from laboratory.accreditation import cover_of
from laboratory.services.profile import correct_accreditation
from tests.certification.factories import make_case
from tests.emissions.factories import CHAMBER, make_commission, upload
from tests.factories import make_user, refusal_of
from tests.laboratory.jobs import accredit, day, moment, receive

pytestmark = pytest.mark.django_db


def save(analyst, commission, started=None):
    settings = ChamberSettings(**CHAMBER, started_on=None if started is None else day(started))
    entry = Entry(settings=settings, reported=(ReportedResult("HCHO", 0.01),), find_start=False)
    return save_test(actor=analyst, commission=commission, entry=entry)


def commissioned(days_ago):
    with time_machine.travel(moment(-days_ago)):
        return make_commission()


@pytest.mark.parametrize(
    ("periods", "started", "status", "warnings"),
    [
        ([], -10, "not_entered", []),
        ([], None, "not_entered", []),
        ([(-10, 5)], -10, "accredited", []),
        ([(-9, 5)], -10, "lapsed", []),
        ([(-99, -10)], -10, "accredited", ["accreditation_gap"]),
        ([(-99, -11)], -10, "lapsed", []),
        ([(-99, -11), (-9, 99)], -10, "lapsed", []),
        ([(-99, -5), (-4, 99)], -10, "accredited", []),
        ([(-99, 0)], None, "accredited", []),
        ([(-99, -1)], None, "lapsed", []),
        ([(-99, -11), (-9, 99)], None, "lapsed", []),
        ([(-99, -50), (-40, 99)], None, "accredited", ["undated_test"]),
    ],
)
def test_the_day_of_the_test_is_held_against_each_period(periods, started, status, warnings):
    analyst, commission = commissioned(20)
    with time_machine.travel(moment(-21)):
        for first, last in periods:
            accredit(analyst, first + 21, last + 21)
    cover = cover_of(save(analyst, commission, started))
    assert (cover.status, list(cover.warnings)) == (status, warnings)


def test_every_stated_start_counts():
    analyst, commission = commissioned(20)
    accredit(analyst, -8, 99)
    receive(analyst, commission, started_at=moment(-10))
    assert cover_of(save(analyst, commission, -5)).status == "lapsed"

    _analyst, other = make_commission(analyst, "Dated in its file")
    content = f"Start date,{day(-10)}\nTime (h),HCHO (mg/m3)\n24,0.02\n48,0.01\n".encode()
    test = upload(other, analyst, content, find_start=False)
    assert (test.started_on, cover_of(test).status) == (None, "lapsed")


def test_the_day_is_the_sites_and_not_utcs():
    analyst, commission = commissioned(20)
    accredit(analyst, -99, -11)
    started_at = datetime.combine(day(-11), datetime.min.time(), UTC).replace(hour=17)  # 01:00 next day in Taipei
    receive(analyst, commission, started_at=started_at)
    assert cover_of(save(analyst, commission)).status == "lapsed"


def test_a_start_that_is_removed_or_moved_is_remembered():
    analyst, commission = make_commission()
    accredit(analyst, -8, 99)
    receive(analyst, commission, started_at=moment(-10))
    receive(analyst, commission, started_at=None)
    assert cover_of(save(analyst, commission)).status == "lapsed"
    assert list(cover_of(save(analyst, commission, -5)).warnings) == ["start_changed"]


def test_a_period_entered_after_the_test_to_fill_a_lapse_is_pointed_out():
    analyst, commission = commissioned(20)
    accredit(analyst, -99, -11)
    accredit(analyst, -10, 99)
    assert list(cover_of(save(analyst, commission, -10)).warnings) == ["accreditation_changed"]


def test_a_lapse_blocks_approval_and_its_correction_is_before_the_reviewer(client):
    case = make_case(run=None)
    period = accredit(case.laboratory, -99, -11)
    receive(case.laboratory, case.application.commission, started_at=moment(-10))
    case.upload_rates().send_for_review()
    assert refusal_of(case.move, case.reviewer, "approve") == "accreditation_lapsed"

    correction = {"actor": case.laboratory, "accreditation": period, "valid_until": day(99)}
    assert refusal_of(correct_accreditation, reason=" ", **correction) == "no_reason"
    correct_accreditation(reason="A slip of the hand.", **correction)
    assert list(obstacles(case.application, "approve")) == []
    assert refusal_of(case.move, case.reviewer, "approve") == "unacknowledged"

    client.force_login(case.reviewer)
    page = client.get(case.application.get_absolute_url()).text
    assert ("corrections: 1" in page, "<strong>10 days</strong>" in page) == (True, True)
    page = client.get(f"/laboratories/{period.laboratory_id}/").text
    assert (f"{day(-11)} → {day(99)}" in page, "A slip of the hand." in page) == (True, True)
    case.move(case.reviewer, "approve", acknowledged=["accreditation_changed"])


def test_a_laboratory_that_entered_nothing_is_shown_as_such_and_not_blocked(client):
    case = make_case("in_review", (0.01, 0.02))
    client.force_login(case.reviewer)
    page = client.get(case.application.get_absolute_url()).text
    assert "has entered no accreditation" in page
    assert "gave no start date" in page
    assert warnings_of(case.application.current_analysis) == {}
    case.move(case.reviewer, "approve")


def test_impossible_periods_and_other_peoples_are_refused():
    analyst = make_user("laboratory")
    assert refusal_of(accredit, analyst, 5, 4) == "dates_out_of_order"
    assert refusal_of(accredit, analyst, -697_000, 4) == "impossible_date"
    period, stranger = accredit(analyst, 0, 4), make_user("laboratory")
    assert accredit(analyst, 0, 4) == period
    assert (
        refusal_of(correct_accreditation, actor=stranger, accreditation=period, reason="x") == "not_your_organisation"
    )
