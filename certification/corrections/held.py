"""Which of a case's documents count."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from certification.models import Application, Document, State

CORRECTABLE_STATES = (
    State.TESTING, State.DECLINED, State.IN_REVIEW, State.INFORMATION_REQUESTED, State.AWAITING_DECISION,
)  # fmt: skip


def held_documents(case: Application) -> QuerySet[Document]:
    return case.documents.filter(withdrawal__isnull=True)


def status_of(document: Document) -> str:
    """`current`, `replaced` or `withdrawn`. An "other" document replaces nothing."""
    if hasattr(document, "withdrawal"):
        return "withdrawn"
    later = held_documents(document.application).filter(kind=document.kind, version__gt=document.version)
    return "replaced" if document.kind != Document.Kind.OTHER and later.exists() else "current"


def kinds_to_make_good(case: Application) -> list[Document.Kind]:
    """Those whose last upload was withdrawn. The right one can be added even during review."""
    if case.state not in CORRECTABLE_STATES:
        return []
    last = dict(case.documents.order_by("version").values_list("kind", "withdrawal"))
    return [Document.Kind(kind) for kind, withdrawal in last.items() if withdrawal]


def not_made_good(case: Application, missing: list[Document.Kind]) -> Iterator[Refusal]:
    for kind in kinds_to_make_good(case):
        if kind in missing:
            message = _("A document was withdrawn, and the right one has not come yet: %(document)s.")
            yield Refusal("missing_document", message % {"document": kind.label})
