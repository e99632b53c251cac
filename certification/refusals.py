"""Refusals that more than one rule gives."""

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from certification.models import Application, Certificate


def wrong_state(subject: Application | Certificate) -> Refusal:
    message = _("That cannot be done now. The status is: %(state)s.")
    return Refusal("wrong_state", message % {"state": subject.get_state_display()})


def already_applied(case: Application) -> Refusal:
    message = _("This product already has an open application, %(reference)s.")
    return Refusal("already_applied", message % {"reference": case})


def no_reason() -> Refusal:
    return Refusal("no_reason", _("Give your reasons."), field="reason")


def bad_scheme() -> Refusal:
    message = _("Grades must go from the strictest to the most lenient, and the hours must be in order.")
    return Refusal("bad_scheme", message, field="definition")
