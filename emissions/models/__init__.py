from emissions.models.analyses import Analysis, SchemeVersion
from emissions.models.chamber_tests import ChamberTest, Commission, SeriesFingerprint, SourceFile
from emissions.models.materials import Category, Material
from emissions.models.screenings import Screening

__all__ = [
    "Analysis",
    "Category",
    "ChamberTest",
    "Commission",
    "Material",
    "SchemeVersion",
    "Screening",
    "SeriesFingerprint",
    "SourceFile",
]
