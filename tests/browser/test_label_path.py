from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.forms.quality_control import as_typed
from tests.browser.applying import name_the_factory
from tests.emissions.factories import abri_file


def test_from_draft_to_revocation(visit):
    maker = visit("manufacturer")
    maker.press("Apply for a label")
    maker.fill("Name in English", "Browser <b>board</b>")
    maker.page.get_by_label("Category").select_option("wall")
    maker.tick("Dry, such as")
    maker.press("Save and continue")
    maker.tick("Example Testing Laboratory")
    maker.press("Save and continue")
    name_the_factory(maker)
    maker.press("Continue")
    maker.sees("A document is missing")
    maker.press("Add or replace a document")
    for _ in range(3):
        maker.page.set_input_files(
            "[name=file]", {"name": "文件.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4"}
        )
        maker.press("Upload")
    maker.press("Continue")
    maker.press("Send the application")
    maker.sees("It is the turn of Example Testing Laboratory")

    laboratory = visit("laboratory")
    laboratory.press("Browser <b>board</b>")
    laboratory.press("Upload the chamber run")
    laboratory.page.set_input_files("[name=file]", abri_file("94-M1-03", "as-printed"))
    laboratory.fill("Loading", "0.4")
    laboratory.press("Preview")
    laboratory.sees("Row 1, column B")
    laboratory.page.set_input_files("[name=file]", abri_file("94-GR-01"))
    laboratory.press("Preview")
    laboratory.press("Save the test")
    laboratory.press("Record the quality control")
    laboratory.press("Enter one set of values for this test alone")
    for name, text in as_typed(EXAMPLE_QUALITY_CONTROL).items():
        laboratory.page.fill(f"[name={name}]", text)
    laboratory.press("Save and continue")
    laboratory.press("Send for review")
    laboratory.press("Send for review")

    reviewer = visit("reviewer")
    reviewer.press("Browser <b>board</b>")
    reviewer.sees("The material meets the limits")
    reviewer.wait_for_charts()
    reviewer.press("Request information")
    reviewer.fill("What is needed?", "Which resin is used?")
    reviewer.press("Request information")
    maker.page.reload()
    maker.sees("Which resin is used?")
    maker.press("Send your answer")
    maker.fill("Your answer", "Melamine.")
    maker.press("Send your answer")
    reviewer.page.reload()
    for box in reviewer.page.locator("[name=checked]").all():
        box.check()
    reviewer.press("Save the checklist")
    reviewer.press("Approve")
    reviewer.press("Approve")
    reviewer.sees("Acknowledge every warning")
    reviewer.tick("These values are identical")  # to the reference test that the file is from
    reviewer.press("Approve")

    anyone = visit()
    anyone.page.goto("/")
    anyone.fill("Search by product", "browser")
    anyone.press("Search")
    anyone.press("Browser <b>board</b>")
    anyone.sees("This label is valid until")
    anyone.wait_for_charts()
    anyone.press("Status and history")

    reviewer.press("EMC0")
    for action, status in (("Suspend", "is suspended"), ("Reinstate", "is valid"), ("Revoke", "has been revoked")):
        reviewer.press(f"{action} the label")
        reviewer.fill("Reasons", "A private reason.")
        reviewer.press(f"{action} the label")
        anyone.page.reload()
        anyone.sees(f"This label {status}")
    assert "A private reason" not in anyone.page.content()


def test_a_room_is_planned_and_shared_without_javascript(visit):
    owner = visit(java_script_enabled=False)
    owner.page.goto("/rooms/")
    owner.press("Typical paint")
    owner.sees("no particular product")
    owner.page.get_by_label("Cabinets: find a material").fill("plywood")
    owner.page.keyboard.press("Enter")
    owner.press("Plywood (1)")
    friend = visit()
    friend.page.goto(owner.page.input_value("#link"))
    friend.sees("comes from Plywood (1)")
    friend.wait_for_charts()
    friend.page.get_by_label("The floor: find a material").fill("oak")
    friend.press("Demo oak flooring")
    friend.sees("Remove Demo oak flooring")
