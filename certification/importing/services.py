"""Previewing a list of labels, and importing exactly what was previewed."""

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.files import content_of, file_fields
from accounts.models import AuditEntry, Organisation, User
from accounts.refusals import Refusal
from accounts.services.organisations import require_operator
from certification.importing.entries import Entry
from certification.importing.planning import holders_by_key, plan_for, read_list, stored_plan
from certification.importing.vocabulary import key_of
from certification.models import (
    Certificate,
    ImportedHolder,
    ImportedLabel,
    LabelCounter,
    LabelEvent,
    LabelImport,
    LabelSearch,
    Standing,
)
from certification.search import search_entry
from emissions.models import Material
from emissions.stored import to_stored

_EVENTS = {
    Standing.ACTIVE: LabelEvent.Kind.IMPORTED,
    Standing.SUSPENDED: LabelEvent.Kind.IMPORTED_SUSPENDED,
    Standing.REVOKED: LabelEvent.Kind.IMPORTED_REVOKED,
}
_BATCH = 1000


def lock_numbers() -> None:
    """Puts imports, consents and the issue of new numbers in one order. Any company's lock comes first."""
    LabelCounter.objects.select_for_update().get_or_create(prefix=settings.EMICERT_LABEL_PREFIX)


def preview_import(*, actor: User | None, content: bytes, name: str) -> LabelImport:
    """Keeps the file and what it would do. No actor stands for the command line."""
    if actor:
        require_operator(actor)
    plan, file = plan_for(read_list(content)), file_fields(content, name)
    stored = to_stored(plan)
    earlier = (
        LabelImport.objects.filter(sha256=file["sha256"], name=file["name"], applied_at=None).order_by("pk").last()
    )
    if earlier and earlier.stored_plan == stored:
        return earlier
    return LabelImport.objects.create(
        stored_plan=stored, label_count=len(plan.labels), left_out_count=len(plan.left_out), **file
    )


def apply_import(*, actor: User | None, source: LabelImport) -> LabelImport:
    """All or nothing, and doing it twice does no more. Nobody is mailed."""
    if actor:
        require_operator(actor)
    tables = read_list(content_of(source.file))
    with transaction.atomic():
        lock_numbers()
        source = LabelImport.objects.get(pk=source.pk)
        if source.applied_at:
            return source
        entries = stored_plan(source).labels
        if not entries:
            raise Refusal("nothing_to_import", _("The file holds no label that can be imported."))
        if plan_for(tables).labels != entries:
            message = _("The registry has changed since this preview, so nothing was imported. Upload the file again.")
            raise Refusal("preview_out_of_date", message)
        _record(actor, source, _create_labels(source, entries))
    return source


def _holders_for(entries: list[Entry]) -> dict[str, ImportedHolder]:
    """A name is matched with imported holders only, never with a company that signed up."""
    holders, new = holders_by_key(), []
    for entry in entries:
        if (key := key_of(entry.company)) not in holders:
            company = Organisation(
                kind=Organisation.Kind.MANUFACTURER,
                is_approved=True,
                name_zh=entry.company_zh,
                name_en=entry.company_en,
            )
            holders[key] = ImportedHolder(name=entry.company, organisation=company)
            new.append(holders[key])
    Organisation.objects.bulk_create([holder.organisation for holder in new], _BATCH)
    ImportedHolder.objects.bulk_create(new, _BATCH)
    return holders


def _create_labels(source: LabelImport, entries: list[Entry]) -> list[Certificate]:
    holders, origins = _holders_for(entries), []
    for entry in entries:
        holder = holders[key_of(entry.company)]
        company = holder.claimed_by or holder.organisation
        dates = {"valid_from": entry.valid_from, "valid_until": entry.valid_until}
        label = Certificate(
            number=entry.number,
            listed_number=entry.listed_number,
            state=entry.state,
            holder=company,
            product=Material(
                owner=company,
                name_zh=entry.name_zh,
                name_en=entry.name_en,
                category=entry.category,
                model_names="\n".join(entry.models),
            ),
            category=entry.category,
            **dates,
        )
        origins.append(ImportedLabel(label=label, source=source, holder=holder, **dates))
    labels = [origin.label for origin in origins]
    Material.objects.bulk_create([label.product for label in labels], _BATCH)
    Certificate.objects.bulk_create(labels, _BATCH)
    ImportedLabel.objects.bulk_create(origins, _BATCH)
    LabelSearch.objects.bulk_create(map(search_entry, labels), _BATCH)
    return labels


def _record(actor: User | None, source: LabelImport, labels: list[Certificate]) -> None:
    today = timezone.localdate()
    events = [
        LabelEvent(
            label=label, kind=_EVENTS[Standing(label.state)], day=today, valid_until=label.valid_until, actor=actor
        )
        for label in labels
    ]
    LabelEvent.objects.bulk_create(events, _BATCH)
    subject_type, details = Certificate._meta.label_lower, {"file": source.name}
    entries = [
        AuditEntry(
            actor=actor, action=event.kind, subject_type=subject_type, subject_id=event.label_id, details=details
        )
        for event in events
    ]
    AuditEntry.objects.bulk_create(entries, _BATCH)
    source.applied_at, source.applied_by = timezone.now(), actor
    source.save(update_fields=["applied_at", "applied_by"])
    audit.record(
        actor=actor,
        action="import_labels",
        subject=source,
        sha256=source.sha256,
        labels=source.label_count,
        left_out=source.left_out_count,
    )
