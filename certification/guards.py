"""What must hold before a move on a case. Pages list these obstacles; services refuse on the first."""

from collections.abc import Iterator

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.models import Organisation
from accounts.refusals import Refusal
from certification import requirements
from certification.applicants.standing import applicant_disabled, taken_names
from certification.corrections.held import not_made_good
from certification.corrections.laboratories import leaving_obstacles
from certification.corrections.review import failed_elsewhere
from certification.deadlines import last_day_to_appeal
from certification.failures import failures_since
from certification.families.coverage import tests_covered_model
from certification.families.review import family_obstacles
from certification.fees.standing import fee_unpaid
from certification.importing.gaps import lacks_description
from certification.label_guards import appeal_too_late, is_approved_laboratory, label_already_held, label_replaced
from certification.models import Application, Certificate, Decision, Document, Kind, Standing, State
from certification.models.applications import OPEN_STATES
from certification.refusals import already_applied
from emissions.analysis import Verdict
from emissions.models import Analysis
from emissions.services.schemes import is_open_scheme
from laboratory.accreditation import cover_of


def obstacles(case: Application, action: str) -> Iterator[Refusal]:
    yield from family_obstacles(case, action)
    yield from leaving_obstacles(case, action)
    if action == "submit":
        yield from _to_submitting(case)
    elif action == "appeal":
        yield from _to_appealing(case)
    elif action == "withdraw" and case.kind == Kind.SURVEILLANCE:
        yield Refusal("not_optional", _("A surveillance retest cannot be withdrawn."))
    elif action == "withdraw" and case.kind == Kind.RENEWAL and _has_failed(case):
        yield Refusal("not_optional", _("A renewal whose test has failed cannot be withdrawn."))
    elif action == "withdraw" and tests_covered_model(case) and _has_failed(case):
        yield Refusal("not_optional", _("A model on the label has failed this test, so the case cannot be withdrawn."))
    elif action == "decline" and case.current_analysis:
        message = _("Results are on record, and a reviewer must see them, so the job can no longer be declined.")
        yield Refusal("already_tested", message)
    elif action == "choose_laboratory" and case.kind == Kind.SURVEILLANCE:
        yield Refusal("reviewers_choice", _("A reviewer chooses the laboratory of a surveillance retest."))
    elif action == "assign_laboratory" and case.kind != Kind.SURVEILLANCE:
        yield Refusal("applicants_choice", _("The applicant chooses the laboratory."))
    elif action == "request_retest" and case.without_test:
        yield Refusal("no_test_needed", _("This case has no laboratory."))
    elif action == "request_retest" and not case.needs_test:
        yield Refusal("no_test_needed", _("A change has no test. Reject it if the product itself has changed."))
    elif action in ("send_for_review", "approve", "reject"):
        yield from _to_deciding(case, action)


def _has_failed(case: Application) -> bool:
    return bool((analysis := case.current_analysis) and analysis.verdict == Verdict.FAIL) or failed_elsewhere(case)


def _to_submitting(case: Application) -> Iterator[Refusal]:
    if lacks_description(case):
        yield Refusal("not_described", _("This label was imported. First say what kind of product it is."))
    if case.needs_test:
        yield from is_approved_laboratory(case.laboratory)
    if case.kind in (Kind.NEW, Kind.RENEWAL):
        yield from is_open_scheme(case.scheme)
    if case.kind in requirements.PROPOSAL_FIELDS and not case.proposal:
        yield Refusal("no_proposal", _("Say what is to be added or changed."))
    for kind in requirements.missing_documents(case):
        message = {
            Document.Kind.FACTORY: _("Name the factory, or upload its registration."),
            Document.Kind.AGREEMENT: _("Accept the certification agreement, or upload a signed copy."),
        }.get(kind, _("A document is missing: %(document)s.") % {"document": kind.label})
        yield Refusal("missing_document", message)
    yield from taken_names(case)
    if case.label and case.label.status != Certificate.Status.VALID:
        yield Refusal("label_not_valid", _("The label is not valid now."))
    if case.kind == Kind.NEW:
        yield from label_already_held(case.product)


def _to_appealing(case: Application) -> Iterator[Refusal]:
    last = case.decisions.order_by("pk").last()
    if last and last.outcome == Decision.Outcome.APPEAL_DISMISSED:
        yield Refusal("already_appealed", _("This decision has already been appealed."))
    elif timezone.localdate() > last_day_to_appeal(case.state_since):
        yield appeal_too_late()
    if history_of(case.product).filter(action="update_product", created_at__gt=case.state_since).exists():
        yield Refusal(
            "product_changed", _("The product has been edited since the decision. A new application is needed.")
        )
    if other := case.product.applications.filter(kind=case.kind, state__in=OPEN_STATES).first():
        yield already_applied(other)


def _to_deciding(case: Application, action: str) -> Iterator[Refusal]:
    analysis = case.current_analysis
    if analysis is None:
        yield Refusal("no_test", _("The laboratory has not uploaded a chamber run yet."))
    elif analysis.status != Analysis.Status.DONE:
        yield Refusal("not_analysed", _("The analysis of the chamber run has not finished."))
    elif action == "approve":
        yield from applicant_disabled(case)
        yield from _in_the_evidence(case, analysis)
        yield from _in_the_label(case, analysis)
        if case.needs_test:
            yield from failures_since(analysis.test)
        yield from not_made_good(case, requirements.missing_documents(case))
        if not set(requirements.checklist(case)) <= set(case.checked):
            yield Refusal("checklist", _("The checklist is not complete."))
        yield from fee_unpaid(case)
    if action != "send_for_review" and settings.EMICERT_SECOND_DECIDER and case.state != State.AWAITING_DECISION:
        yield Refusal("needs_second_person", _("One reviewer must recommend, and another decide."))


def _in_the_evidence(case: Application, analysis: Analysis) -> Iterator[Refusal]:
    if analysis.verdict != Verdict.PASS:
        yield Refusal("not_a_pass", _("Only a pass can be approved, and this test did not pass."))
    for check in analysis.test.quality_report.shortcomings:
        message = _("Quality control blocks approval. %(name)s: %(why)s") % {"name": check.name, "why": check.message}
        yield Refusal("quality_control", message)
    if case.needs_test and not Organisation.objects.filter(pk=case.laboratory_id or 0, is_approved=True).exists():
        yield Refusal("laboratory_not_approved", _("The laboratory that made this test is no longer approved."))
    if case.needs_test and (cover := cover_of(analysis.test)).status == "lapsed":
        yield Refusal("accreditation_lapsed", cover.message)


def _in_the_label(case: Application, analysis: Analysis) -> Iterator[Refusal]:
    if (label := case.label) is None:
        yield from label_already_held(case.product)
    elif case.kind != Kind.SURVEILLANCE:
        # A renewal that was filed in time may be decided after the label has run out.
        has_ended = label.status == Certificate.Status.EXPIRED and case.kind != Kind.RENEWAL
        if label.state != Standing.ACTIVE or has_ended:
            yield Refusal("label_not_valid", _("The label is not valid now."))
        yield from label_replaced(label)
    if (
        label
        and label.is_measured
        and case.kind in (Kind.ADDITION, Kind.SURVEILLANCE)
        and analysis.verdict == Verdict.PASS
    ):
        grades = [grade.name for grade in analysis.scheme_version.scheme.grades]
        if label.grade not in grades or grades.index(analysis.grade) > grades.index(label.grade):
            yield Refusal(
                "lower_grade", _("This test does not reach the label's grade, %(grade)s.") % {"grade": label.grade}
            )
