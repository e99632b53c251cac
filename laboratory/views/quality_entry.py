"""Adding records and checks. They can never be edited, so each is shown with its outcome before it is saved."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, requires
from accounts.models import Role
from accounts.refusals import Refusal
from accounts.submission import form_page, posted, show_refusal
from emissions.compounds import COMPOUNDS
from emissions.readers.errors import listed
from emissions.readers.limits import MAX_FILE_BYTES
from laboratory.forms.quality_records import ChecksForm, RecordsForm
from laboratory.models import Instrument
from laboratory.quality.from_export import Extracted, checks_in, records_in
from laboratory.quality.overview import own_instruments
from laboratory.services import quality_records
from laboratory.services.quality_records import Batch

_OF_THE_EXPORT = ("precision_prefix", "detection_limit_prefix")


def _with_export(
    request: SignedInRequest, form: forms.Form, extract: Callable[..., Extracted]
) -> tuple[forms.Form, list[str]]:
    """The export's values go into the form's text, so that the file need not be kept between the two steps."""
    if not form.is_valid() or not (file := form.cleaned_data["file"]):
        return form, []
    try:
        found = extract(file.read(MAX_FILE_BYTES + 1), form.cleaned_data)
    except Refusal as refusal:
        show_refusal(form, refusal)
        return form, []
    data = request.POST.dict()
    data |= {name: f"{data.get(name, '')}\n{text}".strip("\r\n") for name, text in found.texts.items()}
    return type(form)(data), found.notes


def _seen(entered: object) -> str:
    """The Save button's value. Whatever is changed after the preview is shown again first."""
    return hashlib.sha256(repr(entered).encode()).hexdigest()


def _usual(instrument: Instrument) -> dict[str, Any]:
    usual: dict[str, Any] = {"valid_from": timezone.localdate()}
    if last := instrument.records.order_by("pk").last():
        usual |= {"method": last.method, "unit": last.unit}
        usual["valid_until"] = usual["valid_from"] + (last.valid_until - last.valid_from)
    return usual


@requires(Role.LABORATORY)
def add_records(request: SignedInRequest, pk: int) -> HttpResponse:
    instrument = get_object_or_404(own_instruments(request.user), pk=pk)
    form, notes = _with_export(
        request,
        RecordsForm(posted(request), request.FILES or None, initial=_usual(instrument)),
        lambda content, typed: records_in(content, **{name: typed[name] for name in ("unit", *_OF_THE_EXPORT)}),
    )
    template, context = "laboratory/quality/add_records.html", {"instrument": instrument, "notes": notes}

    def save(**typed: Any) -> HttpResponse:
        batch = Batch(**{name: value for name, value in typed.items() if name not in ("file", *_OF_THE_EXPORT)})
        context["seen"] = _seen(replace(batch, reason=""))
        if request.POST.get("save") == context["seen"]:
            quality_records.add_records(actor=request.user, instrument=instrument, batch=batch)
            messages.success(request, _("The records are saved."))
            return redirect("laboratory:instrument_quality", pk)
        if unknown := dict.fromkeys(one.compound for one in batch.values if one.compound not in COMPOUNDS):
            text = _("These names are not known here, and will match only results named exactly so: %(names)s.")
            notes.append(text % {"names": listed(unknown)})
        planned = quality_records.plan_records(instrument, batch)
        supersedes = any(one.supersedes for one in planned)
        return render(request, template, {"form": form, "planned": planned, "supersedes": supersedes, **context})

    return form_page(request, form, save, template, **context)


@requires(Role.LABORATORY)
def add_checks(request: SignedInRequest, pk: int) -> HttpResponse:
    instrument = get_object_or_404(own_instruments(request.user), pk=pk)
    form, notes = _with_export(
        request,
        ChecksForm(posted(request), request.FILES or None, initial={"day": timezone.localdate()}),
        lambda content, typed: checks_in(content, day=typed["day"]),
    )
    template, context = "laboratory/quality/add_checks.html", {"instrument": instrument, "notes": notes}

    def save(**typed: Any) -> HttpResponse:
        context["seen"] = _seen(typed["readings"])
        if request.POST.get("save") == context["seen"]:
            quality_records.add_checks(actor=request.user, instrument=instrument, readings=typed["readings"])
            messages.success(request, _("The checks are saved."))
            return redirect("laboratory:instrument_quality", pk)
        planned = quality_records.plan_checks(instrument, typed["readings"])
        return render(request, template, {"form": form, "planned": planned, **context})

    return form_page(request, form, save, template, **context)
