"""Two jobs of the demo's laboratory, on applications of their own, from the specimen's arrival to the reviewer."""

import hashlib
import re
from datetime import date, timedelta
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.applying import apply_for
from tests.browser.effort import Effort
from tests.pdf_text import text_of

EXAMPLES = Path(__file__).parents[2] / "examples" / "exports"
PUMPS = {"voc_flow": 200, "voc_duration": 30, "hcho_flow": 1000, "hcho_duration": 30, "hcho_extract": 5}


def ago(days):
    return str(date.today() - timedelta(days=days))


def receive(analyst, name, batch):
    analyst.page.goto("/commissions/")
    analyst.press(name)
    analyst.press("Accept the job")
    analyst.fill("What should the applicant send", "Two sealed boards, to the loading bay.")
    analyst.press("Save and continue")
    analyst.press("Record the specimen")
    analyst.fill("Batch", batch)
    analyst.fill("Date of receipt", ago(7))
    analyst.fill("Condition on receipt", "Sealed and dry.")
    analyst.fill("Emitting area", "0.022")
    analyst.page.get_by_label("Chamber").select_option(index=1)
    analyst.fill("Start of the test", f"{ago(5)}T09:00")
    analyst.press("Save and continue")
    analyst.press("Plan the sampling")


def choose_exports(analyst):
    """The examples, under this job's tube names. They state no unit, no day and no check sample."""
    job = re.search(r"/commissions/(\d+)/", analyst.page.url)[1]

    def renamed(old):
        time = "BLK" if old[2] == "blank" else f"{int(old[2])}h"
        return f"J{job}-{'VOC' if old[1] == 'V' else 'HCHO'}-{time}"

    texts = {name: (EXAMPLES / name).read_text() for name in ("hcho-labsolutions.txt", "voc-masshunter.csv")}
    with analyst.page.expect_file_chooser() as chooser:
        analyst.page.get_by_label("The instruments' exports").click()
    chooser.value.set_files(
        [
            {"name": name, "mimeType": "text/plain", "buffer": re.sub(r"\b([VH])-(\d\d|blank)", renamed, text).encode()}
            for name, text in texts.items()
        ]
    )
    analyst.press("Add the instrument's exports")


def save_results(analyst):
    for day in analyst.page.get_by_label("Day of the analysis").all():
        day.fill(ago(2))
    analyst.press("Preview")
    analyst.sees("The material meets the limits")
    # 1.5 µg/mL × 5 mL × 0.1429 ÷ 30 L
    expect(analyst.page.locator(".workings", has_text="HCHO-48h")).to_contain_text("0.0357")
    for instrument, added, found in (("HPLC 1", "1", "0.98"), ("GC-MS 1", "500", "487")):
        assert float(analyst.page.get_by_label(f"{instrument}: amount added").input_value()) == float(added)
        analyst.fill(f"{instrument}: amount found", found)
    analyst.press("Save the test")


def authorise_and_send(analyst):
    analyst.sees("The material meets the limits")  # the page reloads by itself once the analysis is done
    analyst.press("Prepare the report")
    analyst.press("Authorise the report")
    analyst.sees("is authorised and stored")
    analyst.press("Send for review")
    analyst.press("Send for review")
    analyst.sees("In review")


def test_a_second_routine_job_takes_at_most_eight_values_and_eight_clicks(visit):
    maker, analyst = visit("manufacturer"), visit("laboratory")
    apply_for(maker, "First routine board")
    receive(analyst, "First routine board", "B-1")
    analyst.press("Plan afresh")
    analyst.fill("Sampling times", "6 12 24 36 42 48")
    for name, value in PUMPS.items():
        analyst.page.fill(f"[name={name}]", str(value))
    analyst.press("Save the sampling sheet")
    choose_exports(analyst)
    for family, unit in (("aldehydes", "ug/mL"), ("vocs", "ng")):
        expect(analyst.page.locator(f"[name={family}_unit]")).to_have_value("")
        analyst.page.select_option(f"[name={family}_unit]", unit)
    expect(analyst.page.locator("[name=as_derivative]:checked")).to_have_count(0)
    analyst.tick("Its DNPH derivative")
    save_results(analyst)

    apply_for(maker, "Second routine board")
    receive(analyst, "Second routine board", "B-2")
    analyst.press("Save the sampling sheet")
    effort = Effort(analyst.page)
    choose_exports(analyst)
    save_results(analyst)
    authorise_and_send(analyst)
    typed, clicks = effort.of("typed"), effort.of("click")
    assert (len(typed), len(clicks)) == (4, 8), (typed, clicks)  # as the guide says, and neither may pass 8

    maker.page.reload()
    reviewer = visit("reviewer")
    reviewer.press("Second routine board")
    reviewer.sees("The material meets the limits")
    for reader in (maker, reviewer):
        reader.page.locator("summary", has_text="Reports").click()
        reader.press("Test report")
        with reader.page.expect_download() as download:
            reader.press("English")
        content = download.value.path().read_bytes()
        reader.sees(hashlib.sha256(content).hexdigest())
        assert all(fact in text_of(content) for fact in ("B-2", "Sealed and dry.", "Demo analyst", "DEMO-0001"))
