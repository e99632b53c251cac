from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, requires, signed_in
from accounts.editing import edit_page
from accounts.models import Role
from accounts.submission import form_page, posted
from certification.corrections import forms
from certification.corrections.applications import check_may_correct, correct_application
from certification.corrections.documents import check_may_withdraw, withdraw_document
from certification.corrections.labels import check_may_correct_label, correct_label, decide_correction
from certification.corrections.spelling import wording_for, wording_of
from certification.corrections.words import lines_of
from certification.models import Correction, State
from certification.parties import Party, parties_of
from certification.views.case_file import visible_document
from certification.views.cases import visible_case
from certification.views.labels import managed_label
from certification.workflow import check_party


@signed_in
def application(request: SignedInRequest, pk: int) -> HttpResponse:
    case = visible_case(request, pk)
    check_party(request.user, case, Party.APPLICANT)
    if request.method != "POST":  # or else the service refuses, and what was typed is kept
        check_may_correct(request.user, case)

    def save(**values: Any) -> HttpResponse:
        correct_application(actor=request.user, application=case, **values)
        messages.success(request, _("The correction is made, and on record."))
        return redirect(case)

    return edit_page(
        request,
        lambda *sent: forms.CorrectionForm(*sent, wording=wording_of(case)),
        save,
        locking=[case.applicant, case],
        title=_("Correct a typing mistake"),
        caption=case.product,
        intro=_(
            "Reviewers see the old words, the new ones and your reason, and check the case again. "
            "For anything that bears on the test, withdraw the application and make a new one."
        ),
        button=_("Make the correction"),
        back=case,
    )


@signed_in
def label(request: SignedInRequest, number: str) -> HttpResponse:
    found = managed_label(request.user, number)
    check_may_correct_label(request.user, found)
    is_reviewer = Party.REVIEWER in parties_of(request.user, found)

    def save(**values: Any) -> HttpResponse:
        correct_label(actor=request.user, label=found, **values)
        done = _("The correction is made, and on record.") if is_reviewer else _("A reviewer will look at it.")
        messages.success(request, done)
        return redirect("certification:manage_label", found.number)

    return edit_page(
        request,
        lambda *sent: forms.CorrectionForm(*sent, wording=wording_for(request.user, found)),
        save,
        "certification/corrections/label.html",
        locking=[found.holder, found],
        title=_("Correct a typing mistake"),
        caption=found.product,
        button=_("Make the correction") if is_reviewer else _("Ask for the correction"),
        certificate=found,
        is_reviewer=is_reviewer,
    )


@requires(Role.REVIEWER)
def decide(request: SignedInRequest, pk: int) -> HttpResponse:
    correction = get_object_or_404(Correction, pk=pk, label__isnull=False)
    found = correction.label
    assert found
    check_party(request.user, found, Party.REVIEWER)
    if correction.state != Correction.State.WAITING and request.method != "POST":
        messages.info(request, _("This correction has already been decided."))
        return redirect("certification:manage_label", found.number)

    def save(accepted: bool, reason: str) -> HttpResponse:
        decide_correction(actor=request.user, correction=correction, accepted=accepted, reason=reason)
        messages.success(request, _("The correction is made, and on record.") if accepted else _("Saved."))
        return redirect("certification:manage_label", found.number)

    return form_page(
        request,
        forms.DecisionForm(posted(request)),
        save,
        "certification/corrections/label.html",
        title=_("Decide on a correction"),
        caption=found.product,
        button=_("Save the decision"),
        certificate=found,
        is_reviewer=True,
        correction=correction,
        lines=lines_of(correction),
    )


@signed_in
def withdraw(request: SignedInRequest, pk: int) -> HttpResponse:
    document = visible_document(request.user, pk)
    case = document.application
    check_may_withdraw(request.user, case)

    def save(reason: str) -> HttpResponse:
        withdraw_document(actor=request.user, document=document, reason=reason)
        messages.success(request, _("The document is withdrawn."))
        if case.state == State.DRAFT or Party.APPLICANT in parties_of(request.user, case):
            return redirect("certification:documents", case.pk)
        return redirect(case)

    return form_page(
        request,
        forms.WithdrawalForm(posted(request)),
        save,
        title=_("Withdraw a wrong document"),
        caption=document.name,
        intro=_(
            "It stays on record, and reviewers can still open it, but it no longer counts. "
            "If it replaced an earlier version, that one counts again."
        ),
        button=_("Withdraw the document"),
        danger=True,
        back=case,
    )
