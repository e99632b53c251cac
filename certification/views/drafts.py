"""The steps of an application after its product."""

from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing import edit_page
from accounts.submission import form_page, posted
from certification.applicants.standing import ASKING_KINDS
from certification.corrections.held import kinds_to_make_good
from certification.desk.evidence import document_rows
from certification.families.coverage import has_choice_of_model
from certification.families.review import unanswered
from certification.families.services import describe_family
from certification.forms.applying import DocumentForm, DraftForm
from certification.guards import obstacles
from certification.importing.gaps import lacks_description
from certification.models import Application, Kind, State
from certification.parties import Party
from certification.requirements import missing_documents, proposal_rows
from certification.services.applications import update_draft
from certification.services.case_file import DOCUMENT_STATES, MAX_DOCUMENT_BYTES, add_document
from certification.views.cases import visible_case
from certification.workflow import check_party
from emissions.services.schemes import current_scheme_version


def _own_case(request: SignedInRequest, pk: int) -> Application:
    case = visible_case(request, pk)
    check_party(request.user, case, Party.APPLICANT)
    return case


def step_after_models(case: Application) -> str:
    return "certification:particulars" if case.kind in ASKING_KINDS else "certification:documents"


@signed_in
def details(request: SignedInRequest, pk: int) -> HttpResponse:
    case = _own_case(request, pk)
    if case.state != State.DRAFT and request.method != "POST":
        return redirect(case)
    if request.method != "POST" and lacks_description(case):
        return redirect("certification:describe_for_case", pk)

    @transaction.atomic
    def save(
        laboratory: Any = None, scheme: str = "", without_test: bool | None = None, **proposal: str
    ) -> HttpResponse:
        describe_family(actor=request.user, application=case, without_test=without_test)
        saved = update_draft(
            actor=request.user, application=case, laboratory=laboratory, scheme=scheme, proposal=proposal
        )
        is_family = saved.without_test or has_choice_of_model(saved)
        return redirect("certification:models" if is_family else step_after_models(case), pk)

    is_change = case.kind == Kind.CHANGE
    return edit_page(
        request,
        lambda *sent: DraftForm(*sent, case=case),
        save,
        "certification/step.html",
        locking=[case.applicant, case],
        title=_("Say what changes") if is_change else _("Choose how it will be tested"),
        intro=_("Fill in only what changes. A product that is made differently needs a new application.")
        if is_change
        else "",
        step=2,
        application=case,
    )


@signed_in
def documents(request: SignedInRequest, pk: int) -> HttpResponse:
    case = _own_case(request, pk)
    if case.state not in DOCUMENT_STATES and not kinds_to_make_good(case) and request.method != "POST":
        return redirect(case)

    def save(kind: str, file: UploadedFile) -> HttpResponse:
        content = file.read(MAX_DOCUMENT_BYTES + 1)
        add_document(actor=request.user, application=case, kind=kind, content=content, name=str(file.name))
        messages.success(request, _("The document is saved."))
        return redirect("certification:documents", pk)

    missing = missing_documents(case)
    form = DocumentForm(
        posted(request), request.FILES or None, case=case, initial={"kind": missing[0] if missing else "other"}
    )
    context = {
        "application": case,
        "documents": document_rows(case),
        "may_withdraw": True,
        "missing": missing,
        "step": 3,
    }
    return form_page(request, form, save, "certification/documents.html", **context)


@signed_in
def check_answers(request: SignedInRequest, pk: int) -> HttpResponse:
    case = _own_case(request, pk)
    if case.state != State.DRAFT:
        return redirect(case)
    context = {
        "application": case,
        "documents": document_rows(case),
        "proposal": proposal_rows(case),
        "scheme": current_scheme_version(case.scheme).scheme,
        "obstacles": [*obstacles(case, "submit"), *unanswered(case)],
        "step": 4,
        "is_family": case.without_test or has_choice_of_model(case),
    }
    return render(request, "certification/check_answers.html", context)
