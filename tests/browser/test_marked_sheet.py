from playwright.sync_api import expect

from tests.browser.applying import apply_for
from tests.emissions.marking.files import FINALS, odd

PHONE = {"width": 360, "height": 740}


def choose(visitor, text):
    visitor.page.set_input_files("[name=file]", {"name": "run.csv", "mimeType": "text/csv", "buffer": text.encode()})


def test_an_odd_file_is_answered_once_and_the_reviewer_sees_how(visit):
    case = apply_for(visit("manufacturer"), "Oddly reported board")
    laboratory = visit("laboratory", viewport=PHONE)
    page = laboratory.page
    page.goto(case)
    laboratory.press("Upload the chamber run")
    choose(laboratory, odd())
    laboratory.press("Preview")
    laboratory.sees("cannot be read until these are answered")
    assert laboratory.accessibility_faults() == []
    page.locator("#question-1").get_by_label("Leave it out").check()
    page.locator("#question-2").get_by_label("A blank or a standard").check()
    laboratory.press("Apply the answers")
    expect(page.get_by_label("Loading")).to_have_value("0.8")

    page.click("td[data-at=A9]")
    laboratory.sees("A9 · Time")
    page.click("td[data-at=C9]", modifiers=["Shift"])
    expect(page.get_by_label("Cell, row, column or block")).to_have_value("A9:C9")
    page.get_by_label("It holds").select_option("ignore")
    page.get_by_label("Cell, row, column or block").press("Enter")
    expect(page.locator("td[data-at=B9]")).to_have_class("as-aside answered")
    laboratory.press("Take back A9:C9")
    expect(page.locator("td[data-at=B9]")).to_have_class("as-result")
    assert laboratory.accessibility_faults() == []
    laboratory.press("Save the test")

    laboratory.press("Add samples or correct the test")
    choose(laboratory, odd(0.02))
    laboratory.press("Preview")
    laboratory.sees("saved layout was applied")
    laboratory.press("Save the test")
    page.goto("/layouts/")
    assert laboratory.accessibility_faults() == []
    laboratory.press("Forget this layout")

    reviewer = visit("reviewer", viewport=PHONE)
    reviewer.page.goto(case)
    reviewer.press("How the file was read")
    reviewer.sees("A saved layout, taught by")
    expect(reviewer.page.locator("td.deciding")).to_have_text(["0.02", "0.06"])
    assert reviewer.accessibility_faults() == []
    reviewer.press("Revision 1")
    reviewer.sees("An answer by")
    reviewer.page.goto(f"{reviewer.page.url}?lang=zh-hant")
    reviewer.sees("未採用的內容及原因")
    assert reviewer.accessibility_faults() == []


def test_final_results_are_confirmed_by_keyboard_without_javascript(visit):
    anyone = visit(java_script_enabled=False)
    anyone.page.goto("/self-check/")
    choose(anyone, FINALS)
    anyone.press("Check the run")
    with anyone.page.expect_navigation():
        anyone.page.get_by_label("Loading").press("Enter")
    anyone.sees("these results have no time")
    anyone.page.get_by_role("button", name="Confirm").press("Enter")
    anyone.sees("The material meets the limits")
