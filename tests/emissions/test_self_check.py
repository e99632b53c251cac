import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from emissions.measurements import MaterialClass
from emissions.sampling_plans import sampling_plan
from tests.emissions.factories import analyse_text

pytestmark = pytest.mark.django_db
GIVEN = {
    "loading_m2_m3": 0.4,
    "air_change_per_h": 0.5,
    "material_class": "dry",
    "tvoc_definition": "btex",
    "scheme": "tw-2005",
}


def table(value, times=range(2, 25, 2)):
    return "Time (h),HCHO (mg/m3),TVOC (mg/m3)\n" + "\n".join(
        f"{t},{value * t**-0.2:.4f},{0.03 * t**-0.3:.4f}" for t in times
    )


def test_it_forecasts_for_anyone_and_writes_nothing(client):
    with CaptureQueriesContext(connection) as queries:
        page = client.post("/self-check/", {**GIVEN, "pasted": table(2)})
    assert "Likely to fail" in page.text
    assert "change the product" in page.text
    assert all(query["sql"].startswith("SELECT") for query in queries)
    answer = client.post("/api/v1/self-checks/", {**GIVEN, "pasted": table(2)}).json()
    assert answer["series"]["HCHO"]["forecast"]["call"] == "fail"


def test_an_undecided_run_is_told_when_to_sample(client):
    assert "sample at 36, 42, 48 h" in client.post("/self-check/", {**GIVEN, "pasted": table(0.14)}).text


def test_a_file_survives_a_question_without_being_kept(client):
    file = SimpleUploadedFile("a.csv", b'Time (h),HCHO (mg/m3)\n48,"1,234"')
    asked = client.post("/self-check/", {**GIVEN, "file": file})
    carried = asked.context["form"]["carried"].value()
    answered = client.post("/self-check/", {**GIVEN, "carried": carried, "decimal_mark": "comma"})
    assert (asked.status_code, answered.context["checked"].result.analytes["HCHO"].rate) == (400, 1.5425)


def test_size_and_rate_are_limited(client, settings):
    settings.EMICERT_RATES = {**settings.EMICERT_RATES, "calculation": "1/min"}
    assert "larger than 500 kB" in client.post("/self-check/", {**GIVEN, "pasted": "1" * 500_001}).text
    assert client.post("/self-check/", GIVEN).status_code == 429


@pytest.mark.parametrize("material_class", MaterialClass)
@pytest.mark.parametrize(("value", "verdict"), [(0.05, "pass"), (2, "fail")])
def test_a_sampling_plan_is_enough_for_a_verdict_and_a_curve(material_class, value, verdict):
    result = analyse_text(table(value, sampling_plan(material_class)))
    assert result.verdict == verdict
    assert result.series_of("HCHO").prediction.curve
    assert "few_samples" not in [finding.code for finding in result.findings if finding.severity != "info"]


def test_the_next_step_at_and_after_48_hours(client):
    def advice(rates):
        rows = "\n".join(f"{time},{rate},0.01" for time, rate in rates.items())
        return (
            client.post("/self-check/", {**GIVEN, "pasted": f"Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h)\n{rows}"})
            .context["checked"]
            .next_step
        )

    assert "sample at 72 h" in advice({36: 0.15, 42: 0.12, 48: 0.09})
    assert "do not rely" in advice({**dict.fromkeys(range(8, 49, 8), 0.05), 60: 0.1})
