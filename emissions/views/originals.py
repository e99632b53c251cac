"""A revision's own file as a marked sheet, for everyone who may see the test."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.throttling import limit_rate
from emissions.analysis import ENGINE_VERSION
from emissions.services.originals import marked_original, revisions_behind
from emissions.views.commissions import visible_test
from emissions.views.marking import author_names, marking_context


@signed_in
@limit_rate("GET")
def sheet(request: SignedInRequest, pk: int) -> HttpResponse:
    test = visible_test(request.user, pk)
    commission = test.commission
    with_files = commission.tests.exclude(source_file=None).select_related("source_file").order_by("revision")
    context: dict[str, Any] = {"test": test, "revisions": with_files.defer("stored_measurements")}
    if test.source_file is None:
        if earlier := with_files.filter(revision__lt=test.revision).last():
            return redirect("emissions:sheet", earlier.pk)
        return render(request, "emissions/sheet.html", context)
    original, current = marked_original(test, test.source_file), commission.current_test
    behind = revisions_behind(current) if current else []
    is_in_use = test in behind
    answerer = _("An answer by %(name)s") % {"name": test.uploaded_by or commission.laboratory}
    authors = author_names(answerer, test.layout)
    context |= marking_context(original.file, test.options, authors, request.GET.get("show", ""))
    context |= {
        "caveat": original.caveat,
        "is_in_use": is_in_use,
        "other_files": [one for one in reversed(behind) if is_in_use and one != test],
        "was_read_earlier": test.analyses.exclude(engine_version__in=("", ENGINE_VERSION)).exists(),
        "may_answer": is_in_use and commission.laboratory in request.user.organisations and not commission.is_frozen,
    }
    return render(request, "emissions/sheet.html", context)
