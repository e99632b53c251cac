"""A laboratory's own page, which its customers and the reviewers can read too."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, requires, signed_in
from accounts.editing import edit_page
from accounts.models import Organisation, Role, User
from accounts.pictures import picture_response
from accounts.submission import form_page, posted
from emissions.models import Commission
from laboratory.accreditation import ACCREDITATION_FIELDS, changes_of, in_force
from laboratory.forms import profile as forms
from laboratory.models import Accreditation, Chamber, Instrument, Profile, Signatory
from laboratory.services import equipment, profile

_EQUIPMENT: dict[str, Any] = {
    "chambers": (Chamber, forms.ChamberForm),
    "instruments": (Instrument, forms.InstrumentForm),
}


def laboratories_visible_to(user: User) -> QuerySet[Organisation]:
    laboratories = Organisation.objects.filter(kind=Organisation.Kind.LABORATORY)
    if user.oversees:
        return laboratories
    commissioned = Commission.objects.visible_to(user).values("laboratory")
    return laboratories.filter(Q(pk__in=[one.pk for one in user.organisations]) | Q(pk__in=commissioned))


def logo_response(laboratory: Organisation) -> FileResponse:
    return picture_response(get_object_or_404(Profile, laboratory=laboratory).logo)


def own_laboratory(user: User, pk: int) -> Organisation:
    for laboratory in user.organisations_as(Role.LABORATORY):
        if laboratory.pk == pk:
            return laboratory
    raise Http404


def _save(request: SignedInRequest, laboratory: Organisation, service: Any, /, **values: Any) -> HttpResponse:
    service(**values)
    messages.success(request, _("Saved."))
    return redirect("laboratory:profile", laboratory.pk)


def _add(request: SignedInRequest, laboratory: Organisation, form: Any, service: Any, **page: Any) -> HttpResponse:
    save = partial(_save, request, laboratory, service)
    return form_page(request, form, save, "laboratory/profile_form.html", laboratory=laboratory, **page)


def _edit(request: SignedInRequest, laboratory: Organisation, form_for: Any, service: Any, **page: Any) -> HttpResponse:
    save = partial(_save, request, laboratory, service)
    return edit_page(request, form_for, save, "laboratory/profile_form.html", laboratory=laboratory, **page)


def _change_rows(laboratory: Organisation) -> list[dict[str, Any]]:
    rows = []
    for entry in changes_of(laboratory).reverse():
        before, after = entry.details.get("before", {}), entry.details["after"]
        values = [
            (Accreditation._meta.get_field(name).verbose_name, before.get(name), after[name])  # type: ignore[union-attr]
            for name in ACCREDITATION_FIELDS
            if before.get(name) != after[name]
        ]
        rows.append({"entry": entry, "is_correction": bool(before), "number": after["number"], "fields": values})
    return rows


@requires(Role.LABORATORY)
def own(request: SignedInRequest) -> HttpResponse:
    return redirect("laboratory:profile", request.user.organisations_as(Role.LABORATORY)[0].pk)


@signed_in
def page(request: SignedInRequest, pk: int) -> HttpResponse:
    laboratory, own = get_object_or_404(laboratories_visible_to(request.user), pk=pk), request.user.organisations
    context = {
        "laboratory": laboratory,
        "is_own": laboratory in own,
        "others": [one for one in request.user.organisations_as(Role.LABORATORY) if one != laboratory],
        "profile": Profile.objects.filter(laboratory=laboratory).first(),
        "accreditations": laboratory.accreditations.order_by("-valid_until"),
        "today": timezone.localdate(),
        "in_force": in_force(laboratory, timezone.localdate()),
        "changes": _change_rows(laboratory),
        "signatories": profile.signatories_of(laboratory),
        "chambers": laboratory.chambers.order_by("is_retired", "name"),
        "instruments": laboratory.instruments.order_by("is_retired", "name"),
    }
    return render(request, "laboratory/profile.html", context)


@signed_in
def logo(request: SignedInRequest, pk: int) -> FileResponse:
    return logo_response(get_object_or_404(laboratories_visible_to(request.user), pk=pk))


@requires(Role.LABORATORY)
def heading(request: SignedInRequest, pk: int) -> HttpResponse:
    laboratory = own_laboratory(request.user, pk)

    def saved() -> Profile:
        return Profile.objects.filter(laboratory=laboratory).first() or Profile()

    def form_for(data: Any, files: Any) -> forms.HeadingForm:
        form = forms.HeadingForm(data, files, initial={"address": laboratory.address, "contact": saved().contact})
        if not saved().logo:
            del form.fields["remove_logo"]
        return form

    return _edit(
        request,
        laboratory,
        form_for,
        partial(profile.save_heading, actor=request.user, laboratory=laboratory),
        locking=[laboratory],
        files=lambda: {"logo": saved().logo.name or ""},
        title=_("Address and logo"),
        intro=_("These head your reports."),
    )


@requires(Role.LABORATORY)
def add_accreditation(request: SignedInRequest, pk: int) -> HttpResponse:
    laboratory = own_laboratory(request.user, pk)
    latest = laboratory.accreditations.order_by("valid_until").values("body", "number", "scope").last()
    return _add(
        request,
        laboratory,
        forms.AccreditationForm(posted(request), initial=dict(latest or {})),
        partial(profile.add_accreditation, actor=request.user, laboratory=laboratory),
        title=_("Add a period of accreditation"),
        intro=_(
            "Once you have entered one, a test on a day that no period covers cannot be approved. Enter earlier "
            "periods too, if tests of that time are still open. A period can be corrected, but not removed."
        ),
    )


@requires(Role.LABORATORY)
def correct_accreditation(request: SignedInRequest, pk: int, item: int) -> HttpResponse:
    period = get_object_or_404(own_laboratory(request.user, pk).accreditations, pk=item)
    return _edit(
        request,
        period.laboratory,
        lambda data, files: forms.CorrectionForm(data, files, initial=vars(period)),
        partial(profile.correct_accreditation, actor=request.user, accreditation=period),
        locking=[period.laboratory, period],
        title=_("Correct the accreditation"),
        intro=_("Reviewers see the old values and your reason. For a renewal, add a new period instead."),
    )


@requires(Role.LABORATORY)
def name_signatory(request: SignedInRequest, pk: int) -> HttpResponse:
    laboratory = own_laboratory(request.user, pk)
    form = forms.SignatoryForm(posted(request), laboratory=laboratory)
    save = partial(profile.name_signatory, actor=request.user, laboratory=laboratory)
    return _add(request, laboratory, form, save, title=_("Name a signatory"))


@requires(Role.LABORATORY)
@require_POST
def end_signatory(request: SignedInRequest, pk: int, item: int) -> HttpResponse:
    signatory = get_object_or_404(Signatory, laboratory=own_laboratory(request.user, pk), pk=item)
    profile.end_signatory(actor=request.user, signatory=signatory)
    messages.success(request, _("%(name)s can no longer authorise reports.") % {"name": signatory})
    return redirect("laboratory:profile", pk)


@requires(Role.LABORATORY)
def edit_equipment(request: SignedInRequest, pk: int, kind: str, item: int | None = None) -> HttpResponse:
    laboratory, (model, form) = own_laboratory(request.user, pk), _EQUIPMENT[kind]
    if item is None:
        save = partial(equipment.add_equipment, actor=request.user, laboratory=laboratory, kind=model)
        title = _("Add a chamber") if model is Chamber else _("Add an instrument")
        return _add(request, laboratory, form(posted(request)), save, title=title)
    found = get_object_or_404(model, laboratory=laboratory, pk=item)
    save = partial(equipment.change_equipment, actor=request.user, item=found)
    return _edit(
        request,
        laboratory,
        lambda data, files: form(data, files, initial=vars(found)),
        save,
        locking=[laboratory, found],
        title=found.name,
    )
