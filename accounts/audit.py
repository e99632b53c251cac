"""Writing and reading the audit trail."""

from typing import Any

from django.db.models import Model, QuerySet

from accounts.models import AuditEntry, Organisation, User


def record(*, actor: User | None, action: str, subject: Model, reason: str = "", **details: Any) -> None:
    AuditEntry.objects.create(
        actor=actor,
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        reason=reason,
        details=details,
    )


def history_of(subject: Model) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)
    return entries.select_related("actor")


def trail_for(operator: User) -> QuerySet[AuditEntry]:
    """An operator who is also tied to a company or a laboratory must not read the reviewers' reasons.

    Nor the entries of jobs, which would give away an unannounced retest.
    """
    entries = AuditEntry.objects.select_related("actor")
    has_ties = operator.memberships.exclude(organisation__kind=Organisation.Kind.CERTIFICATION_BODY).exists()
    return entries.exclude(subject_type__regex=r"^certification\.|^emissions\.commission$") if has_ties else entries
