"""An operator decides no case, so disabling a company changes no label. The reviewers are asked to look."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.letters import Letter
from accounts.models import Membership, Organisation, Role, User
from accounts.removals import Removal, Touched
from accounts.services.notices import members_of, notify
from certification.handover.cases import tell
from certification.handover.listing import case_listing, label_listing
from certification.models import Application, Certificate, State
from certification.models.applications import OPEN_STATES, ApplicationQuerySet
from certification.models.certificates import CertificateQuerySet
from certification.parties import reviewers
from certification.services.announcements import reviewers_of


def _open_cases(*companies: Organisation) -> ApplicationQuerySet:
    return Application.objects.filter(applicant__in=companies, state__in=OPEN_STATES)


def _labels(company: Organisation) -> CertificateQuerySet:
    return Certificate.objects.current().filter(holder=company)


def touched(removal: Removal, viewer: User) -> Iterator[Touched]:
    if company := removal.organisation(Role.MANUFACTURER):
        consequence = _(
            "They stay as they are in the registry, since only a reviewer can suspend or revoke a label. "
            "The reviewers are asked to decide. The company cannot renew them or appeal while it is disabled."
        )
        yield label_listing(_("Current labels"), consequence, _labels(company))
        consequence = _(
            "None can be approved while the company is disabled. Their laboratories and reviewers are told."
        )
        yield case_listing("cases", _("Open cases"), consequence, _open_cases(company), viewer)
    elif isinstance(removal.subject, User | Membership):
        cases = _open_cases(*(one.organisation for one in removal.lost))
        yield case_listing(
            "company_cases", _("The company's open cases"), _("They stay with the company."), cases, viewer
        )


def carry_out(removal: Removal, actor: User, successor: User | None) -> None:
    if (company := removal.organisation(Role.MANUFACTURER)) is None:
        return
    for case in _open_cases(company).exclude(state=State.DRAFT).with_parties():
        _tell_of_case(case)
    if count := _labels(company).count():
        notify(
            reviewers().exclude(memberships__organisation=company),
            lambda: Letter(
                _("%(company)s has been disabled. Its current labels: %(count)s.")
                % {"company": company, "count": count},
                to_do=_("They are unchanged. Ask an operator why, and decide whether to suspend or revoke them."),
            ),
            reverse("certification:company", args=[company.pk]),
        )


def _tell_of_case(case: Application) -> None:
    laboratory = members_of(case.laboratory if case.state == State.TESTING else None)
    tell(
        {*laboratory, *reviewers_of(case)},
        case,
        lambda: Letter(
            _("%(product)s (%(reference)s) cannot be approved for now.") % {"product": case.product, "reference": case},
            why=_("An operator has disabled the company."),
            to_do=_("Ask an operator before you do more work on it."),
        ),
    )
