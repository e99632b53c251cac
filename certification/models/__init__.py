from certification.models.applications import Application, Decision, Kind, State
from certification.models.case_file import Comment, Document
from certification.models.certificates import Certificate, LabelCounter, LabelEvent, Standing
from certification.models.misuse import MisuseReport
from certification.models.rechecks import Recheck
from certification.models.search import LabelSearch

__all__ = [
    "Application",
    "Certificate",
    "Comment",
    "Decision",
    "Document",
    "Kind",
    "LabelCounter",
    "LabelEvent",
    "LabelSearch",
    "MisuseReport",
    "Recheck",
    "Standing",
    "State",
]
