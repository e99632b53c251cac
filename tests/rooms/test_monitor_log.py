import io
import random
from datetime import date, datetime, timedelta

import pytest
import xlsxwriter

from emissions.readers import ReadError
from rooms.monitor_log import LogOptions, read_log

CLIMATE = {"temperature_c": 25, "relative_humidity_pct": 50}


def read(content, **options):
    found = read_log(content.encode() if isinstance(content, str) else content, LogOptions(**CLIMATE, **options))
    return [(one.compound, str(one.measured_on), one.value, one.temperature_c) for one in found]


@pytest.mark.parametrize(
    "log",
    [
        "Time,HCHO (mg/m3),CO2 (ppm),Temperature (°C)\n2025-07-13 10:00,0.12,800,30",
        "Formaldehyde monitor\nSerial,12\n\nDate,Time,HCHO,Temp\n,,ug/m3,°F\n07/13/2025,10:00 AM,120,86",
        "時間;甲醛 (mg/m3);溫度\n114/07/13 10:00;0,12;30,0\n114/07/13 11:00;--;30,0\n平均;0,5;30".encode("cp950"),
        "timestamp,HCHO,HCHO alarm limit,Temp\n1752372000,120 µg/m³,999,30 °C",
        "Time,CH2O (ppb),Temp\n2025-07-12T18:00:00Z,97.7,30\n2025-07-12T19:00:00Z,NaN,null",
    ],
)
def test_layouts(log):
    assert read(log) == [("HCHO", "2025-07-13", 0.12, 30)]


def test_a_workbook():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Time", "VOC (ppb)", "VOC index"])
        sheet.write_row(1, 0, [datetime(2025, 7, 13, 10), 100, 250])
    assert read(content.getvalue()) == [("TVOC", "2025-07-13", 0.3769, 25)]


def test_the_first_highest_and_last_day_are_kept_in_any_order_without_spikes_or_airing():
    rows = [
        f"{date(2025, 7, 1) + timedelta(days=day)} {hour:02}:00,{9 if hour == 18 else 0.01 if hour < 12 else level}"
        for day, level in enumerate([0.2, 0.1, 0.3, 0.15, 0.05])
        for hour in range(24)
    ]
    random.Random(1).shuffle(rows)
    found = read("\n".join(["Time,HCHO (mg/m3)", *rows]))
    assert [one[1:3] for one in found] == [("2025-07-01", 0.2), ("2025-07-03", 0.3), ("2025-07-05", 0.05)]


@pytest.mark.parametrize(
    ("log", "code"),
    [
        ("Time,HCHO\n2025-07-13,0.1", "unknown_unit"),
        ("Time,HCHO (mg/m2/h)\n2025-07-13,0.1", "unknown_unit"),
        ("Time,HCHO (mg/m3)\n01/02/2025,0.1", "ambiguous_date"),
        ("Hour,HCHO (mg/m3)\n1,0.1", "no_dates"),
        ("Time,HCHO (mg/m3)\n2025-07-13,0.1\n,0.9\n2025-07-14,0.1", "no_dates"),
        ("Time,HCHO (mg/m3)\n2025-07-13,0.1\n,0.9", "no_dates"),
        ("Time,HCHO (mg/m3)\n2025-07-13,>5", "above_range"),
        ("Time,CO2 (ppm)\n2025-07-13,800", "no_values"),
    ],
)
def test_what_is_unclear_is_refused(log, code):
    with pytest.raises(ReadError) as raised:
        read(log)
    assert raised.value.code == code


def test_options_answer_what_the_log_leaves_open_and_overrule_nothing():
    assert read("Time,HCHO\n01/02/2025,80", unit="ug/m3", date_order="dmy") == [("HCHO", "2025-02-01", 0.08, 25)]
    assert read("Time,HCHO (mg/m3)\n2025-02-01,0.08", unit="ug/m3")[0][2] == 0.08
    assert read("Time;HCHO (ug/m3)\n2025-02-01;1.250", decimal_mark="comma")[0][2] == 1.25


def test_a_damaged_log_is_read_or_refused():
    draw, log = random.Random(2), "Time,HCHO (ppb),Temp,RH\n2025-07-13 10:00,80,25,60\n2025-07-14 10:00,<10,26,61\n"
    outcomes = set()
    for _ in range(400):
        damaged = list(log)
        for _ in range(3):
            damaged[draw.randrange(len(log))] = draw.choice(["", *',;\n"-.9e%<Z'])
        try:
            outcomes.add(all(value >= 0 for _, _, value, _ in read("".join(damaged))))
        except ReadError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


@pytest.mark.parametrize("rows", [1, 80])
def test_joined_logs_are_read_whole_and_each_in_its_own_unit(rows):
    log = "Time,HCHO (mg/m3)\n" + "2025-07-11,0.5\n" * rows + "Time,HCHO (ug/m3)\n" + "2025-07-12,20\n" * rows
    assert [one[1:3] for one in read(log)] == [("2025-07-11", 0.5), ("2025-07-12", 0.02)]


def test_a_unit_in_a_column_of_its_own():
    assert read("DATE,HCHO(mg/m3),TEMPERATURE,HUMIDITY(%),TEMPUNIT\n2025-07-11,0.05,041.0,75,F")[0][2:] == (0.05, 5)
    assert read("Time,HCHO,Unit,Temp,Unit\n2025-07-11,0.5,mg/m3,86,F", unit="ug/m3")[0][2:] == (0.5, 30)
    with pytest.raises(ReadError):
        read("Time,HCHO,Unit\n2025-07-11,0.5,pphm", unit="ug/m3")


@pytest.mark.parametrize(("after_midnight", "last"), [(0.01, "2025-07-11"), (0.25, "2025-07-12")])
def test_a_scrap_of_a_last_day_counts_only_if_it_is_higher(after_midnight, last):
    rows = [f"2025-07-{day} {hour:02}:00,{level}" for day, level in ((10, 0.3), (11, 0.2)) for hour in range(24)]
    assert read("\n".join(["Time,HCHO (mg/m3)", *rows, f"2025-07-12 00:00,{after_midnight}"]))[-1][1] == last
