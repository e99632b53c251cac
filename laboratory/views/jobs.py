"""Accepting a job, writing about it, and recording its specimen."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, signed_in
from accounts.editing import edit_page
from accounts.pictures import picture_response
from accounts.submission import form_page, posted
from emissions.models import Commission
from emissions.services.commissions import check_may_change
from emissions.views.commissions import visible_commission
from laboratory.forms.jobs import AcceptForm, MessageForm, SpecimenForm
from laboratory.jobs import job_number
from laboratory.models import Answer, Specimen
from laboratory.services import correspondence, specimens
from laboratory.specimens import specimen_of


def open_job(request: SignedInRequest, pk: int) -> Commission:
    commission = visible_commission(request.user, pk)
    check_may_change(request.user, commission)
    return commission


def photograph_response(commission: Commission) -> FileResponse:
    return picture_response(get_object_or_404(Specimen, commission=commission).photograph)


def _offered_answer(commission: Commission) -> dict[str, Any]:
    """Only the address, since an earlier job's instructions may name another customer's product."""
    if answer := Answer.objects.filter(commission=commission).first():
        return {"instructions": answer.text, "due_on": answer.due_on}
    laboratory = commission.laboratory
    if laboratory is None or not laboratory.address:
        return {}
    words = {"laboratory": laboratory, "address": laboratory.address, "number": job_number(commission)}
    return {"instructions": _("Send the specimen, marked %(number)s, to:\n%(laboratory)s\n%(address)s") % words}


@signed_in
def accept(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = open_job(request, pk)

    def form_for(data: Any, files: Any) -> AcceptForm:
        form = AcceptForm(data, files, initial=_offered_answer(commission))
        if not commission.for_certification or commission.is_concealed:
            del form.fields["instructions"]
        return form

    if not commission.for_certification:
        title = _("Set the due date")
    else:
        title = _("Change the instructions or the due date") if hasattr(commission, "answer") else _("Accept the job")

    def save(due_on: date | None, instructions: str = "") -> HttpResponse:
        correspondence.accept_job(actor=request.user, commission=commission, instructions=instructions, due_on=due_on)
        messages.success(request, _("The applicant has been told.") if instructions else _("Saved."))
        return redirect(commission)

    return edit_page(request, form_for, save, locking=[commission], title=title, back=commission)


@signed_in
def message(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = visible_commission(request.user, pk)

    def save(text: str) -> HttpResponse:
        correspondence.send_message(actor=request.user, commission=commission, text=text)
        return redirect(f"{commission.get_absolute_url()}#messages")

    form = MessageForm(posted(request))
    return form_page(request, form, save, title=_("Messages"), button=_("Send the message"), back=commission)


@signed_in
def specimen(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = open_job(request, pk)

    def saved() -> Specimen:
        return specimen_of(commission) or Specimen(received_on=timezone.localdate())

    def form_for(data: Any, files: Any) -> SpecimenForm:
        record = saved()
        initial = {name: getattr(record, name) for name in specimens.SPECIMEN_FIELDS}
        form = SpecimenForm(data, files, commission=commission, initial=initial)
        if not record.photograph:
            del form.fields["remove_photograph"]
        return form

    def save(**values: Any) -> HttpResponse:
        specimens.record_specimen(actor=request.user, commission=commission, **values)
        messages.success(request, _("The specimen is on record."))
        return redirect(commission)

    return edit_page(
        request,
        form_for,
        save,
        "laboratory/specimen.html",
        locking=[commission],
        files=lambda: {"photograph": saved().photograph.name or ""},
        commission=commission,
        models=commission.material.model_list,
        zone=timezone.get_current_timezone_name(),
    )


@signed_in
def photograph(request: SignedInRequest, pk: int) -> FileResponse:
    return photograph_response(visible_commission(request.user, pk))


@signed_in
@require_POST
def apply_specimen(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = visible_commission(request.user, pk)
    specimens.apply_specimen(actor=request.user, commission=commission)
    messages.success(request, _("The test now has the specimen's values, as a new revision."))
    return redirect(commission)
