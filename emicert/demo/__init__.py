"""Fictional companies and their cases, made through the same services as real ones."""

from django.test.utils import override_settings

from accounts.services.notices import sweep_mail
from certification.services.announcements import remind_of_expiry
from emicert.demo.applicants import load_waiting_laboratory
from emicert.demo.body import load_body, load_payments
from emicert.demo.cases import load_cases
from emicert.demo.families import load_family
from emicert.demo.imported import load_imported_labels
from emicert.demo.laboratory import load_laboratory
from emicert.demo.oversight import load_oversight
from emicert.demo.people import DemoAccount, demo_accounts, load_people
from emicert.demo.quality import load_quality_records, load_weekly_checks
from emicert.demo.signing import make_demo_key
from emissions.reference.loader import load_reference_tests

__all__ = ["DemoAccount", "load_demo"]


def load_demo() -> list[DemoAccount]:
    """Add whatever is missing. What a visitor has changed since the last run is left alone."""
    make_demo_key()
    people = load_people()
    load_reference_tests()
    with override_settings(
        EMAIL_BACKEND="django.core.mail.backends.dummy.EmailBackend", EMICERT_DRAW_CERTIFICATES_AHEAD=False
    ):
        load_body(people["operator"])
        load_laboratory(people["laboratory"])
        load_quality_records(people["laboratory"])
        load_cases(people)
        load_weekly_checks(people["laboratory"])
        load_payments(people["operator"])
        load_oversight(people["operator"])
        load_waiting_laboratory()
        load_imported_labels(people["operator"], people["manufacturer2"])
        load_family(people["manufacturer"], people["reviewer"])
        remind_of_expiry()
        sweep_mail()
    return demo_accounts()
