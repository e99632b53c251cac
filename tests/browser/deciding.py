"""What the laboratory and the reviewer do on every case."""

from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.forms.quality_control import as_typed


def type_quality_control_and_send(laboratory):
    for name, text in as_typed(EXAMPLE_QUALITY_CONTROL).items():
        laboratory.page.fill(f"[name={name}]", text)
    laboratory.press("Save and continue")
    laboratory.press("Send for review")
    laboratory.press("Send for review")


def complete_the_checklist(reviewer):
    for box in reviewer.page.locator("[name=checked]").all():
        box.check()
    reviewer.press("Save the checklist")
