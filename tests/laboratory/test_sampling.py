"""Planning, correcting and printing the sampling sheet."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django import forms
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from accounts.refusals import Refusal
from laboratory.exports.sheet import read_sampling_sheet
from laboratory.sampling.pasting import with_pasted
from laboratory.sampling.rows import Row, clock_time, hours_at, rows_of
from laboratory.services.tubes import save_tubes
from tests.emissions.factories import make_commission
from tests.factories import refusal_of
from tests.laboratory.jobs import day, moment, receive
from tests.pdf_text import text_of

START = datetime(2026, 7, 9, 1, 30, tzinfo=UTC)  # 09:30 in Taipei
TUBE = Row(name="V-24", time_h=24, flow_ml_min=100, duration_min=60)
PLAN = {"times_h": "48 24", "voc_flow": "100", "voc_duration": "60", "hcho_flow": "500", "hcho_duration": "60"}


@pytest.mark.parametrize(
    ("text", "planned", "hours"),
    [("9:45", 24, 24.25), ("00:15", 14, 14.75), ("23:30", 15, 14), ("115/7/11 09:30", None, 48), ("１０：３０", 2, 1)],
)
def test_a_clock_time_becomes_hours(text, planned, hours):
    assert hours_at(text, START, planned) == hours


@pytest.mark.parametrize(("text", "planned"), [("21:00", 24), ("9:00", 1), ("25:00", 2), ("10:00", None), ("7/9", 2)])
def test_a_doubtful_clock_time_is_refused(text, planned):
    with pytest.raises(forms.ValidationError):
        hours_at(text, START, planned)


@given(st.integers(1, 60 * 700), st.floats(-5, 5))
def test_a_printed_time_reads_back_as_its_hours(minutes, slip_h):
    printed = f"{clock_time(START, minutes / 60):%H:%M}"
    assert hours_at(printed, START, minutes / 60 + slip_h) == pytest.approx(minutes / 60, abs=0.001)


def test_hours_are_counted_across_a_change_of_the_clocks():
    with timezone.override("Europe/Berlin"):
        start = timezone.make_aware(datetime(2026, 3, 28, 9))
        assert (f"{clock_time(start, 24):%d %H:%M}", hours_at("10:00", start, 24)) == ("29 10:00", 24)


@pytest.mark.parametrize(
    "text",
    [
        "Sample\tReal time\tVolume (L)\tNotes\n v-24 \t09:45\t5,8\tLate\n",
        "\n樣品,時間（h）,體積（L）\nV-24,24.25,5.8\n,,\n",
    ],
)
def test_pasted_cells_correct_tubes_by_name(text):
    other = replace(TUBE, name="V-48")
    assert with_pasted([other, TUBE], text, START) == [other, replace(TUBE, time_h=24.25, volume_l=5.8)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Sample\tVolume (mL)\nV-24\t5800", "Volume (mL)"),
        ("Sample\tVolume\nV-24\t5800", "not a heading"),
        ("Sample\tVolume (L)\nV-24\tabout 6", "Row 2"),
        ("Sample\tFlow (mL/min)\nV-24\t1,000", "Row 2"),
        ("Sample\tFlow (mL/min)\tDuration (min)\nV-24\t1.200\t5,5", "thousands"),
        ("Sample\tVolume (L)\nV-24\t5\t8", "Row 2"),
        ("Sample\tVolume (L)\nV-24\t5\nv-24\t6", "Two tubes"),
        ("Sample\tKind\nV-24\tstandard", "kind"),
        ("Time (h)\tVolume (L)\n24\t6", "must name"),
        ("Sample\tTime (h)\tVolume (L)\nV-24\t24\t6\nGrand Total\t24\t6", "Row 3: “Grand Total” sums up"),
        ("樣品,時間（h）,體積（L）\n合計：,24,6", "sums up"),
    ],
)
def test_a_doubtful_paste_is_refused_with_its_cause(text, cause):
    with pytest.raises(Refusal) as raised:
        with_pasted([TUBE], text, START)
    assert cause in raised.value.message


@pytest.mark.django_db
def test_a_tube_never_keeps_two_volumes():
    analyst, commission = make_commission()

    def save(*rows):
        return save_tubes(actor=analyst, commission=commission, rows=rows)

    assert refusal_of(save, replace(TUBE, volume_l=3)) == "bad_tube"
    save(both := replace(TUBE, volume_l=6))
    assert save(replace(both, duration_min=30)) == [replace(TUBE, duration_min=30)]
    assert save(replace(TUBE, volume_l=3)) == [replace(TUBE, volume_l=3, flow_ml_min=None)]
    for bad in ({"time_h": None}, {"flow_ml_min": None}, {"time_h": -1}, {"name": "a\0"}):
        assert refusal_of(save, replace(TUBE, **bad)) == "bad_tube"
    assert refusal_of(save, TUBE, replace(TUBE, name="v-24")) == "bad_tube"


def as_shown(page):
    shown = [*page.context["tubes"], page.context["paste"]]
    return {field.html_name: field.value() or "" for form in shown for field in form}


@pytest.mark.django_db
def test_a_sheet_is_planned_printed_corrected_and_proposed_for_the_next_job(client):
    analyst, first = make_commission()
    receive(analyst, first, started_at=moment(-3, 7))
    client.force_login(analyst)
    address, number = f"/commissions/{first.pk}/sampling", f"J{first.pk}"
    assert client.post(client.get(f"{address}/").url, {**PLAN, "hcho_extract": "5"}).status_code == 302
    names = [f"{number}-{method}-{time}" for time in ("BLK", "24h", "48h") for method in ("VOC", "HCHO")]
    assert [row.name for row in rows_of(first)] == names
    printed = text_of(client.get(f"{address}.pdf").content)
    assert (f"{day(-1)} 07:00" in printed, "Asia/Taipei" in printed) == (True, True)
    assert with_pasted([], client.get(f"{address}.csv").text, None) == rows_of(first)

    read, _notes = read_sampling_sheet(client.get(f"{address}.csv").content)
    assert [tube.air_l for tube in read] == [6, 30] * 3

    typed = as_shown(client.get(f"{address}/")) | {"t2-clock": "07:12", "t3-volume_l": "oops", "t5-remove": "on"}
    refused = client.post(f"{address}/", typed)
    assert (refused.status_code, as_shown(refused)["t2-clock"]) == (400, "07:12")
    client.post(f"{address}/", typed | {"t3-volume_l": "28.5", "t3-dilution": "10"})
    assert client.post(f"{address}/", typed | {"t3-volume_l": "30"}).status_code == 409  # from a stale page
    rows = {row.name: row for row in rows_of(first)}
    assert (len(rows), rows[names[2]].time_h, rows[names[3]].volume_l) == (5, 24.2, 28.5)

    _analyst, second = make_commission(analyst, "Next")
    proposed = client.get(f"/api/v1/jobs/{second.pk}/proposed-tubes/").json()
    assert (rows_of(second), proposed[3]["name"], proposed[3]["time_h"]) == ([], f"J{second.pk}-VOC-24h", 24)
    assert (rows[names[3]].dilution, {tube["dilution"] for tube in proposed}) == (10, {None})
    body = {"tubes": proposed, "pasted": f"Sample,Time (h)\nJ{second.pk}-VOC-48h,49"}
    saved = client.post(f"/api/v1/jobs/{second.pk}/tubes/", body, "application/json").json()["tubes"]
    assert [tube["time_h"] for tube in saved] == [None, None, 24, 24, 49]
