from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing import edit_page
from accounts.editing.pages import remembering
from emissions.readers.limits import MAX_FILE_BYTES
from emissions.services.commissions import check_may_change
from emissions.views.commissions import visible_commission
from laboratory.exports.amounts import Hit
from laboratory.forms.quantifying import IdentifiedForm, lines_of
from laboratory.services.identifying import hits_in, record_identified


@signed_in
def identify(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = visible_commission(request.user, pk)
    check_may_change(request.user, commission)
    page: dict[str, Any] = {
        "title": _("Compounds identified but not quantified"),
        "intro": _("List what the qualitative GC/MS run showed. The report prints it, and it changes no verdict."),
        "back": commission,
    }

    def form_for(data: Any, files: Any) -> IdentifiedForm:
        listed = lines_of([Hit(one.name, one.cas) for one in commission.identified.all()])
        return IdentifiedForm(data, files, initial={"compounds": listed})

    def save(compounds: list[Hit], file: Any) -> HttpResponse:
        if file is None:
            record_identified(actor=request.user, commission=commission, compounds=compounds)
            return redirect(commission)
        offered = dict.fromkeys([*compounds, *hits_in(file.read(MAX_FILE_BYTES + 1))])
        intro = _("Nothing is saved yet. Remove the matches that you do not confirm, and then save.")
        form = remembering(form_for(None, None))
        form["compounds"].initial = lines_of(offered)
        return render(request, "form_page.html", {**page, "intro": intro, "form": form})

    return edit_page(request, form_for, save, "form_page.html", locking=[commission], **page)
