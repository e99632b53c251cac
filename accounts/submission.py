"""The shape that every form page shares."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.refusals import Refusal


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to. An empty POST still binds."""
    return request.POST if request.method == "POST" else None


def show_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[..., HttpResponse],
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """Calls `save` with the valid form's values. A refusal is shown on the form, which keeps what was typed."""
    status = 400 if form.errors else 200
    if form.is_valid():
        try:
            return save(**form.cleaned_data)
        except Refusal as refusal:
            show_refusal(form, refusal)
            status = refusal.status
    return render(request, template, {"form": form, **context}, status=status)


def asked(filters: forms.Form) -> dict[str, Any]:
    """The values of a list's filters. A bad one is refused by name, since ignoring it would widen the list."""
    for name, errors in filters.errors.items():
        where = f"{filters[name].label} ({name}): " if name in filters.fields else ""
        raise Refusal("invalid", f"{where}{errors[0]}", field=name)
    return filters.cleaned_data
