from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.access import public
from accounts.refusals import Refusal
from accounts.submission import posted, show_refusal
from accounts.throttling import limit_rate
from emissions.forms.runs import SelfCheckForm
from emissions.marking.files import MarkedFile
from emissions.readers import ReadError, ReadOptions, read_run
from emissions.self_check import check_reading
from emissions.views.marking import author_names, marking_context


@public
@never_cache
@limit_rate("POST")
def self_check(request: HttpRequest) -> HttpResponse:
    form = SelfCheckForm(posted(request), request.FILES or None)
    context: dict[str, Any] = {"form": form}
    if form.is_bound:
        try:
            context |= _checked(form)
        except Refusal as refusal:
            form.wait_for_file()
            show_refusal(form, refusal)
    is_refused = form.errors or context.get("is_waiting")
    return render(request, "emissions/self_check.html", context, status=400 if is_refused else 200)


def _checked(form: SelfCheckForm) -> dict[str, Any]:
    form.full_clean()
    earlier, options = form.data.get("carried"), form.take_answers()
    content = form.content()
    is_new = form.data["carried"] != earlier
    form.file_is_held(is_new=is_new)
    options, context = ReadOptions() if is_new else options, dict[str, Any]()
    try:
        reading = read_run(content, options=options)
    except ReadError as error:
        file, context["is_waiting"] = MarkedFile.of(error, options), True
        form.wait_for_file()
        if not file.questions:
            form.add_error("file", str(error))
    else:
        file = MarkedFile.of(reading, options)
        form.prefill(reading.measurements.stated)
        if form.is_valid():
            context["checked"] = checked = check_reading(reading, form.cleaned_data)
            file = file.judged(reading, checked.result, checked.conditions, checked.scheme)
    return context | marking_context(file, options, author_names(_("Your answer"), None), form.data.get("show", ""))
