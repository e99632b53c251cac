"""Which cases must first say what a list did not."""

from accounts.audit import history_of
from certification.models import Application, Kind, State

_NEW_PERIODS = (Kind.NEW, Kind.RENEWAL)


def asks_for_description(case: Application) -> bool:
    """Until a renewal or a new application for an imported label's product has been approved here."""
    return (
        case.kind in _NEW_PERIODS
        and case.product.certificates.exclude(listed_number="").exists()
        and not case.product.applications.filter(kind__in=_NEW_PERIODS, state=State.APPROVED).exists()
    )


def lacks_description(case: Application) -> bool:
    return asks_for_description(case) and not history_of(case).filter(action="describe_product").exists()
