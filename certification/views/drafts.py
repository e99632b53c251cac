"""The steps of an application after its product."""

from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.submission import form_page, posted
from certification.applicants.standing import ASKING_KINDS
from certification.forms.applying import DocumentForm, DraftForm
from certification.guards import obstacles
from certification.importing.gaps import lacks_description
from certification.models import Application, State
from certification.parties import Party
from certification.requirements import missing_documents, proposal_rows
from certification.services.applications import update_draft
from certification.services.case_file import DOCUMENT_STATES, MAX_DOCUMENT_BYTES, add_document
from certification.views.cases import document_rows, visible_case
from certification.workflow import check_party
from emissions.services.schemes import current_scheme_version


def _own_case(request: SignedInRequest, pk: int) -> Application:
    case = visible_case(request, pk)
    check_party(request.user, case, Party.APPLICANT)
    return case


@signed_in
def details(request: SignedInRequest, pk: int) -> HttpResponse:
    case = _own_case(request, pk)
    if case.state != State.DRAFT and request.method != "POST":
        return redirect(case)
    if request.method != "POST" and lacks_description(case):
        return redirect("certification:describe_for_case", pk)

    def save(laboratory: Any = None, scheme: str = "", **proposal: str) -> HttpResponse:
        update_draft(actor=request.user, application=case, laboratory=laboratory, scheme=scheme, proposal=proposal)
        return redirect("certification:particulars" if case.kind in ASKING_KINDS else "certification:documents", pk)

    return form_page(
        request,
        DraftForm(posted(request), case=case),
        save,
        "certification/step.html",
        title=_("Choose how it will be tested") if case.needs_test else _("Say what changes"),
        intro=""
        if case.needs_test
        else _("Fill in only what changes. A product that is made differently needs a new application."),
        step=2,
        application=case,
    )


@signed_in
def documents(request: SignedInRequest, pk: int) -> HttpResponse:
    case = _own_case(request, pk)
    if case.state not in DOCUMENT_STATES and request.method != "POST":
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
    context = {"application": case, "documents": document_rows(case), "missing": missing, "step": 3}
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
        "obstacles": list(obstacles(case, "submit")),
        "step": 4,
    }
    return render(request, "certification/check_answers.html", context)
