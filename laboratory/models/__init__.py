from laboratory.models.equipment import Chamber, Instrument
from laboratory.models.jobs import Specimen, Tube
from laboratory.models.profile import Accreditation, Profile, Signatory

__all__ = ["Accreditation", "Chamber", "Instrument", "Profile", "Signatory", "Specimen", "Tube"]
