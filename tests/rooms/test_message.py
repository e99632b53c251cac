"""What a home owner is told."""

import json
from html import unescape

import pytest

from tests.certification.factories import make_label
from tests.pdf_text import text_of
from tests.rooms.plans import level, said

pytestmark = pytest.mark.django_db


def test_real_tests_get_a_true_answer(plan, references, client):
    def bedroom(*materials, **settings):
        return plan(*materials, room="bedroom", **settings)

    # A paint with one result, at 48 h, and one with the same rate whose first hours were measured.
    single, followed = bedroom(("94-G-05", None)), bedroom(("94-GR-03", None))
    assert (single["known_on"], single["likely_on"], single["cautious_on"]) == ("2027-01-03",) * 3
    assert ("from the start" in said(single), "20 to 445 times" in said(single)) == (False, True)
    assert followed["danger"]["peak"] > 3 * followed["danger"]["limit"]
    assert level(single, "TVOC", 6, "high") > level(followed, "TVOC", 6)
    early = bedroom(("94-G-05", None), wanted_on="2027-01-02")
    assert (early["air_change_needed"], early["materials"][0]["largest_area_m2"]) == (None, None)
    assert "No ventilation can promise" in said(early)
    chart = client.get("/rooms/?material_1=94-G-05").context["main_chart"]
    assert (chart.traces[0].x[0], chart.traces[-1].name, max(chart.traces[-1].x)) == (2, "Unknown: not yet measured", 2)
    staggered = bedroom(("94-G-01", 1), ("94-G-05", 1, ("installed_on", "2027-02-01")))
    assert staggered["likely_on"] == "2027-02-03"

    both = bedroom(("94-G-01", None), ("94-G-03", 49))
    assert "2027-01-03" <= both["likely_on"] < both["cautious_on"] < "2027-03-01"
    assert ("between" in both["headline"], both["cause"]) == (True, "94-G-03")

    varnish = bedroom(("93-M1-01", None))
    assert (varnish["outcome"], varnish["cautious_on"], varnish["long_term"]) == ("unknown", None, "may_be_too_high")
    assert varnish["headline"].startswith("Do not move in: TVOC")
    assert said(varnish).index("34000 mg/m³") < said(varnish).index("was not measured")
    assert "panel-fail" in client.get("/rooms/?material_1=93-M1-01").text
    # 300 g/m² on 35.1 m², into 18.2 m³ of air an hour for 70 years.
    most = 300_000 * 35.1 / (18.2 * 70 * 8760)
    assert max(one["concentration"] for one in varnish["risk"]["decaying"]["compounds"].values()) <= most * 1.000001

    tile = bedroom(("94-M1-03", None))
    cautious, held = tile["risk"]["decaying"], tile["risk"]["held"]
    assert (cautious["cancer_risk"], held["cancer_risk"]) == (0, 0)
    assert cautious["undetected_cancer_risk"] == cautious["compounds"]["benzene"]["cancer_risk"] > 1e-6
    assert ("at most" in said(tile), "adds about" in said(tile)) == (True, False)
    rates = client.get("/database/emissions.json?q=94-M1-03").getvalue()
    limit = next(row["rate_mg_m2_h"] for row in json.loads(rates) if row["compound"] == "benzene")
    assert held["compounds"]["benzene"]["concentration"] == pytest.approx(limit / 2 * 14 / 18.2)
    assert "Benzene, not detected: at most" in client.get("/rooms/details/?material_1=94-M1-03").text


def test_the_guideline_and_the_long_term_are_one_message_everywhere(plan, client):
    board = make_label(hcho=0.04).certificate.number
    found = plan((board, 27))
    assert (found["outcome"], found["long_term"]) == ("clear", "may_be_too_high")
    assert found["headline"].endswith("from 3 January 2027, but the long-term risk may be too high")
    for words in ("(tolerable, but worth reducing)", "(unacceptable)", "two yardsticks", "emits less", "for good"):
        assert words in said(found)
    assert plan((board, 27), air_change_per_h=found["long_term_air_change"])["long_term"] == "tolerable"

    query = found["link"].partition("?")[2]
    pages = [unescape(client.get(f"/rooms/{page}?{query}").text) for page in ("", "details/")]
    pages.append(text_of(client.get(f"/rooms/plan.pdf?{query}").content))
    for sentence in (found["headline"], *found["explanation"], *found["advice"]):
        assert all("".join(sentence.split()) in "".join(page.split()) for page in pages), sentence
    assert ("panel-inconclusive" in pages[0], pages[0].count("<figure>")) == (True, 1)


def test_nobody_is_said_to_have_validated_the_model(plan):
    caveats = " ".join(plan((make_label().certificate.number, 10), air_change_per_h=3)["caveats"])
    assert ("validated" in caveats, "has not been checked against a measured room" in caveats) == (False, True)


def test_a_date_inside_the_airing_says_that_it_rests_on_it(plan):
    board = (make_label(hcho=0.06).certificate.number, 22)
    aired = plan(board, airing_days=365, airing_per_h=5)
    assert aired["cautious_on"] < "2027-02-01" < plan(board)["cautious_on"]
    assert "airing at 5 air changes an hour, day and night, until 1 January 2028" in said(aired)
    assert "day and night" not in said(plan(board))


def test_an_open_date_does_not_hide_a_long_term_risk(plan):
    found = plan((make_label(hcho=0.06).certificate.number, 110))
    assert (found["outcome"], found["long_term"]) == ("doubtful", "too_high")
    assert found["headline"].endswith("and the long-term risk is too high")


def test_a_date_set_by_the_first_measurement_warns_of_late_work(plan):
    found = plan((make_label(hcho=0.06).certificate.number, 1))
    assert "wait one day more" in said(found)
