from certification.models.applications import Application, Decision, Kind, State
from certification.models.case_file import Comment, Document
from certification.models.certificates import Certificate, LabelCounter, LabelEvent, Standing
from certification.models.corrections import Correction, DocumentWithdrawal, EarlierJob
from certification.models.digests import Digest
from certification.models.families import Family
from certification.models.fees import Charge, ChargeEntry, FeeSchedule
from certification.models.imports import Claim, ImportedHolder, ImportedLabel, LabelImport
from certification.models.issued_certificates import CertificateFile, IssuedCertificate
from certification.models.misuse import MisuseReport
from certification.models.particulars import Particulars
from certification.models.rechecks import Recheck
from certification.models.scheme_drafts import PreviewedTest, SchemeDraft
from certification.models.search import LabelSearch
from certification.models.surveillance import Draw, Pick

__all__ = [
    "Application",
    "Certificate",
    "CertificateFile",
    "Charge",
    "ChargeEntry",
    "Claim",
    "Comment",
    "Correction",
    "Decision",
    "Digest",
    "Document",
    "DocumentWithdrawal",
    "Draw",
    "EarlierJob",
    "Family",
    "FeeSchedule",
    "ImportedHolder",
    "ImportedLabel",
    "IssuedCertificate",
    "Kind",
    "LabelCounter",
    "LabelEvent",
    "LabelImport",
    "LabelSearch",
    "MisuseReport",
    "Particulars",
    "Pick",
    "PreviewedTest",
    "Recheck",
    "SchemeDraft",
    "Standing",
    "State",
]
