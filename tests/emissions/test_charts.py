import numpy as np
import pytest

from emissions.charts import runs
from emissions.charts.description import PALETTE, Style, compound_colour
from emissions.charts.outlook import outlook_chart
from emissions.charts.plotly_figure import figure
from emissions.compounds import COMPOUNDS
from emissions.exports.test_report import report_pdf
from emissions.prediction_words import outlook_text
from emissions.schemes import BUILT_IN
from tests.emissions.factories import STANDARD, analyse_abri, analyse_text, make_commission, upload
from tests.pdf_text import text_of

SCHEME = BUILT_IN["tw-2005"]
REPORTED = "Compound,Reported emission rate (mg/m2/h)\nHCHO,0.2\nTVOC,<0.01\n"


def chamber_run(times):
    """A source of e^(−0.05·t) in the standard chamber."""
    values = 0.4 * (np.exp(-0.05 * times) - np.exp(-0.5 * times)) / 0.45
    return analyse_text(
        "Time (h),HCHO (mg/m3)\n" + "\n".join(f"{t:g},{c:.6f}" for t, c in zip(times, values, strict=True))
    )


def styled(chart, style):
    return next(trace for trace in chart.traces if trace.style == style)


@pytest.mark.parametrize(
    "times",
    [np.arange(1.0, 49), np.array([0.0, 1, 2, 6, 12, 24, 36, 42, 48]), np.arange(1, 481) / 10],
    ids=["hourly", "few", "logged"],
)
def test_the_rate_chart_falls_with_the_source_while_the_chamber_fills(times):
    result = chamber_run(times)
    chart = runs.rate_chart(result.series_of("HCHO"), result, STANDARD, SCHEME)
    for style, tolerance in ((Style.POINTS, 0.12), (Style.LINE, 0.01)):
        trace = styled(chart, style)
        assert trace.y == pytest.approx(np.exp(-0.05 * np.array(trace.x)), rel=tolerance)
    ring = styled(chart, Style.RING)
    assert (ring.x, ring.y) == ([48], [result.analytes["HCHO"].rate])
    assert "The ring is the value that was judged" in chart.note


@pytest.mark.parametrize("code", ["93-M1-02", "94-M1-03", "94-R1-03"])
def test_a_compound_keeps_its_colour_and_no_curve_passes_the_data(code):
    result = analyse_abri(code)
    for series in result.series:
        for chart in (
            runs.rate_chart(series, result, STANDARD, SCHEME),
            runs.concentration_chart(series, STANDARD, SCHEME),
            runs.published_fits_chart(series, SCHEME),
        ):
            assert max(x for trace in chart.traces for x in trace.x) == series.time_h[-1]
            assert styled(chart, Style.POINTS).colour == compound_colour(series.compound)
    together = runs.compounds_chart(result.series, STANDARD, SCHEME)
    assert {t.colour for t in together.traces} == {
        compound_colour(s.compound) for s in result.series if any(s.detected)
    }


def test_the_usual_compounds_share_their_colours_with_no_other():
    usual = ["HCHO", "TVOC", "benzene", "toluene", "ethylbenzene", "m,p-xylene", "o-xylene"]
    colours = [PALETTE[compound_colour(name)] for name in [*COMPOUNDS, "hexanal", "己醛"]]
    assert [colours.count(PALETTE[compound_colour(name)]) for name in usual] == [1] * 7


def test_the_outlook_runs_from_the_end_of_the_test_to_a_year():
    result = analyse_abri("93-M2-04")
    chart = outlook_chart("HCHO", result, STANDARD, SCHEME)
    band, likely = styled(chart, Style.BAND), styled(chart, Style.LINE)
    assert (likely.x[0], likely.x[-1], chart.shaded_from[1], chart.limits[0][1]) == (2, 365, 2, 0.08)
    (month,) = (one for one in result.to_json()["series"]["HCHO"]["outlook"] if one["time_h"] == 672)
    expected, at = pytest.approx([month["low"], month["rate"], month["high"]], rel=0.05), likely.x.index(28)
    assert [band.y[at], likely.y[at], band.y_high[at]] == expected
    assert [list(map(float, row[1:])) for row in chart.table()[1] if row[0] == "28"] == [expected]


def test_only_a_logarithmic_axis_says_so():
    result = analyse_abri("94-M1-03")
    charts = [
        outlook_chart("TVOC", result, STANDARD, SCHEME),
        runs.compounds_chart(chamber_run(np.arange(1.0, 49)).series, STANDARD, SCHEME),
    ]
    axes = [figure(chart)["layout"][name] for chart in charts for name in ("xaxis", "yaxis")]
    assert [axis["type"] for axis in axes] == ["log", "log", "linear", "linear"]
    assert ["log scale" in axis["title"]["text"] for axis in axes] == [True, True, False, False]


@pytest.mark.parametrize("text", [REPORTED, "Time (h),HCHO (mg/m3),TVOC (mg/m3)\n48,0.16,<0.01\n"])
def test_one_result_has_an_outlook_and_a_non_detect_has_none(text):
    result = analyse_text(text)
    assert bool(result.series) == (text != REPORTED)
    assert "The evidence is thin" in outlook_chart("HCHO", result, STANDARD, SCHEME).note
    assert "falls to the limit by day" in outlook_text("HCHO", result)
    assert "One result shows no trend" in outlook_text("HCHO", result)
    assert outlook_chart("TVOC", result, STANDARD, SCHEME) is None


def test_a_partial_sum_is_promised_no_date():
    result = analyse_text("Time (h),Toluene (mg/m3)\n40,0.5\n44,0.5\n48,0.5\n")
    assert outlook_text("TVOC", result).startswith("This sum lacks some of its compounds")
    assert "by day" not in outlook_text("TVOC", result)


@pytest.mark.django_db
def test_the_page_and_the_report_show_the_outlook_of_a_reported_result(client):
    actor, commission = make_commission()
    test = upload(commission, actor, REPORTED.encode())
    client.force_login(actor)
    for text in (client.get(commission.get_absolute_url()).text, text_of(report_pdf(test.current_analysis))):
        for words in (
            "outlook for the first year",
            "Age (days), log scale",
            "The evidence is thin",
            "Bottom of the band",
        ):
            assert words in text
