"""What a report still lacks, and what its laboratory has already said that it can start from."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from emissions.models import ChamberTest, Commission
from laboratory.models import Report
from laboratory.services.profile import signatories_of
from laboratory.specimens import specimen_of, specimen_warnings, started_on


@dataclass(frozen=True, kw_only=True)
class Details:
    """What is typed for the report itself. An applicant's name and address come from its own profile."""

    customer: str = ""
    customer_address: str = ""
    method: str = ""
    departures: str = ""
    with_annex: bool = False
    reason: str = ""  # of an amendment


DETAIL_NAMES = [field.name for field in fields(Details)]


@dataclass(frozen=True)
class Lack:
    code: str  # the name of a detail, or of something to be entered at `path`
    message: str
    path: str = ""


def last_issued(commission: Commission) -> Report | None:
    return commission.reports.authorised().order_by("pk").last()


def asked_details(commission: Commission) -> list[str]:
    owner, test = commission.material.owner, commission.current_test
    is_asked = {
        "customer": not commission.for_certification,
        "customer_address": not (commission.for_certification and owner and owner.address),
        "with_annex": bool(test and test.measurements.series),
        "reason": last_issued(commission) is not None,
    }
    return [name for name in DETAIL_NAMES if is_asked.get(name, True)]


def details_for(commission: Commission, **given: Any) -> Details:
    """What is not given is as in this job's last report.

    A first report takes the method and annex of the laboratory's last, and the address last typed for its applicant.
    """
    if own := commission.reports.order_by("pk").last():
        earlier = {name: getattr(own, name) for name in DETAIL_NAMES} | ({"reason": ""} if own.is_authorised else {})
    else:
        usual = Report.objects.filter(commission__laboratory=commission.laboratory_id).order_by("pk")
        earlier = dict(usual.values("method", "with_annex").last() or {})
        if commission.for_certification:
            earlier |= (
                usual.filter(commission__material__owner=commission.material.owner_id).values("customer_address").last()
                or {}
            )
    values = earlier | {name: value.strip() if isinstance(value, str) else value for name, value in given.items()}
    return Details(**{name: values[name] for name in asked_details(commission) if name in values})


def lacks(commission: Commission, details: Details) -> list[Lack]:
    messages = {
        "customer": _("Give the customer's name."),
        "customer_address": _("Give the customer's address."),
        "method": _("Name the test method."),
        "reason": _("Say what this amendment changes, and why."),
    }
    untyped = (name for name in asked_details(commission) if name in messages and not getattr(details, name))
    return [*_of_laboratory(commission), *_of_job(commission), *(Lack(name, messages[name]) for name in untyped)]


def _of_laboratory(commission: Commission) -> Iterator[Lack]:
    laboratory = commission.laboratory
    assert laboratory
    if not laboratory.address.strip():
        yield Lack(
            "laboratory_address",
            _("Enter the laboratory's address."),
            reverse("laboratory:heading", args=[laboratory.pk]),
        )
    if not signatories_of(laboratory).exists():
        yield Lack(
            "signatory",
            _("Name someone who may authorise reports."),
            reverse("laboratory:name_signatory", args=[laboratory.pk]),
        )


def _of_job(commission: Commission) -> Iterator[Lack]:
    specimen, test = specimen_of(commission), commission.current_test
    path = reverse("laboratory:specimen", args=[commission.pk])
    if specimen is None:
        yield Lack("specimen", _("Record the specimen, with its date of receipt and its condition."), path)
    elif not specimen.condition.strip():
        yield Lack("condition", _("Record the specimen's condition on receipt."), path)
    if started_on(commission) is None:
        yield Lack("start", _("Record when the test started."), path)
    if test is None:
        yield Lack("test", _("Save the test's results."), commission.get_absolute_url())
    else:
        yield from _of_test(test)


def _of_test(test: ChamberTest) -> Iterator[Lack]:
    """A report must not contradict itself."""
    path = test.commission.get_absolute_url()
    yield from (Lack(code, message, path) for code, message in specimen_warnings(test).items())
    if not ((analysis := test.current_analysis) and analysis.verdict):
        yield Lack("not_analysed", _("The analysis of the chamber run has not finished."), path)
