"""Correcting a typing mistake in a label. A reviewer makes the correction, or accepts the holder's."""

from collections.abc import Callable, Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.letters import Letter
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from accounts.services.notices import members_of, notify
from certification.corrections.applications import tell_of_correction
from certification.corrections.listed import correct_listed
from certification.corrections.review import start_review_again
from certification.corrections.spelling import (
    COMPANY_FIELDS,
    cases_touched,
    draft_correction,
    respell_product,
    wording_of,
)
from certification.corrections.words import LISTED_NAMES, lines_of, recorded_changes
from certification.issuing.services import earns_certificate, is_out_of_date, issue_certificate
from certification.models import Certificate, Correction, LabelEvent
from certification.parties import Party, parties_of, reviewers
from certification.refusals import no_reason
from certification.search import search_entry
from certification.workflow import check_party


def _locked(label: Certificate) -> Certificate:
    Organisation.objects.select_for_update(no_key=True).get(pk=label.holder_id)
    return Certificate.objects.get(pk=label.pk)


def waiting_corrections() -> QuerySet[Correction]:
    return Correction.objects.filter(state=Correction.State.WAITING).select_related("label__product").order_by("pk")


def check_may_correct_label(user: User, label: Certificate) -> None:
    if Party.APPLICANT not in parties_of(user, label):
        check_party(user, label, Party.REVIEWER)


@transaction.atomic
def correct_label(
    *, actor: User, label: Certificate, reason: str, models: Mapping[str, str] | None = None, **values: str
) -> Correction:
    """A reviewer's correction is made at once. The holder's waits, and changes nothing meanwhile."""
    label = _locked(label)
    check_may_correct_label(actor, label)
    correction = draft_correction(actor, label, reason, models or {}, values)
    correction.label = label
    if Party.REVIEWER in parties_of(actor, label):
        _make(actor, label, correction)
        return correction
    for waiting in waiting_corrections().filter(label=label):
        if (waiting.changes, waiting.respelt_models) == (correction.changes, correction.respelt_models):
            return waiting
        raise Refusal("already_asked", _("An earlier correction of this label still waits for a reviewer."))
    correction.state = Correction.State.WAITING
    correction.save()
    _record(actor, "ask_correction", label, correction, reason)
    notify(
        reviewers(label),
        lambda: Letter(
            _("%(company)s asks for a correction of label %(number)s.") % {"company": label.holder, "number": label},
            "\n".join([reason, *lines_of(correction)]),
            _("Accept it if it mends a typing mistake, or refuse it."),
        ),
        reverse("certification:decide_correction", args=[correction.pk]),
    )
    return correction


@transaction.atomic
def decide_correction(*, actor: User, correction: Correction, accepted: bool, reason: str = "") -> Correction:
    assert correction.label
    label, correction = _locked(correction.label), Correction.objects.get(pk=correction.pk)
    check_party(actor, label, Party.REVIEWER)
    if correction.state != Correction.State.WAITING:
        raise Refusal("already_decided", _("This correction has already been decided."))
    if accepted:
        _check_still_applies(label, correction)
        _make(actor, label, correction, reason)
        return correction
    if not reason.strip():
        raise no_reason()
    correction.state = Correction.State.REFUSED
    correction.save()
    _record(actor, "refuse_correction", label, correction, reason)
    _tell_holder(
        label,
        lambda: Letter(
            _("The correction of label %(number)s is refused.") % {"number": label},
            reason,
            _("If it is more than a typing mistake, apply for a change or an addition."),
        ),
    )
    return correction


def _check_still_applies(label: Certificate, correction: Correction) -> None:
    today = wording_of(label)
    is_overtaken = any(today.fields[name] != before for name, (before, _after) in correction.changes.items())
    if is_overtaken or not set(correction.respelt_models) <= set(today.models):
        raise Refusal("superseded", _("The label has changed since this was asked for, so it can only be refused."))
    values = {name: after for name, (_before, after) in correction.changes.items()}
    draft_correction(correction.asked_by, label, correction.reason, correction.respelt_models, values)


def _record(actor: User, action: str, label: Certificate, correction: Correction, reason: str) -> None:
    audit.record(actor=actor, action=action, subject=label, reason=reason, changes=recorded_changes(correction))


def _tell_holder(label: Certificate, letter: Callable[[], Letter]) -> None:
    notify(members_of(label.holder), letter, reverse("certification:manage_label", args=[label.number]))


def _make(actor: User, label: Certificate, correction: Correction, note: str = "") -> None:
    correction.state = Correction.State.MADE
    correction.save()
    if correction.changes.keys() & LISTED_NAMES.keys():
        correct_listed(label, correction)
    respell_product(actor, label.product, correction)
    reason = "\n".join(filter(None, [correction.reason, note]))
    renamed = {name: change for name, change in correction.changes.items() if name in COMPANY_FIELDS}
    labels = Certificate.objects.with_evidence().filter(holder=label.holder_id).order_by("pk")
    for one in labels if renamed else labels.filter(product=label.product_id):
        changes = recorded_changes(correction) if one.product_id == label.product_id else renamed
        changes = {name: change for name, change in changes.items() if one == label or name not in LISTED_NAMES}
        if not changes:
            continue
        kind, today = LabelEvent.Kind.CORRECTED, timezone.localdate()
        one.events.create(kind=kind, day=today, valid_until=one.valid_until, actor=actor)
        audit.record(actor=actor, action=kind, subject=one, reason=reason, changes=changes)
        search_entry(one).save()
        if (one == label or one.valid_until >= today) and is_out_of_date(one):
            issue_certificate(label=one, actor=actor, reason=correction.reason)
    for case in cases_touched(label, correction):
        start_review_again(case)
        tell_of_correction(case, correction, actor)
    _tell_holder(
        label,
        lambda: Letter(
            _("A typing mistake in label %(number)s is corrected.") % {"number": label},
            "\n".join([reason, *lines_of(correction)]),
            _("Use the latest certificate from now on.") if earns_certificate(label) else "",
        ),
    )
