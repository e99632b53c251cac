from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from accounts.access import public
from accounts.refusals import Refusal
from accounts.submission import form_page, posted
from accounts.throttling import limit_rate
from emissions.readers.limits import MAX_FILE_BYTES
from rooms.forms.readings import LogForm, ReadingForm, logged_readings
from rooms.monitor_log import LogOptions
from rooms.readings import Reading
from rooms.views.planner import complete_plan


@public
@limit_rate("POST")
def add(request: HttpRequest) -> HttpResponse:
    """Nothing is stored: the readings join the plan's address."""
    plan, is_log = complete_plan(request), "upload" in request.POST
    typed = ReadingForm(None if is_log else posted(request))
    log = LogForm(request.POST, request.FILES) if is_log else LogForm()

    def added(readings: list[Reading]) -> HttpResponse:
        longer = plan.with_readings(readings)
        for errors in longer.errors.values():
            raise Refusal("invalid", str(errors[0]))
        return redirect(f"{reverse('rooms:planner')}?{longer.query()}")

    def from_log(file: Any, **options: Any) -> HttpResponse:
        return added(logged_readings(file.read(MAX_FILE_BYTES + 1), LogOptions(**options)))

    save = from_log if is_log else lambda **parts: added([Reading(**parts)])
    return form_page(
        request, log if is_log else typed, save, "rooms/measure.html", typed=typed, log=log, query=plan.query()
    )
