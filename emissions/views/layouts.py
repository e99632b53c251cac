import re

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, requires
from accounts.models import Role
from emissions.marking.words import OPTION_NAMES, answer_in_words, option_in_words
from emissions.models import SavedLayout
from emissions.readers.answers import ABOVE
from emissions.services.layouts import forget_layout

_TOPIC = re.compile(r"(?:\w+:)??(column|row|block|note|comment|sheet):(.*)", re.DOTALL)


def _in_words(topic: str, answer: str) -> tuple[object, object]:
    if topic in OPTION_NAMES:
        return OPTION_NAMES[topic], option_in_words(topic, answer)
    kinds = {"column": _("Column"), "row": _("Row"), "block": _("Table"), "note": _("Note"), "comment": _("Note")}
    kinds["sheet"] = _("Sheet")
    if not (found := _TOPIC.fullmatch(topic)):
        return topic, answer_in_words(answer)
    kind, label = found.groups()
    label = label.rpartition(":")[0] if kind in ("column", "block") else label  # less its count among its namesakes
    return f"{kinds[kind]} “{label}”" if label else kinds[kind], answer_in_words(answer)


@requires(Role.LABORATORY)
def layouts(request: SignedInRequest) -> HttpResponse:
    own = SavedLayout.objects.visible_to(request.user).select_related("laboratory").prefetch_related("taught_by")
    page = Paginator(own.order_by("-pk"), 25).get_page(request.GET.get("page"))
    rows = [
        (layout, [_in_words(*item) for item in sorted(layout.answers.items()) if not item[0].startswith(ABOVE)])
        for layout in page
    ]
    return render(request, "emissions/layouts.html", {"page": page, "layouts": rows})


@requires(Role.LABORATORY)
@require_POST
def forget(request: SignedInRequest, pk: int) -> HttpResponse:
    forget_layout(actor=request.user, layout=get_object_or_404(SavedLayout.objects.visible_to(request.user), pk=pk))
    messages.success(request, _("The layout is forgotten. Tests that were read with it do not change."))
    return redirect("emissions:layouts")
