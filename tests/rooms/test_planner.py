from datetime import date, timedelta

import pytest

from emissions.measurements import TvocDefinition
from emissions.services.listings import publish
from rooms.remedies import area_multipliers
from tests.certification.factories import make_case, make_label
from tests.emissions.factories import CHAMBER, upload
from tests.pdf_text import text_of
from tests.rooms.plans import level

pytestmark = pytest.mark.django_db


def test_a_single_result_fades_and_each_way_out_works(plan):
    high, low = (make_label(hcho=rate).certificate.number for rate in (0.06, 0.01))
    found = plan((high, 30))
    assert (found["outcome"], found["cause"], found["alternatives"]) == ("wait", high, [low])
    assert level(found, "HCHO", 48) == pytest.approx(0.12, rel=0.01)
    assert level(found, "HCHO", 672) == pytest.approx(0.12 * 14**-0.2, rel=0.01)
    assert "single result" in " ".join(found["caveats"])
    wanted, largest, needed = found["wanted_on"], found["materials"][0]["largest_area_m2"], found["air_change_needed"]
    assert [plan((high, largest * factor))["cautious_on"] <= wanted for factor in (0.99, 1.01)] == [True, False]
    tried = [plan((high, 30), air_change_per_h=rate)["cautious_on"] <= wanted for rate in (needed, needed - 0.02)]
    assert tried == [True, False]
    assert plan((low, 30))["outcome"] == "clear"


def test_japans_area_rule(plan):
    two, three = (make_label(hcho=rate).certificate.number for rate in (0.06, 0.01))
    areas = [(one["japan_grade"], one["largest_area_japan_m2"]) for one in plan((two, 2), (three, 10))["materials"]]
    assert areas == [("F☆☆", pytest.approx((12 - 5) / 2.8)), ("F☆☆☆", pytest.approx((12 - 5.6) / 0.5))]
    table = [area_multipliers(*case) for case in ((True, 0.7), (False, 0.7), (False, 0.5), (False, 0.3))]
    assert [(row["F☆☆"], row["F☆☆☆"]) for row in table] == [(1.2, 0.2), (0.88, 0.15), (1.4, 0.25), (3, 0.5)]
    assert area_multipliers(True, 0.49) is None


def test_heat_raises_formaldehyde_from_boards_only_and_cold_earns_nothing(plan):
    board, paint = (make_label(material_class=kind).certificate.number for kind in ("dry", "wet"))

    def tested(code, compound, **climate):
        return level(plan((code, 15), **climate), compound, 48)

    hot = {"temperature_c": 30, "relative_humidity_pct": 70}
    assert tested(board, "HCHO", **hot) == pytest.approx(0.01 * 2.321, rel=1e-3)
    assert [
        tested(paint, "HCHO", **hot),
        tested(board, "TVOC", **hot),
        tested(board, "HCHO", temperature_c=15),
    ] == pytest.approx([0.01, 0.02, 0.01])
    assert tested(board, "HCHO", summer=True) == tested(board, "HCHO", temperature_c=30, relative_humidity_pct=75)
    assert "Only formaldehyde is corrected" in " ".join(plan((board, 15), summer=True)["caveats"])


def test_with_real_tests(plan, references, client):
    assert [plan(("94-GR-01", 10), (code, 1))["outcome"] for code in ("92-R1-01", "94-GR-03")] == ["unknown", "clear"]
    assert plan(("92-R1-01", 1))["cautious_on"] is None
    assert level(plan(("94-M1-02", 12)), "TVOC", 168) > 0.3  # its published curve reads 1e-71 at 48 h

    found = plan(("94-R1-01", 18))
    assert (found["outcome"], found["likely_on"] < found["cautious_on"]) == ("wait", True)
    hcho, hours = found["compounds"]["HCHO"], 24 * (date.fromisoformat(found["cautious_on"]) - date(2027, 1, 1)).days
    assert max(high for time_h, high in zip(hcho["time_h"], hcho["high"], strict=True) if time_h >= hours) <= 0.1
    assert all(
        low <= mid <= high for low, mid, high in zip(hcho["low"], hcho["concentration"], hcho["high"], strict=True)
    )
    later = plan(("94-R1-01", 18, ("installed_on", "2027-03-01")))
    assert date.fromisoformat(later["cautious_on"]) - date.fromisoformat(found["cautious_on"]) == timedelta(days=59)
    assert plan(("94-R1-01", 18), airing_days=3)["cautious_on"] == found["cautious_on"]

    query = found["link"].partition("?")[2]
    assert found["headline"] in client.get(f"/rooms/?{query}").text
    assert found["headline"] in " ".join(text_of(client.get(f"/rooms/plan.pdf?{query}").content).split())
    assert client.get(f"/rooms/plan.csv?{query}").text.count("\nHCHO,") == len(hcho["time_h"])
    for code in [
        listing["code"] for listing in client.get("/api/v1/listings/").json()["results"] if listing["verdict"]
    ]:
        assert client.get("/rooms/", {"material_1": code, "guideline": "japan"}).status_code == 200, code
    for code in ("92-R1-01", "94-M1-03"):
        assert client.get("/rooms/details/", {"material_1": code, "material_2": "94-G-06"}).status_code == 200, code


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("area_1", "-1"),
        ("area_1", "nan"),
        ("air_change_per_h", "1e400"),
        ("material_1", "nothing"),
        ("installed_1", "9999-12-31"),
        ("wanted_on", "2000-01-01"),
        ("years", "100"),
        ("relative_humidity_pct", "101"),
        ("height_m", "0"),
        ("surface_1", "roof"),
        ("reading_1", "HCHO"),
        ("reading_1", "HCHO_-1_ppm_2025-01-01_25_50_sensor"),
        ("reading_1", "HCHO_1_ppm_1995-01-01_25_50_sensor"),
    ],
)
def test_an_impossible_value_gets_an_error_at_its_field(client, field, value):
    given = {"material_1": make_label().certificate.number, field: value}
    page = client.get("/rooms/", given)
    assert (page.status_code, field in page.context["form"].errors) == (400, True)
    assert {client.get(f"/rooms/{page}", given).status_code for page in ("plan.csv", "details/", "measurements/")} == {
        400
    }


