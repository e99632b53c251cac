"""The business number that the public reads beside a company's labels."""

from collections.abc import Iterable

from accounts.models import Organisation
from certification.models import Particulars


def public_numbers(companies: Iterable[Organisation]) -> dict[int, str]:
    """By company. Its people can type any number, so a new one is shown only once a reviewer has approved a case."""
    numbers = {company.pk: company.tax_id for company in companies}
    given = [pk for pk, number in numbers.items() if number]
    approvals = Particulars.objects.filter(application__applicant__in=given, approved_at__isnull=False)
    approved = approvals.order_by("approved_at").values_list("application__applicant", "number_when_approved")
    return numbers | {pk: number or "" for pk, number in approved}
