import random
from math import inf
from statistics import median

import pytest
import time_machine
from django.utils import timezone

from emissions.models import Category, ListedRate, Listing, Material
from emissions.reference.loader import ABRI_DIR, read_rows
from emissions.reference.studies import original_study
from emissions.summary.figures import summarise
from emissions.summary.words import which_emit_most
from tests.factories import make_user


def list_rates(category, rates, owner=None, compound="HCHO", **fields):
    for rate in rates:
        code = f"T{Listing.objects.count()}"
        material = Material.objects.create(
            owner=owner, reference_code="" if owner else code, name_en=code, category=category, material_class="dry"
        )
        listing = Listing.objects.create(material=material, code=code, is_reference=not owner)
        ListedRate.objects.create(
            listing=listing, compound=compound, rate=abs(rate), is_detected=rate > 0, was_ever_detected=True, **fields
        )


@pytest.mark.django_db
def test_the_true_median_lies_within_its_bounds_whatever_the_non_detects_hide():
    draw, truths = random.Random(1), {}
    for category in Category.values:
        truths[category] = [draw.lognormvariate(0, 1) for _ in range(draw.randint(1, 6))]
        for truth in truths[category]:
            rate, is_partial = draw.choice([(truth, False), (truth, False), (-2 * truth, False), (truth / 2, True)])
            list_rates(category, [rate], is_lower_bound=is_partial)
    (summary,) = summarise(ListedRate.objects.all(), ["HCHO"])
    for level in summary.levels:
        assert level.median.low - 1e-12 <= median(truths[level.category]) <= (level.median.high or inf) + 1e-12
    assert {level.median.is_exact for level in summary.levels} == {True, False}


@pytest.mark.django_db
def test_the_answers_keep_apart_what_cannot_be_compared(client):
    maker = make_user("manufacturer").organisations[0]
    list_rates("wall", [0.2, 0.3, 9], left_at_24_h=0.4)
    list_rates("flooring", [-0.01, -0.01, 0.5])  # negative: not detected, at that limit
    list_rates("paint", [50, 60])
    list_rates("wall", [0.01, 0.02, 0.03], maker)
    list_rates("paint", [-0.05] * 3, maker)
    list_rates("wall", [0.1] * 3, maker, "TVOC", tvoc_definition="btex")
    list_rates("wall", [7] * 3, maker, "TVOC", tvoc_definition="c6-c16", is_lower_bound=True)
    hcho, btex, wide = client.get("/api/v1/listing-statistics/").json()["summaries"]
    assert hcho["which_emit_most"] == [
        "Reference specimens: The Wall category emits most, with a median of 0.3 mg/m²·h in 3 tests. "
        "Next is Flooring, with <\xa00.01 in 3 tests. The highest single result was 60 mg/m²·h (Paint).",
        "Labelled products: No category clearly emits most. The highest single result was 0.03 mg/m²·h (Wall).",
    ]
    assert [one["levels"][0]["median"] for one in (btex, wide)] == [
        {"tests": 3, "not_detected": 0, "low": 0.1, "high": 0.1},
        {"tests": 3, "not_detected": 0, "low": 7, "high": None},
    ]
    page = client.get("/database/charts/").text
    assert "Dry materials gave off 40 % as much at 24 hours as at 6 hours (median of 3 tests)." in page
    assert ("Too few tests were sampled" in page, "11 / 13" in page) == (True, True)
    (paints,) = summarise(ListedRate.objects.filter(rate__gte=50), ["HCHO"])
    assert "No category has the 3 tests" in which_emit_most(paints)[0][1]


@pytest.mark.django_db
def test_kept_answers_give_way_to_a_new_test_a_filter_a_language_and_time(client, django_assert_max_num_queries):
    list_rates("wall", [0.2] * 3)
    assert "in 3 tests" in client.get("/database/charts/").text
    with django_assert_max_num_queries(1):
        assert "data-plotly" in client.get("/database/charts/").text
    list_rates("wall", [0.2])
    assert "in 4 tests" in client.get("/database/charts/").text
    assert "No test matches" in client.get("/database/charts/?category=paint").text
    Material.objects.update(category="paint")
    with time_machine.travel(timezone.now().timestamp() + 601):
        assert "enough tests: Paint" in client.get("/database/charts/").text
        assert "enough tests" not in client.get("/database/charts/?lang=zh-hant", follow=True).text


def test_each_shipped_test_has_its_study_and_no_other_specimen_borrows_it():
    studies = {
        row["code"]: original_study(
            Material(reference_code=row["code"], name_zh=row["name_zh"], description=row["specimen"])
        )
        for row in read_rows(ABRI_DIR / "tests.csv")
    }
    assert studies["93-M1-02"].as_printed.startswith("陳振誠")
    assert [code for code, study in studies.items() if study.is_year_misprinted] == ["93-R1-04", "93-R1-05", "94-M1-03"]
    assert original_study(Material(reference_code="93-M1-02", name_zh="別的板材")) is None
