from laboratory.models.correspondence import Answer, Message
from laboratory.models.equipment import Chamber, Instrument
from laboratory.models.jobs import Specimen, Tube
from laboratory.models.profile import Accreditation, Profile, Signatory
from laboratory.models.quality import CheckWithdrawal, InstrumentCheck, QualityRecord, RecordEnding, Reliance

__all__ = [
    "Accreditation",
    "Answer",
    "Chamber",
    "CheckWithdrawal",
    "Instrument",
    "InstrumentCheck",
    "Message",
    "Profile",
    "QualityRecord",
    "RecordEnding",
    "Reliance",
    "Signatory",
    "Specimen",
    "Tube",
]
