from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, requires
from accounts.dates import day_text
from accounts.editing import edit_page
from accounts.models import Role
from accounts.submission import form_page, posted
from certification.models import SchemeDraft
from certification.schemes import drafts, standing
from certification.schemes.forms import ConfirmForm, PublishForm, ReasonForm, RetireForm, SchemeForm
from certification.schemes.listing import scheme_entries
from certification.schemes.previews import Preview
from certification.schemes.words import differences, rule_rows
from emissions.models import SchemeVersion

_FORM, _ACTION = "certification/schemes/form.html", "certification/schemes/action.html"


def _latest(key: str) -> SchemeVersion:
    if version := SchemeVersion.objects.filter(key=key).order_by("version").last():
        return version
    raise Http404


@requires(Role.OPERATOR)
def schemes(request: SignedInRequest) -> HttpResponse:
    entries = [(entry, rule_rows(entry.current.scheme)) for entry in scheme_entries()]
    return render(request, "certification/schemes/list.html", {"entries": entries})


def _after_saving(request: SignedInRequest, saved: SchemeDraft) -> HttpResponse:
    if "later" in request.POST or saved.is_stale:
        messages.success(request, _("The draft is saved. Every operator can open it."))
    else:
        drafts.request_preview(actor=request.user, draft=saved)
    return redirect(saved)


@requires(Role.OPERATOR)
def revise(request: SignedInRequest, key: str) -> HttpResponse:
    base = _latest(key)
    return form_page(
        request,
        SchemeForm(posted(request), scheme=base.scheme, base=base),
        lambda **values: _after_saving(request, drafts.start_draft(actor=request.user, **values)),
        _FORM,
        base=base,
    )


@requires(Role.OPERATOR)
def edit(request: SignedInRequest, pk: int) -> HttpResponse:
    edited = get_object_or_404(SchemeDraft, pk=pk)

    def form_for(*sent: Any) -> SchemeForm:
        stated = {name: getattr(edited, name) for name in ("starts_on", "has_secondary_limits", "reason")}
        return SchemeForm(*sent, scheme=edited.scheme, base=edited.base, initial=stated)

    def save(**values: Any) -> HttpResponse:
        return _after_saving(request, drafts.save_draft(actor=request.user, draft=edited, **values))

    return edit_page(request, form_for, save, _FORM, locking=[edited], base=edited.base)


@requires(Role.OPERATOR)
def draft(request: SignedInRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(SchemeDraft, pk=pk)
    preview, latest = Preview(shown), _latest(shown.base.key)

    def save(token: str, reason: str) -> HttpResponse:
        made = drafts.publish_draft(actor=request.user, draft=shown, token=token, reason=reason)
        if made.starts_on:
            news = _("%(version)s is published. Applications sent from %(day)s are filed under it.")
        else:
            news = _("%(version)s is published. New applications are filed under it.")
        messages.success(request, news % {"version": made, "day": day_text(made.starts_on)})
        return redirect("certification:schemes")

    context = {
        "draft": shown,
        "preview": preview,
        "latest": latest,
        "differences": differences(shown.base.scheme, shown.scheme),
        "overtakes": shown.base.is_overtaken_by(shown.starts_on),
        # Read after a refused publication, which may have added tests to the preview.
        "page": SimpleLazyObject(lambda: Paginator(preview.changes, 50).get_page(request.GET.get("page"))),
    }
    form = PublishForm(posted(request), initial={"reason": shown.reason})
    return form_page(request, form, save, "certification/schemes/draft.html", **context)


@requires(Role.OPERATOR)
def poll(request: SignedInRequest, pk: int) -> HttpResponse:
    polled = get_object_or_404(SchemeDraft, pk=pk)
    return JsonResponse({"finished": Preview(polled).finished or not polled.is_previewed})


@requires(Role.OPERATOR)
@require_POST
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    return redirect(drafts.request_preview(actor=request.user, draft=get_object_or_404(SchemeDraft, pk=pk)))


@requires(Role.OPERATOR)
@require_POST
def update_base(request: SignedInRequest, pk: int) -> HttpResponse:
    return redirect(drafts.update_base(actor=request.user, draft=get_object_or_404(SchemeDraft, pk=pk)))


def _action_page(
    request: SignedInRequest, form: forms.Form, service: Any, subject: dict[str, Any], **words: Any
) -> HttpResponse:
    def save(**values: Any) -> HttpResponse:
        service(actor=request.user, **subject, **values)
        messages.success(request, _("Saved."))
        return redirect("certification:schemes")

    return form_page(request, form, save, _ACTION, button=words["title"], **words)


@requires(Role.OPERATOR)
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    unwanted = get_object_or_404(SchemeDraft, pk=pk)
    words = {"title": _("Discard the draft"), "intro": _("It goes for every operator, and cannot be brought back.")}
    form = forms.Form(posted(request))
    return _action_page(
        request, form, drafts.discard_draft, {"draft": unwanted}, caption=unwanted, danger=True, **words
    )


@requires(Role.OPERATOR)
def confirm(request: SignedInRequest, key: str, version: int) -> HttpResponse:
    checked = get_object_or_404(SchemeVersion, key=key, version=version)
    words = {
        "title": _("Confirm the limits"),
        "intro": _("Compare these with the official document. If any differs, draft a new version instead."),
    }
    form, subject = ConfirmForm(posted(request)), {"version": checked}
    return _action_page(
        request, form, standing.confirm_limits, subject, caption=checked, scheme=checked.scheme, **words
    )


@requires(Role.OPERATOR)
def retire(request: SignedInRequest, key: str) -> HttpResponse:
    words = {
        "caption": _latest(key).scheme.name,
        "title": _("Retire the scheme"),
        "intro": _(
            "No new application or renewal can be sent under it, and drafts must choose another scheme. Labels stay "
            "in force, and cases that were already sent go on."
        ),
    }
    form = RetireForm(posted(request), successors=standing.successors_of(key))
    return _action_page(request, form, standing.retire_scheme, {"key": key}, danger=True, **words)


@requires(Role.OPERATOR)
def restore(request: SignedInRequest, key: str) -> HttpResponse:
    words = {"caption": _latest(key).scheme.name, "title": _("Open the scheme again")}
    return _action_page(request, ReasonForm(posted(request)), standing.restore_scheme, {"key": key}, **words)