def test_size_and_rate_are_limited(client, settings, plan):
    code = make_label().certificate.number
    assert "up to 20 materials" in client.get("/rooms/", {f"material_{n}": code for n in range(1, 22)}).text
    assert plan((code, 1), ("nothing", 1))["error"]["fields"].keys() == {"materials.1.code"}
    settings.EMICERT_RATES = {**settings.EMICERT_RATES, "calculation": "1/min"}
    assert [client.get("/rooms/").status_code for _ in range(2)][1] == 429


def test_a_slab_is_estimated_from_a_reference_test(client, references):
    given = {
        "test": "93-M1-02",
        "compound": "甲醛",
        "thickness_m": 0.012,
        "transfer_m_s": 0.001,
        "loading_m2_m3": 1,
        "air_change_per_h": 1,
    }
    assert client.post("/rooms/slab/", given).context["estimate"].misfit < 0.25
    assert client.post("/rooms/slab/", {**given, "compound": "styrene"}).status_code == 400


def test_a_rise_after_the_judged_sample_gives_no_all_clear(plan, client):
    case = make_case(run=None)
    rates = {**dict.fromkeys(range(4, 49, 4), 0.05), 60: 0.2, 72: 0.35, 96: 0.65}
    table = "Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h)\n" + "\n".join(f"{t},{rate},0.02" for t, rate in rates.items())
    publish(
        case.application.product,
        upload(case.application.commission, case.laboratory, table.encode()).current_analysis,
        "RISING",
    )
    assert [plan(("RISING", area))["outcome"] for area in (12, 0.1)] == ["never", "unknown"]
    assert "meets" not in {
        one["estimates"][0]["guess"] for one in client.get("/api/v1/listings/RISING/").json()["abroad"]
    }


def test_an_unmeasured_part_of_tvoc_could_be_all_of_it(plan):
    code = make_label(0.001, 0.15).certificate.number
    xylenes = plan((code, 30), guideline="japan")["compounds"]["xylenes"]
    assert xylenes["likely_on"] < xylenes["cautious_on"]  # 0.3 mg/m³, against 0.2 for xylenes
    assert plan((code, 5), guideline="japan")["headline"].endswith("for the compounds that were measured")


def test_a_failing_board_with_a_level_tail_is_not_taken_for_a_clean_one(plan, references):
    (board,) = plan(("92-R1-02", 10))["materials"]
    assert board["japan_grade"] in ("F☆☆", "banned")


def listed(table):
    case = make_case(run=None)
    test = upload(
        case.application.commission,
        case.laboratory,
        table.encode(),
        chamber=CHAMBER | {"tvoc_definition": TvocDefinition.C6_C16},
    )
    return publish(case.application.product, test.current_analysis, "LISTED").code


def test_formaldehyde_that_is_still_rising_gets_no_japanese_grade(plan):
    rates = {**dict.fromkeys(range(4, 41, 4), 0.02), 44: 0.024, 48: 0.03}
    code = listed("Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h)\n" + "\n".join(f"{t},{r},0.02" for t, r in rates.items()))
    (board,) = plan((code, 10))["materials"]
    assert (board["japan_grade"], board["largest_area_japan_m2"]) == ("", None)


@pytest.mark.parametrize(("heading", "is_narrow"), [("TVOC", False), ("TVOC BTEX", True), ("Toluene", True)])
def test_a_narrow_tvoc_is_pointed_out_whatever_the_test_declares(plan, heading, is_narrow):
    code = listed(f"Time (h),HCHO (mg/m2/h),{heading} (mg/m2/h)\n36,0.01,0.02\n42,0.01,0.02\n48,0.01,0.02")
    assert ("full TVOC will be higher" in " ".join(plan((code, 10))["caveats"])) == is_narrow
