"""Cases at a chosen stage, made through the services."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import count

import time_machine

from accounts.models import User
from certification.models import Application, Certificate
from certification.requirements import checklist, missing_documents
from certification.services.applications import start_application, update_draft
from certification.services.case_file import add_document, save_checklist
from certification.services.labels import move_label
from certification.services.moves import move_case
from certification.services.products import create_product
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.measurements import ReportedResult
from emissions.services.analyses import run_analysis
from emissions.services.chamber_tests import record_quality_control, save_test
from emissions.services.drafts import ChamberSettings, Entry
from tests.emissions.factories import CHAMBER, upload_run
from tests.factories import make_user

PDF = b"%PDF-1.4 an example"
_numbers = count(1)
_AFTER_REVIEW = {
    "information_requested": ["request_information"],
    "awaiting_decision": ["recommend"],
    "approved": ["approve"],
    "rejected": ["reject"],
    "appealed": ["reject", "appeal"],
}


@dataclass
class Case:
    application: Application
    applicant: User
    laboratory: User
    reviewer: User

    def move(self, actor, action, **arguments):
        self.application = move_case(actor=actor, application=self.application, action=action, **arguments)

    def move_label(self, actor, action):
        laboratory = self.laboratory.organisations[0]
        opened = move_label(
            actor=actor, label=self.certificate, action=action, reason="Because.", laboratory=laboratory
        )
        return opened and Case(opened, self.applicant, self.laboratory, self.reviewer)

    @property
    def certificate(self):
        return Certificate.objects.get(pk=self.application.label_id)

    def complete(self, **draft):
        laboratory = self.laboratory.organisations[0]
        self.application = update_draft(
            actor=self.applicant, application=self.application, laboratory=laboratory, **draft
        )
        for kind in missing_documents(self.application):
            add_document(actor=self.applicant, application=self.application, kind=kind, content=PDF, name="a.pdf")
        return self

    def submit(self, **draft):
        self.complete(**draft).move(self.applicant, "submit")
        return self

    def upload_rates(self, hcho=0.01, tvoc=0.02):
        commission = self.application.commission
        settings = ChamberSettings(**CHAMBER, tvoc_definition=commission.scheme_version.scheme.tvoc_definition.value)
        entry = Entry(settings=settings, reported=(ReportedResult("HCHO", hcho), ReportedResult("TVOC", tvoc)))
        save_test(actor=self.laboratory, commission=commission, entry=entry)
        test = record_quality_control(actor=self.laboratory, commission=commission, entries=EXAMPLE_QUALITY_CONTROL)
        run_analysis(test.current_analysis.pk)
        return self

    def check(self):
        self.application = save_checklist(
            actor=self.reviewer, application=self.application, checked=checklist(self.application)
        )
        return self

    def send_for_review(self):
        self.move(self.laboratory, "send_for_review")
        return self.check()


def make_case(state="testing", run="94-GR-01", scheme="tw-2005", **product):
    """`run` is an ABRI code, a pair of typed rates, or None."""
    maker, analyst = make_user("manufacturer"), make_user("laboratory")
    described = {"name_en": f"Board {next(_numbers)}", "category": "wall", "material_class": "dry", **product}
    material = create_product(actor=maker, owner=maker.organisations[0], **described)
    case = Case(start_application(actor=maker, product=material, scheme=scheme), maker, analyst, make_user("reviewer"))
    if state == "draft":
        return case
    case.submit()
    if isinstance(run, tuple):
        case.upload_rates(*run)
    elif run:
        upload_run(case.application.commission, run, actor=analyst)
    if state == "withdrawn":
        case.move(maker, "withdraw")
    elif state == "declined":
        case.move(analyst, "decline", reason="Our chambers are full.")
    elif state != "testing":
        case.send_for_review()
    for action in _AFTER_REVIEW.get(state, []):
        case.move(
            maker if action == "appeal" else case.reviewer,
            action,
            reason="Not this time.",
            acknowledged=["identical_series"],
        )
    return case


def make_label(hcho=0.01, tvoc=0.02, **options):
    return make_case("approved", (hcho, tvoc), **options)


def days_before_the_end(label, days):
    return time_machine.travel(f"{label.valid_until - timedelta(days=days)}T12:00+08:00")
