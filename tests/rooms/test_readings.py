"""A plan that follows measurements of the room."""

import random
from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.certification.factories import make_label
from tests.rooms.plans import level, said

pytestmark = pytest.mark.django_db
START = date(2025, 1, 1)
NOON_OF_DAY_30 = 30 * 24 + 12


def reading(value, method="laboratory", day=30, **changes):
    return {
        "compound": "HCHO",
        "value": value,
        "unit": "mg/m3",
        "measured_on": str(START + timedelta(days=day)),
        "temperature_c": 25,
        "relative_humidity_pct": 50,
        "method": method,
    } | changes


@pytest.fixture
def measured(plan):
    """With 30 m², the room is likely at 0.07 mg/m³ on day 30, and at most at 0.15."""
    board = make_label(hcho=0.06).certificate.number
    return lambda *readings, area=30, **more: plan((board, area), on=str(START), readings=readings, **more)


def test_the_curve_and_the_date_follow_a_laboratory(measured):
    before, lower, higher = measured(), measured(reading(0.05)), measured(reading(0.13))
    assert [level(one, "HCHO", NOON_OF_DAY_30) for one in (lower, higher)] == pytest.approx([0.05, 0.13])
    assert "2025-01-31" == lower["cautious_on"] < before["cautious_on"]
    assert higher["likely_on"] > "2025-01-31" > before["likely_on"]
    assert higher["explanation"][0].startswith("Formaldehyde (HCHO) was measured at 0.13")
    faster = next(one for one in higher["by_air_change"] if one["air_change_per_h"] == 1)
    assert faster["likely_on"] < higher["likely_on"]
    assert level(measured(reading(0.13), airing_days=40), "HCHO", NOON_OF_DAY_30) == pytest.approx(0.13)


@pytest.mark.parametrize(
    ("changes", "corrected"),
    [
        ({"value": 80, "unit": "µg/m³"}, 0.08),
        ({"value": 0.08, "unit": "ppm"}, 0.09825),
        ({"value": 80, "unit": "ppb", "compound": "TVOC", "temperature_c": 30}, 0.3015),
        ({"value": 0.2321, "temperature_c": 30, "relative_humidity_pct": 70}, 0.1),
        ({"value": 0.05, "temperature_c": 20}, 0.0876),
    ],
)
def test_units_and_climate(measured, changes, corrected):
    assert measured(reading(**changes))["readings"][0]["corrected"] == pytest.approx(corrected, rel=1e-3)


def test_nothing_low_or_rough_earns_a_false_all_clear(measured):
    before, sensed = measured(), measured(*(reading(0, "sensor", day) for day in (10, 20, 30)))
    assert (sensed["cautious_on"], "Cheap sensors are rough" in said(sensed)) == (before["cautious_on"], True)
    aired = measured(reading(0.001), area=100)
    assert (aired["readings"][0]["effect"], level(aired, "HCHO", NOON_OF_DAY_30, "high") > 0.1) == ("limited", True)
    assert measured(reading(0.001, day=1))["cautious_on"] == before["cautious_on"]
    hot = measured(reading(0.15, temperature_c=32, relative_humidity_pct=80))
    assert level(hot, "HCHO", NOON_OF_DAY_30, "high") > 0.15
    assert (hot["headline"].startswith("Over the guideline"), hot["likely_on"]) == (True, "2025-02-01")


def test_a_high_reading_points_to_an_unlisted_source(measured):
    found = measured(reading(0.3, "sensor"), area=1)
    assert (found["readings"][0]["effect"], found["cause"], found["cautious_on"]) == ("unlisted", None, None)
    assert level(found, "HCHO", NOON_OF_DAY_30) == pytest.approx(0.3)
    assert ("Look for the source" in said(found), "until the source" in found["headline"]) == (True, True)
    earlier = measured(reading(0.09, day=-5), area=10)
    assert (earlier["readings"][0]["effect"], level(earlier, "HCHO", 100) > 0.11) == ("background", True)


def test_only_a_laboratory_stands_in_for_a_missing_test(plan, references):
    def outcome(*readings):
        found = plan(("92-R1-01", 10), on=str(START), readings=readings)
        return found["outcome"], found["cautious_on"]

    assert outcome(reading(0.05, compound="TVOC")) == ("clear", "2025-01-31")
    assert outcome(reading(0.05, "sensor", compound="TVOC")) == ("unknown", None)
    assert outcome(reading(0.05, compound="TVOC", day=0)) == ("unknown", None)
    assert outcome(reading(5, compound="TVOC")) == ("never", None)


def test_whatever_was_measured_the_band_is_ordered_and_no_date_denies_a_reading(measured, client):
    draw = random.Random(1)
    for _ in range(25):
        readings = [
            reading(
                draw.choice([1e-9, 10 ** draw.uniform(-3, 1)]),
                draw.choice(["sensor", "laboratory"]),
                draw.choice([-3, 0, 1, 2, 5, 30, 200]),
                temperature_c=draw.uniform(10, 35),
            )
            for _ in range(draw.randint(1, 4))
        ]
        found = measured(*readings, area=draw.choice([1, 30]), airing_days=draw.choice([0, 10]))
        hcho = found["compounds"]["HCHO"]
        assert all(0 <= a <= b <= c for a, b, c in zip(hcho["low"], hcho["concentration"], hcho["high"], strict=True))
        last_over = max((one["measured_on"] for one in readings if one["value"] > 0.1), default="")
        assert last_over < (found["likely_on"] or "never") <= (found["cautious_on"] or "never"), readings
        assert found["advice"]
    query = found["link"].partition("?")[2]
    assert {client.get(f"/rooms/{page}?{query}").status_code for page in ("", "details/", "plan.pdf")} == {200}


def test_readings_are_typed_or_uploaded_into_the_link_and_removed(client):
    address = f"/rooms/measurements/?material_1={make_label().certificate.number}&installed_1={START}"
    page = client.post(address, reading(0.08, unit="ppm"), follow=True)
    assert page.context["report"].plan.readings[0].amount == "0.08 ppm"
    assert client.post(address, reading(0.08, unit="")).status_code == 400
    assert client.post(address, reading(0.08, measured_on="2199-01-01")).status_code == 400

    def upload(**options):
        log = SimpleUploadedFile("log.csv", b"Time,HCHO (ppb)\n2025-02-01 10:00,100\n")
        return client.post(
            f"/rooms/measurements/?{page.context['query']}", {"upload": "on", "log-file": log, **options}
        )

    assert "no temperature or humidity for 2025-02-01" in upload().text
    link = upload(**{"log-temperature_c": 25, "log-relative_humidity_pct": 60}).url
    assert [one.value for one in client.get(link).context["report"].plan.readings] == [0.08, 0.1228]
    assert [one.value for one in client.get(f"{link}&forget_1=on").context["report"].plan.readings] == [0.1228]


def test_the_api_reduces_a_log_to_readings_that_a_plan_takes(measured, client):
    def post(text):
        return client.post("/api/v1/room-logs/", {"pasted": text}, "application/json").json()

    found = post("Date,HCHO (mg/m3),Temp,RH\n2025-01-31,0.2,25,50")
    assert found["readings"] == [reading(0.2, "sensor")]
    assert level(measured(*found["readings"]), "HCHO", NOON_OF_DAY_30) == pytest.approx(0.2)
    assert "Temperature" in post("Date,HCHO (mg/m3),Temp,RH\n2025-01-31,0.2,77,50")["error"]["message"]


def test_a_laboratory_cannot_report_zero(measured):
    assert "enter its detection limit" in str(measured(reading(0)))
    assert "outcome" in measured(reading(0, "sensor"))
