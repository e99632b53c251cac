"""What a new site needs from its operator. Whether a step is done is read from the site itself."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import Organisation
from body.identity import stored_identity
from certification.issuing.keys import UnusableKey, signing_key
from certification.models import FeeSchedule, ImportedLabel
from certification.parties import reviewers
from emissions.services.schemes import current_scheme_version, default_scheme_key


@dataclass(frozen=True)
class Step:
    key: str
    title: str
    note: str
    path: str
    is_done: bool
    is_optional: bool = False


def _signing_step() -> Step:
    try:
        has_key, note = signing_key() is not None, _("Without one, certificates say that they are unsigned.")
    except UnusableKey as problem:
        has_key, note = False, str(problem)
    return Step("signing_key", _("Add a signing key"), note, reverse("certification:signing"), has_key, True)


def first_day_steps() -> list[Step]:
    version, approvals = current_scheme_version(default_scheme_key()), reverse("accounts:approvals")
    laboratories = Organisation.objects.filter(kind=Organisation.Kind.LABORATORY, is_approved=True)
    return [
        Step(
            "identity",
            _("Name the certification body"),
            _("Its name, logo, address, signatory and terms appear on pages, certificates and mail."),
            reverse("body:overview"),
            stored_identity().is_set,
        ),
        Step(
            "fees",
            _("Set the fees"),
            _("Without them, nothing is charged."),
            reverse("fees:prices"),
            FeeSchedule.objects.exists(),
            is_optional=True,
        ),
        Step(
            "scheme",
            _("Have a scheme whose limits come from an official document"),
            _("Applicants are offered this one first: %(scheme)s.") % {"scheme": version.scheme.name},
            reverse("certification:schemes"),
            not version.needs_confirmation,
        ),
        _signing_step(),
        Step(
            "import",
            _("Bring in your existing labels"),
            _("From a spreadsheet, with their numbers and dates."),
            reverse("certification:label_imports"),
            ImportedLabel.objects.exists(),
            is_optional=True,
        ),
        Step(
            "reviewers",
            _("Approve a reviewer"),
            _("They sign up first. An appeal needs a second one."),
            approvals,
            reviewers().exists(),
        ),
        Step(
            "laboratories",
            _("Approve a laboratory"),
            _("It signs up first. Nobody can send a new application until there is one."),
            approvals,
            laboratories.exists(),
        ),
    ]
