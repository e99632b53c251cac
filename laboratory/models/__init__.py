from laboratory.models.correspondence import Answer, Message
from laboratory.models.equipment import Chamber, Instrument
from laboratory.models.jobs import Specimen, Tube
from laboratory.models.profile import Accreditation, Profile, Signatory
from laboratory.models.quality import CheckWithdrawal, InstrumentCheck, QualityRecord, RecordEnding, Reliance
from laboratory.models.quantifying import IdentifiedCompound, Quantification
from laboratory.models.reports import Authorisation, Report, ReportFile, ReportPolicy, SignedReport

__all__ = [
    "Accreditation",
    "Answer",
    "Authorisation",
    "Chamber",
    "CheckWithdrawal",
    "IdentifiedCompound",
    "Instrument",
    "InstrumentCheck",
    "Message",
    "Profile",
    "QualityRecord",
    "Quantification",
    "RecordEnding",
    "Reliance",
    "Report",
    "ReportFile",
    "ReportPolicy",
    "Signatory",
    "SignedReport",
    "Specimen",
    "Tube",
]
