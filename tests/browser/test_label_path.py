from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.forms.quality_control import as_typed
from tests.emissions.factories import abri_file


def test_from_application_to_the_public_registry(visit):
    maker = visit("manufacturer")
    maker.press("Apply for a label")
    maker.fill("Name in English", "Browser <b>board</b>")
    maker.page.get_by_label("Category").select_option("wall")
    maker.tick("Dry, such as")
    maker.press("Save and continue")
    maker.tick("Example Testing Laboratory")
    maker.press("Send the application")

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
    for name, text in as_typed(EXAMPLE_QUALITY_CONTROL).items():
        laboratory.page.fill(f"[name={name}]", text)
    laboratory.press("Save and continue")
    laboratory.press("Send for review")
    laboratory.press("Send for review")

    reviewer = visit("reviewer")
    reviewer.press("Browser <b>board</b>")
    reviewer.sees("The material meets the limits")
    reviewer.wait_for_charts()
    reviewer.press("Approve and issue the label")
    reviewer.press("Approve and issue the label")

    anyone = visit()
    anyone.page.goto("/")
    anyone.fill("Search by product", "browser")
    anyone.press("Search")
    anyone.press("Browser <b>board</b>")
    anyone.sees("This label is valid until")
    anyone.wait_for_charts()
