"""Each item of a case's checklist, with the evidence that it vouches for."""

from dataclasses import dataclass

from certification.corrections.held import status_of
from certification.models import Application, Document
from certification.requirements import checklist, required_documents

Versions = list[tuple[Document, str]]
_EVIDENCE = {
    "specimen": "specimen",
    "test_report": "test",
    "same_product": "product",
    "representative_model": "models",
    "equivalent_models": "models",
    "doubts_about_basis": "other_cases",
}


@dataclass(frozen=True)
class Item:
    key: str
    text: str
    is_checked: bool
    evidence: str  # which kind, or nothing where the text says it all
    versions: Versions


def document_rows(case: Application) -> list[tuple[Document.Kind, Versions, bool]]:
    """Each kind that is needed or held, with its files and their status, newest first, and whether one counts."""
    rows: dict[Document.Kind, Versions] = {kind: [] for kind in required_documents(case)}
    for document in case.documents.select_related("withdrawal").order_by("-version"):
        rows.setdefault(Document.Kind(document.kind), []).append((document, status_of(document)))
    return [(kind, files, any(status == "current" for _file, status in files)) for kind, files in rows.items()]


def items_of(case: Application) -> tuple[list[Item], list[tuple[Document.Kind, Versions]]]:
    """The checklist, and the documents that no item asks for."""
    files: dict[str, Versions] = {kind: versions for kind, versions, _is_held in document_rows(case)}
    items = [
        Item(key, text, key in case.checked, "document" if key in files else _EVIDENCE.get(key, ""), files.pop(key, []))
        for key, text in checklist(case).items()
    ]
    return items, [(Document.Kind(kind), versions) for kind, versions in files.items()]
