from emissions.models.analyses import Analysis, SchemeVersion
from emissions.models.chamber_tests import ChamberTest, Commission, SeriesFingerprint, SourceFile
from emissions.models.layouts import SavedLayout
from emissions.models.listings import ListedRate, Listing, PublishedFit
from emissions.models.materials import Category, Material
from emissions.models.schemes import LimitsConfirmation, RetiredScheme
from emissions.models.screenings import Screening

__all__ = [
    "Analysis",
    "Category",
    "ChamberTest",
    "Commission",
    "LimitsConfirmation",
    "ListedRate",
    "Listing",
    "Material",
    "PublishedFit",
    "RetiredScheme",
    "SavedLayout",
    "SchemeVersion",
    "Screening",
    "SeriesFingerprint",
    "SourceFile",
]
