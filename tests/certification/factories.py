"""Cases at a chosen stage, made through the services."""

from dataclasses import dataclass
from itertools import count

from accounts.models import User
from certification.models import Application
from certification.services.applications import apply, create_product
from certification.services.moves import move_case
from tests.emissions.factories import upload_run
from tests.factories import make_user

_numbers = count(1)


@dataclass
class Case:
    application: Application
    applicant: User
    laboratory: User
    reviewer: User

    def move(self, actor, action, **arguments):
        self.application = move_case(actor=actor, application=self.application, action=action, **arguments)

    @property
    def certificate(self):
        return self.application.decisions.get().certificate


def make_case(state="testing", run="94-GR-01", scheme="tw-2005", **product):
    maker, analyst = make_user("manufacturer"), make_user("laboratory")
    described = {"name_en": f"Board {next(_numbers)}", "category": "wall", "material_class": "dry", **product}
    material = create_product(actor=maker, owner=maker.organisations[0], **described)
    application = apply(actor=maker, product=material, laboratory=analyst.organisations[0], scheme=scheme)
    case = Case(application, maker, analyst, make_user("reviewer"))
    if run:
        upload_run(application.commission, run, actor=analyst)
    if state == "withdrawn":
        case.move(maker, "withdraw")
    elif state != "testing":
        case.move(analyst, "send_for_review")
    if state == "approved":
        case.move(case.reviewer, "approve")
    if state == "rejected":
        case.move(case.reviewer, "reject", reason="Not this time.")
    return case
