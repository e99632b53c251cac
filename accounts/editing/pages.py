"""The page that edits a record."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse

from accounts.editing.locking import lock_and_reload
from accounts.editing.merging import fingerprint, merge
from accounts.submission import form_page

_OPENED = "opened"


def remembering(form: forms.BaseForm, shown: str = "") -> forms.BaseForm:
    """Adds the hidden field that says what the form showed. Call it on a form that is drawn by another page."""
    initial = shown or fingerprint(form, {})
    form.fields[_OPENED] = forms.CharField(required=False, widget=forms.HiddenInput, initial=initial)
    return form


def edit_page(
    request: HttpRequest,
    form_for: Callable[..., forms.BaseForm],
    save: Callable[..., HttpResponse],
    template: str = "form_page.html",
    *,
    locking: Sequence[Model],
    files: Callable[[], Mapping[str, str]] = dict,
    **context: Any,
) -> HttpResponse:
    """`form_page`, but changes that someone else saved meanwhile are kept, and a clash is put to the person.

        edit_page(request, lambda data, files: ProfileForm(data, files, initial=vars(own)), save, locking=[own])

    `locking` starts with the row that the service locks first. Each is locked and reloaded in place. Only then is
    `form_for` called, with the data and uploads or None for both, so it must read its initial values at each call.
    `files` gives the stored name of the file behind each upload field. A template that draws its fields one by one
    needs `{{ form.opened }}`.
    """
    if request.method != "POST":
        form = form_for(None, None)
        return form_page(request, remembering(form, fingerprint(form, files())), save, template, **context)
    with transaction.atomic():
        lock_and_reload(locking)
        current, stored = form_for(None, None), files()
        merged = merge(current, request.POST.get(_OPENED, ""), request.POST, request.FILES, stored)
        merged.data[_OPENED] = shown = fingerprint(current, stored)
        form = remembering(form_for(merged.data, request.FILES), shown)
        for name, message in merged.clashes.items():
            form.add_error(name, message)
        response = form_page(request, form, lambda opened, **values: save(**values), template, **context)
    if merged.clashes:
        response.status_code = 409
    return response
