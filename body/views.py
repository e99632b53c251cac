from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, public, requires
from accounts.editing import edit_page
from accounts.models import Role
from accounts.pictures import MAX_PICTURE_BYTES
from body import services
from body.forms import IdentityForm, TermsForm
from body.identity import current_identity, stored_identity
from body.logos import MASTHEAD, small_logo
from body.models import Terms


@requires(Role.OPERATOR)
def overview(request: SignedInRequest) -> HttpResponse:
    if not (identity := stored_identity()).is_set:
        return redirect("body:edit")
    return render(request, "body/overview.html", {"identity": identity})


@requires(Role.OPERATOR)
def edit(request: SignedInRequest) -> HttpResponse:
    def form_for(*sent: Any) -> IdentityForm:
        identity = stored_identity()
        return IdentityForm(*sent, has_logo=bool(identity.logo_file), initial=services.values_of(identity))

    def save(logo: UploadedFile | None, **values: Any) -> HttpResponse:
        services.update_identity(actor=request.user, logo=logo.read(MAX_PICTURE_BYTES + 1) if logo else None, **values)
        messages.success(request, _("The body's details are saved."))
        return redirect("body:overview")

    return edit_page(
        request,
        form_for,
        save,
        locking=services.rows_to_lock(),
        files=lambda: {"logo": stored_identity().logo_sha256},
        title=_("The body's details"),
        intro=_(
            "They appear on every page, badge and mail, and on certificates issued from now on. Only a name is "
            "needed. Where you fill in one language, everyone sees that one."
        ),
    )


@requires(Role.OPERATOR)
def edit_terms(request: SignedInRequest) -> HttpResponse:
    def form_for(data: Any = None, uploads: Any = None) -> TermsForm:
        last = stored_identity().terms_version
        return TermsForm(data, uploads, initial=vars(last) if last else {})

    def save(**texts: str) -> HttpResponse:
        published = services.publish_terms(actor=request.user, **texts)
        messages.success(request, _("Version %(number)s of the terms is in force.") % {"number": published.number})
        return redirect(published)

    if not stored_identity().is_set:
        messages.warning(request, _("Give the body its name before you publish its terms."))
        return redirect("body:edit")
    return edit_page(
        request,
        form_for,
        save,
        locking=services.rows_to_lock(),
        title=_("Publish the terms"),
        button=_("Publish the terms"),
        intro=_(
            "The terms are the certification agreement that applicants accept. A change makes a new version. "
            "Earlier versions stay public, so that everyone can read what they accepted."
        ),
    )


@public
def terms(request: HttpRequest, number: int | None = None) -> HttpResponse:
    in_force = stored_identity().terms_version
    context = {
        "terms": in_force if number is None else get_object_or_404(Terms, number=number),
        "in_force": in_force,
        "versions": Terms.objects.only("number", "created_at").order_by("-number"),
    }
    return render(request, "body/terms.html", context)


@public
def logo(request: HttpRequest, digest: str) -> HttpResponse:
    """The digest lets browsers keep it for good. Another process may already have handed out a newer one."""
    if (identity := current_identity()).logo_sha256[:16] != digest:
        identity = stored_identity()
    if identity.logo_sha256[:16] != digest or not (content := small_logo(identity, MASTHEAD)):
        raise Http404
    return HttpResponse(content, "image/png", headers={"Cache-Control": "public, max-age=31536000, immutable"})
