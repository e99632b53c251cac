"""One page takes a run, previews it and saves it, so that nothing typed is ever lost."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, signed_in
from accounts.refusals import Refusal
from accounts.submission import posted, show_refusal
from emissions.charts.runs import compounds_chart
from emissions.compounds import COMPOUNDS, HCHO, TVOC
from emissions.forms.runs import ANSWERS, UploadForm, column_rows, result_text
from emissions.models import Commission, SourceFile
from emissions.readers import ReadError, ReadOptions
from emissions.readers.columns import Column
from emissions.readers.units import UNITS
from emissions.services.analyses import compute
from emissions.services.chamber_tests import SETTING_NAMES, keep_file, save_test
from emissions.services.commissions import check_may_change
from emissions.services.drafts import Entry, draft_test
from emissions.views.commissions import visible_commission


def reading_context(
    columns: tuple[Column, ...], options: ReadOptions, error: ReadError | None = None
) -> dict[str, Any]:
    """For the part of a page that shows how a file was read, and lets the user correct it."""
    question = error.question if error else None
    return {
        "columns": column_rows(columns, options),
        "question": question,
        "answers": {
            n: getattr(options, n) for n in ANSWERS if getattr(options, n) and not (question and question.option == n)
        },
        "unit_choices": list(UNITS),
        "name_choices": ["time", "ignore", *COMPOUNDS],
    }


def _initial(commission: Commission) -> dict[str, Any]:
    if (test := commission.current_test) is None:
        return {}
    typed = {result.compound: result_text(result) for result in test.measurements.reported}
    return {name: getattr(test, name) for name in SETTING_NAMES} | {
        "hcho_result": typed.get(HCHO),
        "tvoc_result": typed.get(TVOC),
    }


def _staged_file(request: SignedInRequest, commission: Commission) -> SourceFile | None:
    with suppress(ValueError, OverflowError):
        return commission.files.filter(pk=int(request.POST.get("staged", ""))).first()
    return None


@signed_in
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = visible_commission(request.user, pk)
    check_may_change(request.user, commission)
    form = UploadForm(posted(request), request.FILES or None, initial=_initial(commission))
    context: dict[str, Any] = {"commission": commission, "form": form, "current": commission.current_test}
    if form.is_bound:
        try:
            if _preview_or_save(request, commission, form, context):
                return redirect(commission)
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, "emissions/upload.html", context, status=400 if form.errors else 200)


def _preview_or_save(
    request: SignedInRequest, commission: Commission, form: UploadForm, context: dict[str, Any]
) -> bool:
    is_valid, options = form.is_valid(), form.read_options()
    context["staged"] = staged = _staged_file(request, commission)
    if new := form.new_content():
        kept = keep_file(actor=request.user, commission=commission, content=new[0], name=new[1])
        if kept != staged:
            context["staged"], staged, options = kept, kept, ReadOptions()
    if not is_valid:
        context |= {"corrections": options.columns}
        context |= reading_context((), options)
        return False
    values = form.cleaned_data
    entry = Entry(
        settings=form.settings(), source_file=staged, options=options, append=values["append"], reported=form.reported()
    )
    try:
        test, columns = draft_test(commission, entry)
    except ReadError as error:
        form.add_error("file", str(error))
        context |= reading_context(error.columns, options, error)
        return False
    # Only what was previewed is saved: any change since then is shown first.
    seen = hashlib.sha256(repr((staged and staged.pk, entry)).encode()).hexdigest()
    if request.POST.get("save") == seen:
        save_test(actor=request.user, commission=commission, entry=replace(entry, reason=values["reason"]))
        return True
    scheme = commission.scheme_version.scheme
    result = compute(test, scheme)
    context |= reading_context(columns, options)
    context |= {"seen": seen, "result": result, "preview_chart": compounds_chart(result.series, scheme)}
    return False
