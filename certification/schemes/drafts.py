"""Saving, previewing and publishing drafts."""

from dataclasses import fields, replace
from datetime import date
from typing import Any, TypeVar

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from accounts.services.organisations import require_operator
from certification.models import PreviewedTest, SchemeDraft
from certification.refusals import bad_scheme
from certification.schemes.previews import Preview, queue_tests
from certification.services.scheme_revisions import check_start, not_previewed, store_version
from emissions.models import SchemeVersion
from emissions.schemes import Rules, Scheme
from emissions.services.schemes import latest_scheme_version
from emissions.stored import to_stored

Part = TypeVar("Part", Scheme, Rules)


def _locked(actor: User, draft: SchemeDraft) -> SchemeDraft:
    require_operator(actor)
    if found := SchemeDraft.objects.select_for_update(no_key=True).filter(pk=draft.pk).first():
        return found
    raise Refusal("no_draft", _("This draft has been published or discarded."))


def _check_fresh(draft: SchemeDraft) -> None:
    if draft.is_stale:
        raise Refusal("stale_draft", _("A newer version has been published since this draft was started."))


def _define(draft: SchemeDraft, scheme: Scheme) -> None:
    names = [grade.name for grade in scheme.grades]
    if len(names) > 1 and len(set(names) - {""}) < len(names):
        raise Refusal("bad_scheme", _("Give each grade a name of its own."), field="definition")
    if scheme.key != draft.base.key:
        raise Refusal("bad_scheme", _("A draft cannot move to another scheme."), field="definition")
    definition = to_stored(replace(scheme, version=draft.base.version + 1))
    if draft.pk and definition != draft.definition:
        draft.previewed.all().delete()
        draft.is_previewed = False
    draft.definition = definition


@transaction.atomic
def start_draft(
    *,
    actor: User,
    scheme: Scheme,
    base: int | None = None,
    starts_on: date | None = None,
    has_secondary_limits: bool = False,
    reason: str = "",
) -> SchemeDraft:
    """`base` is the number of the version that the actor started from. Sending it twice gives the same draft."""
    require_operator(actor)
    check_start(starts_on)
    origin = SchemeVersion.objects.filter(key=scheme.key, version=base or 0).first() or latest_scheme_version(
        scheme.key
    )
    stated = {"starts_on": starts_on, "has_secondary_limits": has_secondary_limits, "reason": reason}
    draft = SchemeDraft(base=origin, saved_by=actor, **stated)
    _define(draft, scheme)
    for other in SchemeDraft.objects.filter(base=origin, saved_by=actor, **stated):
        if other.definition == draft.definition:
            return other
    draft.save()
    audit.record(actor=actor, action="start_scheme_draft", subject=origin, draft=draft.pk)
    return draft


@transaction.atomic
def save_draft(*, actor: User, draft: SchemeDraft, scheme: Scheme | None = None, **stated: Any) -> SchemeDraft:
    """`stated` may hold `starts_on`, `has_secondary_limits` and `reason`. What is not given stays as it is."""
    draft = _locked(actor, draft)
    check_start(stated.get("starts_on"))
    _define(draft, scheme or draft.scheme)
    for name in stated.keys() & {"starts_on", "has_secondary_limits", "reason"}:
        setattr(draft, name, stated[name])
    return _saved(actor, draft)


def _saved(actor: User, draft: SchemeDraft) -> SchemeDraft:
    draft.saved_by, draft.revision = actor, draft.revision + 1
    draft.save()
    audit.record(actor=actor, action="save_scheme_draft", subject=draft.base, draft=draft.pk)
    return draft


def _carried(old: Part, drafted: Part, latest: Part) -> Part:
    changed = (one.name for one in fields(old) if getattr(drafted, one.name) != getattr(old, one.name))
    return replace(latest, **{name: getattr(drafted, name) for name in changed})


@transaction.atomic
def update_base(*, actor: User, draft: SchemeDraft) -> SchemeDraft:
    """The draft's own changes, made to the latest version. The grades count as one field."""
    draft = _locked(actor, draft)
    old, drafted, draft.base = draft.base.scheme, draft.scheme, latest_scheme_version(draft.base.key)
    try:
        rules = _carried(old.rules, drafted.rules, draft.base.scheme.rules)
    except ValueError:
        raise bad_scheme() from None
    _define(draft, replace(_carried(old, drafted, draft.base.scheme), rules=rules))
    return _saved(actor, draft)


@transaction.atomic
def discard_draft(*, actor: User, draft: SchemeDraft) -> None:
    draft = _locked(actor, draft)
    audit.record(actor=actor, action="discard_scheme_draft", subject=draft.base, draft=draft.pk)
    draft.delete()


@transaction.atomic
def request_preview(*, actor: User, draft: SchemeDraft) -> SchemeDraft:
    """Asking again adds the tests that have come since, and retries those that could not be judged."""
    draft = _locked(actor, draft)
    _check_fresh(draft)
    draft.previewed.filter(change=PreviewedTest.Change.ERROR).delete()
    draft.is_previewed = True
    draft.save(update_fields=["is_previewed"])
    queue_tests(draft)
    return draft


def publish_draft(*, actor: User, draft: SchemeDraft, token: str, reason: str = "") -> SchemeVersion:
    """Tests that came after the preview join it first, and stay in it if the publication is then refused."""
    with transaction.atomic():
        draft = _locked(actor, draft)
        _check_fresh(draft)
        if draft.is_previewed:
            queue_tests(draft)
    with transaction.atomic():
        draft = _locked(actor, draft)
        preview = Preview(draft)
        if not token or token != preview.token:
            raise not_previewed()
        lost = draft.previewed.filter(change__startswith="pass_to_").exclude(label=None)
        version = store_version(
            actor,
            draft.scheme,
            reason.strip() or draft.reason,
            would_fail=lost.values("label").distinct().count(),
            starts_on=draft.starts_on,
            has_secondary_limits=draft.has_secondary_limits,
        )
        draft.delete()
    return version
