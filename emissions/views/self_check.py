from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from accounts.access import public
from accounts.refusals import Refusal
from accounts.submission import posted, show_refusal
from accounts.throttling import limit_rate
from emissions.forms.runs import SelfCheckForm
from emissions.readers import ReadError, ReadOptions
from emissions.self_check import check_run
from emissions.views.upload import reading_context


@public
@never_cache
@limit_rate("POST")
def self_check(request: HttpRequest) -> HttpResponse:
    form = SelfCheckForm(posted(request), request.FILES or None)
    context: dict[str, Any] = {"form": form}
    if form.is_bound:
        is_valid = form.is_valid()
        options = ReadOptions() if request.FILES else form.read_options()
        try:
            content = form.content()
            if is_valid:
                checked = check_run(content, options, form.cleaned_data)
                context |= {"checked": checked, **reading_context(checked.reading.columns, options)}
        except ReadError as error:
            form.add_error("file", str(error))
            context |= reading_context(error.columns, options, error)
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, "emissions/self_check.html", context, status=400 if form.errors else 200)
