"""What the evidence must show before a move. Pages list these obstacles; services refuse on them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from certification.models import Application
from emissions.analysis import Verdict
from emissions.models import Analysis


def obstacles(application: Application, action: str) -> Iterator[Refusal]:
    if action not in ("send_for_review", "approve", "reject"):
        return
    analysis = application.current_analysis
    if analysis is None:
        yield Refusal("no_test", _("The laboratory has not uploaded a chamber run yet."))
    elif analysis.status != Analysis.Status.DONE:
        yield Refusal("not_analysed", _("The analysis of the chamber run has not finished."))
    elif action == "approve":
        yield from _obstacles_to_approval(application, analysis)


def _obstacles_to_approval(application: Application, analysis: Analysis) -> Iterator[Refusal]:
    if analysis.verdict != Verdict.PASS:
        yield Refusal("not_a_pass", _("Only a pass can be approved, and this test did not pass."))
    for check in analysis.test.quality_report.shortcomings:
        message = _("Quality control blocks approval. %(name)s: %(why)s") % {"name": check.name, "why": check.message}
        yield Refusal("quality_control", message)
    laboratory = application.commission.laboratory
    if laboratory is None or not laboratory.is_approved:
        yield Refusal("laboratory_not_approved", _("The laboratory that made this test is no longer approved."))
