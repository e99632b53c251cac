"""The review queue's page."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, requires
from accounts.models import Role, User
from accounts.submission import asked, form_page, posted
from certification.desk.assigning import assign_many
from certification.desk.forms import BulkAssignForm
from certification.desk.queue_rows import queue_rows
from certification.forms.reviewing import QueueForm
from certification.models import Application, Certificate, Recheck, Standing
from certification.queue import review_queue
from certification.services.misuse import reports_visible_to
from emissions.typography import in_a_list

_PAGE = 25


def _columns(sort: str) -> list[dict[str, Any]]:
    """Each heading first sorts the way that puts the most pressing cases on top, and then the other way."""
    names = {
        "product": _("Product"),
        "result": _("Test result"),
        "-nearness": _("Share of the limit"),
        "waiting": _("Stage"),
        "reviewer": _("Reviewer"),
        "due": _("Due"),
    }
    key, is_descending = sort.removeprefix("-"), sort.startswith("-")
    return [
        {
            "name": name,
            "sort": key if is_descending else f"-{key}",
            "way": "descending" if is_descending else "ascending",
        }
        if first.removeprefix("-") == key
        else {"name": name, "sort": first}
        for first, name in names.items()
    ]


def _references(ids: list[int]) -> str:
    return in_a_list(Application(pk=pk).reference for pk in sorted(ids))


@requires(Role.REVIEWER, Role.OPERATOR)
def queue(request: SignedInRequest) -> HttpResponse:
    user, filters = request.user, QueueForm(request.GET)
    wanted = asked(filters)

    def assign(applications: list[int], assignee: User | None, due_on: date | None) -> HttpResponse:
        outcome = assign_many(actor=user, applications=applications, assignee=assignee, due_on=due_on)
        if outcome.assigned:
            done = _("Assigned to %(reviewer)s: %(cases)s.") if assignee else _("Now unassigned: %(cases)s.")
            messages.success(request, done % {"reviewer": assignee, "cases": _references(outcome.assigned)})
        for why in dict.fromkeys(refusal.message for refusal in outcome.refused.values()):
            cases = _references([pk for pk, refusal in outcome.refused.items() if refusal.message == why])
            messages.warning(request, _("Not assigned: %(cases)s. %(why)s") % {"cases": cases, "why": why})
        return redirect(request.get_full_path())

    page = Paginator(review_queue(user, **wanted), _PAGE).get_page(request.GET.get("page"))
    appealed = Certificate.objects.filter(state__in=[Standing.SUSPENSION_APPEALED, Standing.REVOCATION_APPEALED])
    return form_page(
        request,
        BulkAssignForm(posted(request)),
        assign,
        "certification/queue.html",
        filters=filters,
        is_filtered=any(value for name, value in wanted.items() if name != "sort"),
        columns=_columns(wanted["sort"] or "due"),
        page=page,
        rows=queue_rows(user, page),
        ticked=request.POST.getlist("applications"),
        labels=appealed.select_related("product", "holder").order_by("pk"),
        open_reports=reports_visible_to(user).filter(is_closed=False).count(),
        open_rechecks=Recheck.objects.open_for(user).count(),
    )
